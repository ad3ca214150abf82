"""The curve's triangles and the OEIS tables, beside PARI/GP, FLINT and GMP."""

from collections.abc import Iterator

from harness import (Command, Failure, Row, benchmark, c_program, compare, duration, figure, gp,
                     growth, measure_in_turn, pend, same_output, scratch)

PENDULUM = "potential pendulum"
NO_STRUCTURE = "epsilon_n = (-1)^n*(n^2 + 1)"


def triangle(potential: str, order: int) -> Command:
    return pend(f'{potential}; order {order}; emit psi, format = "triangle"')


def flint(*arguments: object) -> Command:
    return c_program("flint_curve.c", *arguments)


@benchmark("psi-substitution")
def substitution() -> Row:
    return compare("pendulum `psi`, order 40", triangle(PENDULUM, 40),
                   "the paper's substitution in PARI/GP", gp("substitution(40)", "substitution.gp"))


@benchmark("psi-300")
def psi_300() -> Row:
    return compare("pendulum `psi`, order 300", triangle(PENDULUM, 300),
                   "FLINT closed form", flint("psi", "pendulum", 300), faster=3, megabytes=200)


@benchmark("psi-500")
def psi_500() -> Row:
    return compare("pendulum `psi`, order 500", triangle(PENDULUM, 500),
                   "FLINT closed form", flint("psi", "pendulum", 500), faster=10, megabytes=100)


@benchmark("psi-no-structure")
def no_structure() -> Row:
    return compare("`psi` with no structure, order 300", triangle(NO_STRUCTURE, 300),
                   "FLINT closed form", flint("psi", "plain", 300), faster=2)


@benchmark("time-A274130")
def time() -> Row:
    return compare("pendulum `t` (A274130), 200 rows",
                   pend('emit A274130, rows = 200, format = "bfile"'),
                   "FLINT, summing the cosine powers", flint("t", "pendulum", 200), faster=5)


@benchmark("partitions-A276816")
def partitions() -> Row:
    """The peer's time is that of its conversions alone, which it reports itself."""
    job, report = "A276816, 25 rows, as a b-file", scratch() / "conversion.txt"
    ours, theirs = measure_in_turn([pend('emit A276816, rows = 25, format = "bfile"'),
                                    c_program("gmp_decimal.c", 25, report, libraries="gmp")])
    if not same_output(ours, theirs):
        raise Failure(f"{job}: the outputs of pend and of its peer differ")
    conversion = min(map(float, report.read_text(encoding="ascii").split()))
    ratio = ours.seconds / conversion
    return Row(job, f"{figure(ratio)} times as long", "at most 2 times as long, within 100 MB",
               ratio <= 2 and ours.megabytes <= 100, str(ours),
               f"GMP converting to decimal: {duration(conversion)}")


@benchmark("psi-growth")
def psi_growth() -> Iterator[Row]:
    yield from growth("pendulum `psi`", lambda n: triangle(PENDULUM, n), [125, 250, 500, 1000])
    yield from growth("`psi` with no structure", lambda n: triangle(NO_STRUCTURE, n),
                      [125, 250, 500])

"""The cost of checking, beside that of printing. bench_tables.py has the paper's method in GP."""

from harness import Row, Run, benchmark, compare, measure, pend, scratch


def triangle(order: int) -> str:
    return f'potential pendulum; order {order}; emit psi, format = "triangle"'


def count_lines(run: Run) -> int:
    with run.output.open("rb") as lines:
        return sum(1 for _ in lines)


@benchmark("verify-1000")
def verify() -> Row:
    def complete(checked: Run, printed: Run) -> bool:
        sampled = [line.split()[0] for line in checked.text().splitlines()
                   if line.endswith("modulo primes through alpha^1000")]
        return {"psi", "dt", "phidot", "f"} <= set(sampled) and count_lines(printed) == 1000

    return compare("`verify` for the pendulum, order 1000",
                   pend("potential pendulum; order 1000; verify"),
                   "pend printing that triangle", pend(triangle(1000)), faster=1, agree=complete)


@benchmark("verify-bfile")
def verify_bfile() -> Row:
    write = 'emit A273506, rows = 700, format = "bfile"'
    measure(pend(f'{write}, to = "b273506.txt"'), runs=1)
    megabytes = (scratch() / "b273506.txt").stat().st_size / 1e6

    def complete(checked: Run, printed: Run) -> bool:
        return f" {count_lines(printed)} terms" in checked.text()

    return compare(f"`verify` for a b-file of A273506, 700 rows, {megabytes:.0f} MB",
                   pend('verify "b273506.txt"'), "pend printing it", pend(write), agree=complete)

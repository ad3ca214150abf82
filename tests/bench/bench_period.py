"""The period series f, beside one series reversion in FLINT."""

import math
import sys
from collections.abc import Callable, Iterator
from fractions import Fraction

from harness import Row, Run, benchmark, c_program, compare, finishes, growth, pend

WELLS = {
    "pendulum": "potential pendulum",
    "sextic": "potential q^2/2 + q^4 + q^6",
    "rough": "epsilon_n = (-1)^n*(n^2 + 1)",
}
FAR = 20000


def beside_flint(job: str, well: str, order: int, faster: float) -> Row:
    return compare(f"`f` for {job}, order {order}", pend(f"{WELLS[well]}; order {order}; emit f"),
                   "FLINT reversion", c_program("flint_period.c", well, order), faster=faster)


def pendulum_term(n: int) -> Fraction:
    return Fraction(math.comb(2 * n, n), 4**n) ** 2


def sextic_term(n: int) -> Fraction:
    """C(2n, n)/4^n [x^n] (1 + 4x + 8x^2)^(-n - 1/2), through the integers a_k = [x^k] of it."""
    before, now = 0, 1
    for k in range(1, n + 1):
        before, now = now, ((2 - 4 * n - 4 * k) * now + (8 - 16 * n - 8 * k) * before) // k
    return Fraction(math.comb(2 * n, n) * now, 4**n)


def last_term_is(term: Callable[[int], Fraction]) -> Callable[[Run], bool]:
    def check(run: Run) -> bool:
        sys.set_int_max_str_digits(0)
        return run.text().strip() == str(term(FAR))

    return check


@benchmark("f-1000")
def structured() -> Iterator[Row]:
    yield beside_flint("the pendulum", "pendulum", 1000, faster=100)
    yield beside_flint("a sextic well", "sextic", 1000, faster=100)


@benchmark("f-20000")
def far() -> Iterator[Row]:
    for job, declaration, term in [
        ("the pendulum", WELLS["pendulum"], pendulum_term),
        ("the pendulum as `sin(q)^2`", "potential sin(q)^2", pendulum_term),
        ("a sextic well", WELLS["sextic"], sextic_term),
    ]:
        yield finishes(f"`f` for {job}, order {FAR:,}, printing the last term",
                       pend(f"{declaration}; order {FAR}; print f[{FAR}]"),
                       check=last_term_is(term))


@benchmark("f-no-structure")
def unstructured() -> Row:
    return beside_flint("a potential with no structure", "rough", 500, faster=1)


@benchmark("f-growth")
def cost_by_order() -> Iterator[Row]:
    yield from growth("`f` for the pendulum",
                      lambda n: pend(f"{WELLS['pendulum']}; order {n}; emit f"), [2500, 5000, 10000])
    yield from growth("`f` for a potential with no structure",
                      lambda n: pend(f"{WELLS['rough']}; order {n}; emit f"), [125, 250, 500])

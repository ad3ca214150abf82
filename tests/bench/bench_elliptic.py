"""The elliptic functions at 1000 digits, beside mpmath."""

import importlib.util
import sys
from collections.abc import Iterator
from decimal import Decimal, localcontext

from harness import Row, Run, Skip, benchmark, compare, pend

DIGITS = 1000

# Enough values that starting Python is a small part of the peer's time.
JOBS = [
    ("ellipk", 10000, "ellipk(k/{n})", "ellipk(mpf(k)/{n})"),
    ("sn", 300, "sn(k/97, k/{n})", "ellipfun('sn', mpf(k)/97, m=mpf(k)/{n})"),
]


def sums_agree(ours: Run, theirs: Run) -> bool:
    with localcontext() as context:
        context.prec = 2 * DIGITS
        ratio = Decimal(ours.text()) / Decimal(theirs.text())
        return abs(ratio - 1) < Decimal(10) ** (5 - DIGITS)


@benchmark("elliptic")
def elliptic() -> Iterator[Row]:
    if not importlib.util.find_spec("mpmath"):
        raise Skip("mpmath is absent: install the package python3-mpmath")
    # mpmath is several times faster where it finds gmpy2, so the row says which it had.
    backend = "gmpy2" if importlib.util.find_spec("gmpy2") else "Python integers"
    for name, count, ours, theirs in JOBS:
        n = count + 1
        script = f"digits {DIGITS}; print sum([{ours.format(n=n)} for k in 1..{count}])"
        program = (f"from mpmath import *; mp.dps = {DIGITS}; "
                   f"print(fsum({theirs.format(n=n)} for k in range(1, {n})))")
        yield compare(f"{count} values of `{name}`, {DIGITS} digits", pend(script),
                      f"mpmath on {backend}", [sys.executable, "-c", program],
                      faster=3, agree=sums_agree)

"""The retry, on seeded expressions that cancel, beside mpmath; and decimal iterations, beside exact
fractions. Also the limits on numbers that are checked before the work, from both sides."""

import math
import random
import unittest
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction

from test_limits import Limits, slow

from programs import SCALE

try:
    import mpmath
except ImportError:
    mpmath = None

SHOWN = Context(prec=30, rounding=ROUND_HALF_UP)

# Each is the script's name, and mpmath's function.
FUNCTIONS = [(name, name) for name in ("sin", "cos", "atan", "tanh")] + [
    ("g", "(lambda x: exp(atan(x)))"), ("h", "(lambda x: log(2 + cos(x)))"),
    ("r", "(lambda x: sqrt(1 + x*x))"), ("K", "(lambda x: ellipk(sin(x)/2))")]
PRELUDE = ("g(x) = exp(atan(x)); h(x) = log(2 + cos(x)); r(x) = sqrt(1 + x*x); "
           "K(x) = ellipk(sin(x)/2); symbol z\n")


def cancelling(rng):
    """A difference quotient of nested functions, for the script and for mpmath."""
    ours = theirs = "#"
    for name, peer in rng.choices(FUNCTIONS, k=rng.randint(1, 3)):
        ours, theirs = f"{name}({ours})", f"{peer}({theirs})"
    at, power = rng.randint(1, 40), rng.randint(20, 400)
    left, right = ours.replace("#", f"{at}/7 + 1e-{power}"), ours.replace("#", f"{at}/7")
    script = rng.choice([f"print {left} - {right}", f"a = [{left}]; c = {right}; print a[1] - c",
                         f"print coefficient({left}*z - {right}*z, z)",
                         f"print 1/series(1/({left} - {right} + z), z, 0)[0]"])
    return script, (theirs.replace("#", f"mpf({at})/7 + mpf(10)**-{power}") + " - "
                    + theirs.replace("#", f"mpf({at})/7"))


class Digits(Limits):
    def printed(self, lines):
        done = self.pend(PRELUDE + "\n".join(lines))
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        self.assertEqual(len(done.stdout.splitlines()), len(lines))
        return done.stdout.splitlines()

    @unittest.skipUnless(mpmath, "mpmath is absent")
    def test_a_difference_has_all_its_digits(self):
        rng = random.Random(11)
        cases = [cancelling(rng) for _ in range(200 * SCALE)]
        with mpmath.workdps(500):
            for (script, peer), got in zip(cases, self.printed([case[0] for case in cases])):
                right = Decimal(mpmath.nstr(eval(peer, vars(mpmath).copy()), 60))
                self.assertEqual(Decimal(got), SHOWN.plus(right), script)

    def test_an_iteration_shows_the_digits_of_its_exact_value(self):
        rng = random.Random(12)
        lines, wanted = [], []
        for _ in range(30 * SCALE):
            step, drag = (f"0.{rng.randint(1, 999):03}" for _ in range(2))
            steps = rng.randint(20, 400)
            lines.append(f"x = 1.0; y = 0.0; for k in 1..{steps} {{ y = y - {step}*(x + {drag}*y); "
                         f"x = x + {step}*y; if abs(y) < 1e-3 {{ x = x + 1/k }} }}; print x")
            x, y = Fraction(1), Fraction(0)
            for k in range(1, steps + 1):
                y -= Fraction(step) * (x + Fraction(drag) * y)
                x += Fraction(step) * y + (Fraction(1, k) if abs(y) < Fraction(1, 1000) else 0)
            wanted.append(SHOWN.divide(Decimal(x.numerator), Decimal(x.denominator)))
        self.assertEqual([Decimal(line) for line in self.printed(lines)], wanted)

    def test_a_long_loop_keeps_within_its_share_of_memory(self):
        script = ("s = sqrt(2); for k in 1..400000 { s = s + 1/3 }; "
                  "print abs(s - 400000/3 - sqrt(2)) < 1e-40")
        self.assertEqual(self.passes(script, memory="20M"), "true\n")


def last_within(natural_log):
    """The greatest n whose number is within 2^26 bits."""
    low, high = 1, 10**9
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if natural_log(middle) <= 2**26 * math.log(2) else (low, middle)
    return low


class Sizes(Limits):
    WORDS = "the limit is 2^26 bits"

    def test_factorials(self):
        self.edge("x = #!", last_within(lambda n: math.lgamma(n + 1)), self.WORDS)
        self.edge("x = (2*#)!!", last_within(lambda n: n * math.log(2) + math.lgamma(n + 1)),
                  self.WORDS)

    def test_binomials(self):
        last = last_within(lambda n: math.lgamma(2 * n + 1) - 2 * math.lgamma(n + 1))
        self.edge("x = binomial(2*#, #)", last, self.WORDS)
        self.refused(f"x = binomial(-{last + 3}, {last + 2})", self.WORDS)

    @slow
    def test_a_binomial_of_a_long_number(self):
        self.edge("x = binomial(2^#, 2)", 2**25, self.WORDS)

    def test_powers_and_literals(self):
        self.edge("x = (2/3)^#", last_within(lambda n: n * math.log(3)), self.WORDS)
        self.edge("x = 0.001e#", last_within(lambda n: (n - 3) * math.log(10)), self.WORDS)

    def test_a_full_list(self):
        full = "a = [0 for k in 1..10^4]; a = flatten([a for k in 1..1000]); "
        self.edge(full + "a[#] = 1", 10**7, "the limit is 10 million")
        self.refused("a = [0]; for k in 1..60 { a = [a, a] }; a = flatten(a)",
                     "the limit is 10 million", memory="5M")


class Momentum(Limits):
    def test_a_dropped_symbol_is_warned_of(self):
        for formula in "sqrt(1 + p^2) + q^2/2", "(1 + q^2)*p^2", "q^2 + log(c)", "c^2/2 + p*q^2":
            self.assertIn("dropped as a constant", self.passes(f"symbol p, c; potential {formula}"))
        for formula in "p*(1 - cos(q))", "c*(1 - exp(-q))^2 - c", "q^2 + 3":
            self.assertEqual(self.passes(f"symbol p, c; potential {formula}"), "")


if __name__ == "__main__":
    unittest.main()

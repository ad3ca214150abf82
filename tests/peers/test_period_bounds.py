"""`period` on seeded families of awkward wells, against mpmath, which is told where the trouble is.
Every digit must be right, and no warning may excuse one."""

import os
import random
import unittest
from decimal import Decimal
from fractions import Fraction as F

from programs import SCALE, run

try:
    import mpmath
    from mpmath import mp, mpf
except ImportError:
    mpmath = None

DIGITS = 25

# Each is added, times h, to a smooth well. It has a feature at q = c; some have the width 1/w, and
# another at 0.
FEATURES = [
    "q^4*exp(-(w*q*(q - c))^2)",
    "q^3/(1 + (w*(q - c))^2)",
    "q^4/cosh(w*q*(q - c))^2",
    "q^4*tanh(w*q^2*(q - c))",
    "q^4/(1 + exp(w*q*(q - c)))",
    "q^4*atan(w*q*(q - c))/2",
    "q^4*log((1 + (w*(q - c))^2)/(1 + (w*c)^2))/30",
    "q^4*sqrt((1 + (w*(q - c))^2)/(1 + (w*c)^2))/9",
    "q^3*abs(q - c)/9",
    "q^4*abs(exp(q/c) - 3)/(3 + exp(q/c))",
    "q^4*abs(1 - q/c)^p/(1 + (q/c)^2)",
    "q^4*sqrt((q - c)^2)/4",
]
WELLS = ["q^2/2 + q^4", "q^2/2 + q^3/2 + q^4", "cosh(2*q) - 1", "q^2/(1 - q^2/4) + q^4"]


def real(x):
    return mpf(x.numerator) / x.denominator


def function(text, names):
    code = compile(text.replace("^", "**"), "well", "eval")
    scope = {**vars(mpmath), **{name: real(x) for name, x in names.items()}}
    return lambda q: eval(code, scope, {"q": q})


def time_by_mpmath(v, energy, breaks):
    """The period for unit mass. Each turning point lies beyond the breaks, and within 2."""
    total = 0
    for side in (-1, 1):
        inner = sorted({mpf(0), *(side * x for x in breaks if side * x > 0)})
        start, stop = inner[-1], mpf("1.99")
        for _ in range(mp.prec):
            middle = (start + stop) / 2
            start, stop = (middle, stop) if v(side * middle) < energy else (start, middle)
        inner.append((inner[-1] + start) / 2)
        total += mpmath.quad(lambda x: (energy - v(side * x)) ** -0.5, inner)
        total += mpmath.quad(lambda t: 2 * t * (energy - v(side * (start - t * t))) ** -0.5,
                             mpmath.linspace(0, mpmath.sqrt(start - inner[-1]), 3),
                             method="gauss-legendre")
    return total * mpmath.sqrt(2)


@unittest.skipUnless(mpmath, "mpmath is absent")
class Awkward(unittest.TestCase):
    def setUp(self):
        self.random = random.Random(int(os.environ.get("PEND_TEST_SEED", "2718")))

    def expect(self, script, truth, digits=DIGITS):
        done = run(f"digits {digits}; {script}")
        with self.subTest(script), mp.workdps(digits + 8):
            self.assertEqual((done.returncode, done.stderr), (0, ""))
            unit = mpf(10) ** (Decimal(done.stdout).adjusted() + 1 - digits)
            self.assertLessEqual(abs(mpf(done.stdout) - truth()) / unit, 0.501, done.stdout)

    def test_no_feature_is_too_narrow_to_be_seen(self):
        pick = self.random.randint
        for feature in FEATURES * SCALE:
            c = F(pick(200, 700), 1000) * self.random.choice([-1, 1])
            w = F(pick(10, 99) * 10 ** pick(0, 4))
            names = {"c": c, "w": w, "h": F(pick(1, 99), 10 ** pick(2, 12)) / 2,
                     "p": F(pick(1, 11), pick(6, 7))}
            text = f"{self.random.choice(WELLS)} + h*{feature}"
            energy = F(pick(2000, 5000), 1000)
            offsets = [F(4) ** k / w for k in range(-1, 12) if "w" in feature and 4**k < w / 5]
            breaks = [c, *(at + side * x for x in offsets for side in (-1, 1) for at in (0, c))]
            setup = "".join(f"{name} = {x}; " for name, x in names.items())
            self.expect(f"{setup}potential {text}; print period({energy}, mass = 1)",
                        lambda: time_by_mpmath(
                            function(text, names), real(energy),
                            [*map(real, breaks), real(c) * mpmath.log(3)]))

    def test_a_pendulum_with_a_bump_is_no_pendulum(self):
        text = "1 - cos(q) + q^80*exp(-(300*q*(q - 1))^2)/100"
        self.expect(f"potential {text}; print period(1, mass = 1)",
                    lambda: time_by_mpmath(function(text, {}), 1,
                                           [1 + mpf(k) / 150 for k in range(-6, 7)]))

    def test_a_ripple(self):
        for _ in range(SCALE):
            text = f"q^2 + q^2*sin({self.random.randint(20, 90)}*q)/1000"
            self.expect(f"potential {text}; print period(1, mass = 1)",
                        lambda: time_by_mpmath(function(text, {}), 1,
                                               [mpf(k) / 10 for k in range(-9, 10)]))

    def test_walls_and_long_swings(self):
        for _ in range(2 * SCALE):
            small = F(self.random.randint(1, 999), 10 ** self.random.randint(4, 30))
            s, big = real, 1 / small
            for setup, energy, truth in [
                ("tan(q)^2", big, lambda: 1 / mpmath.sqrt(1 + s(big))),
                ("q^2 + 1/q^2, at = 1", big, lambda: 1),
                ("tanh(q)^2", 1 - small, lambda: s(small) ** -0.5),
                ("(1 - exp(-q))^2", 1 - small, lambda: s(small) ** -0.5),
                ("1/(2*q^2) - 1/q, at = 1", (1 - small) / 2, lambda: s(small) ** -1.5),
            ]:
                self.expect(f"potential {setup}; print period({energy})", truth)

    def test_minima_that_are_flat_or_not_analytic(self):
        for text in ["(1 - cos(q))^2 + q^5/50", "q*(q - sin(q))", "cosh(q) - q^2/2 - 1",
                     "q^2 + q*abs(q)/2", "abs(q)^(3/2) + q^3/9", "abs(q)^pi", "sqrt(1 - cos(q))",
                     "abs(exp(q) - 1)", "abs(q)^(3/8) + abs(q)^(1/2) + q/9"] * SCALE:
            energy = F(self.random.randint(100, 600), 1000)
            self.expect(f"potential {text}; print period({energy}, mass = 1)",
                        lambda: time_by_mpmath(function(text, {}), real(energy), []))

    def test_a_kink_has_many_digits(self):
        """Beyond q = 1 the well is the parabola (q + 2)^2/2 - 4."""
        self.expect("potential q^2/2 + abs(q - 1) + q - 1; print period(2)",
                    lambda: (mpf(2) / 3 + mpmath.acos(mpmath.sqrt(3) / 2) / mp.pi), digits=300)


class Unproved(unittest.TestCase):
    def test_a_period_without_a_bound_warns(self):
        for setup, words in [
            ("v_i = 1/(2*i!)", "a rule"),
            ("epsilon_n = 2^n", "a rule"),
            ("digits 3; potential q^2/2 + q^4*sin(10^6*q)/1000", "too much fine detail"),
            ("potential pendulum", None),
            ("epsilon = [24]", None),
        ]:
            done = run(f"{setup}; print period(1/2)")
            self.assertEqual(done.returncode, 0, done.stderr)
            self.assertTrue(words in done.stderr if words else not done.stderr, done.stderr)


if __name__ == "__main__":
    unittest.main()

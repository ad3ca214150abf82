"""The special functions and the period, against mpmath: every printed digit must be right."""

import os
import random
import subprocess
import unittest
from decimal import Decimal
from fractions import Fraction as F

from programs import SCALE, succeed

try:
    import mpmath
    from mpmath import mp, mpf
except ImportError:
    mpmath = None

TEN = F(10)


def real(x):
    return mpf(x.numerator) / x.denominator


def jacobi(name, u, m):
    return mpmath.ellipfun(name, real(u), m=real(m)).real


def k_ratio(m):
    return 2 * mpmath.ellipk(m) / mp.pi


def duffing(g, a):
    """V = q^2/2 + g q^4, for either sign of g."""
    root = mpmath.sqrt(1 + 16 * g * a)
    return k_ratio((root - 1) / (2 * root)) / mpmath.sqrt(root)


def cubic(a):
    """V = q^2/2 - q^3/2."""
    return mpmath.hyp2f1(mpf(1) / 6, mpf(5) / 6, 1, 27 * a / 2)


def double_well(a):
    """V = (q^2 - 1)^2 about q = 1, below the barrier and above it."""
    root = mpmath.sqrt(a)
    if a < 1:
        return k_ratio(2 * root / (1 + root)) / mpmath.sqrt(1 + root)
    return mpmath.sqrt(2 / root) * k_ratio((1 + root) / (2 * root))


def by_quadrature(v, curvature, a, left, right, inner=()):
    """`left` and `right` bracket the turning points."""
    ends = [mpmath.findroot(lambda q: v(q) - a, pair, solver="anderson") for pair in (left, right)]
    time = mpmath.quad(lambda q: 1 / mpmath.sqrt(2 * abs(a - v(q)) + mp.eps**2),
                       [ends[0] + 100 * mp.eps, *inner, ends[1] - 100 * mp.eps])
    return time * mpmath.sqrt(real(F(curvature))) / mp.pi


@unittest.skipUnless(mpmath, "mpmath is absent")
class Digits(unittest.TestCase):
    def setUp(self):
        self.random = random.Random(1605)

    def fraction(self, low, high):
        return F(low) + (F(high) - F(low)) * F(self.random.randint(1, 99999), 100000)

    def check(self, digits, cases, setup="", extra=250):
        """Each case is an expression and a function that gives its true value."""
        script = "\n".join([f"digits {digits}", setup, *(f"print {text}" for text, _ in cases)])
        done = subprocess.run([os.environ["PEND"]], input=script, capture_output=True, text=True,
                              timeout=300, check=False)
        self.assertEqual(done.returncode, 0, f"{setup}\n{done.stderr}")
        lines = done.stdout.split()
        self.assertEqual(len(lines), len(cases))
        with mp.workdps(digits + extra):
            for (text, truth), line in zip(cases, lines):
                with self.subTest(f"{setup}; {text}"[:200], digits=digits):
                    # The unit is that of digit `digits`, so a shortened result fails too.
                    unit = mpf(10) ** (Decimal(line).adjusted() + 1 - digits)
                    self.assertLessEqual(abs(mpf(line) - truth()) / unit, 0.501, line)

    def parameters(self):
        small = self.fraction(1, 9) * TEN ** -self.random.randint(5, 80)
        return [self.fraction(0, 1), small, -small, 1 - small, -self.fraction(0, 50),
                -self.fraction(1, 9) * 10**12]

    def test_ellipk_is_right_for_every_parameter_below_one(self):
        for digits in (15, 50, 500):
            ms = [F(0), *(m for _ in range(3 * SCALE) for m in self.parameters())]
            self.check(digits, [(f"ellipk({m})", lambda m=m: mpmath.ellipk(real(m))) for m in ms])

    def test_jacobi_functions_are_right_for_every_parameter_and_argument(self):
        for digits, rounds in ((15, 2), (50, 2), (500, 1)):
            cases = []
            for _ in range(rounds * SCALE):
                above = [1 + TEN ** -self.random.randint(5, 40), self.fraction(1, 50)]
                for m in [*self.parameters(), *above]:
                    for name in ("sn", "cn", "dn"):
                        u = self.fraction(-9, 9) * TEN ** self.random.choice([-30, 0, 0, 1, 2, 25])
                        cases.append((f"{name}({u}, {m})",
                                      lambda name=name, u=u, m=m: jacobi(name, *reduced(u, m))))
            self.check(digits, cases)

    def test_jacobi_functions_become_circular_and_hyperbolic(self):
        self.check(50, [("sn(7/3, 0)", lambda: mpmath.sin(mpf(7) / 3)),
                        ("cn(10^40, 0)", lambda: mpmath.cos(10**40)),
                        ("sn(7/3, 1)", lambda: mpmath.tanh(mpf(7) / 3)),
                        ("dn(500, 1)", lambda: mpmath.sech(500))])

    def test_a_value_next_to_a_zero_keeps_its_digits(self):
        with mp.workdps(80):
            u = F(mpmath.nstr(mpmath.ellipk(0.5), 70))
        self.check(30, [(f"cn({u}, 1/2)", lambda: jacobi("cn", u, F(1, 2)))])

    def test_periods_match_closed_forms_up_to_the_separatrix(self):
        wells = [
            ("potential pendulum", 1, k_ratio),
            ("epsilon_n = 2^n", 50, lambda a: k_ratio(-a)),
            ("potential 1 - cos(q)", 2, lambda a: k_ratio(a / 2)),
            ("epsilon = [24]", 10**9, lambda a: duffing(1, a)),
            ("potential q^2/2 - q^4", F(1, 16), lambda a: duffing(-1, a)),
            ("potential q^2/2 - q^3/2", F(2, 27), cubic),
            ("potential (q^2 - 1)^2, at = 1", 1, double_well),
            ("potential (1 - exp(-q))^2", 1, lambda a: 1 / mpmath.sqrt(1 - a)),
            ("potential 1/(2*q^2) - 1/q, at = 1", F(1, 2), lambda a: (1 - 2 * a) ** -1.5),
            ("potential tan(q)^2", 1000, lambda a: 1 / mpmath.sqrt(1 + a)),
            ("potential q^2 + 1/q^2, at = 1", 1000, lambda a: mpf(1)),
        ]
        for setup, top, truth in wells:
            for digits in (15, 50, 500):
                shares = [self.fraction(0, F(3, 4)) / max(1, top) for _ in range(SCALE)]
                if digits < 500:
                    shares += [self.fraction(0, 1), TEN ** -self.random.randint(20, 60),
                               1 - TEN ** -self.random.randint(3, 25)]
                self.check(digits, [(f"period({top * s})", lambda a=top * s: truth(real(a)))
                                    for s in shares], setup, extra=100)

    def test_periods_above_a_barrier(self):
        energies = [1 + TEN**-30, self.fraction(1, 2), F(10**6)]
        for digits in (15, 50, 500):
            self.check(digits, [(f"period({a})", lambda a=a: k_ratio(1 / real(a)) / real(a) ** 0.5)
                                for a in energies], "potential pendulum")
        for digits in (15, 50):
            self.check(digits, [(f"period({a})", lambda a=a: double_well(real(a)))
                                for a in energies], "potential (q^2 - 1)^2, at = 1")

    def test_periods_match_quadrature_where_there_is_no_closed_form(self):
        exp, half = mpmath.exp, mpf(1) / 2
        wells = [
            ("potential 1/q^12 - 2/q^6, at = 1", "0.99",
             lambda q: q**-12 - 2 * q**-6 + 1, 72, (0.8, 1), (1, 4), [1]),
            ("potential exp(q) - 1 - q", "3", lambda q: exp(q) - 1 - q, 1, (-5, 0), (1, 2), [0]),
            ("potential 1 - sin(q)/q", "1/2", lambda q: 1 - mpmath.sinc(q), F(1, 3),
             (-2, -1), (1, 2), [0]),
            ("potential q^2/2 + abs(q - 1) + q - 1", "2", lambda q: q**2 / 2 + abs(q - 1) + q - 1,
             1, (-3, -1), (1, 2), [1]),
            ("v_i = 1/(2*i!)", "2", lambda q: exp(q) - 1 - q, 1, (-5, 0), (1, 2), [0]),
            ("v_i = 1/(2*i)", "1/10", lambda q: -mpmath.log(1 - q) - q, 1, (-1, 0), (0.1, half), []),
        ]
        for setup, a, v, curvature, left, right, inner in wells:
            self.check(20, [(f"period({a})",
                             lambda: by_quadrature(v, curvature, real(F(a)), left, right, inner))],
                       setup, extra=35)

    def test_a_thin_barrier_turns_the_motion(self):
        def v(q):
            return q**2 / 2 + 5 * q**3 / (1 + 10**24 * (q - 1) ** 2)

        def truth():
            near = [1 - mpf(10) ** -k for k in range(1, 12)]
            return by_quadrature(v, 1, 2, (-3, -1), (1 - mpf("1.6e-12"), 1 - mpf("1.4e-12")), near)

        self.check(15, [("period(2)", truth)], "potential q^2/2 + 5*q^3/(1 + 10^24*(q - 1)^2)", 45)

    def test_estimates_show_only_digits_that_are_right(self):
        for script, truth in [
            ("potential q^2/2 + q^4; for k in 6..30 { order k; print pade(f, 0.3) }",
             lambda: duffing(1, mpf("0.3"))),
            ("potential pendulum; for k in 3..30 { order k; print pade(f, 0.5) }",
             lambda: k_ratio(0.5)),
            ("potential exp(q) - 1 - q; print radius()", lambda: 2 * mp.pi),
            ("symbol x; for k in 3..9 { print radius(series(tan(x), x, 10*k)) }", lambda: mp.pi / 2),
        ]:
            done = succeed(script)
            lines = done.stdout.split()
            self.assertGreater(len(lines[-1]), 3)
            with mp.workdps(50):
                for line in lines:
                    unit = mpf(10) ** Decimal(line).as_tuple().exponent
                    self.assertLessEqual(abs(mpf(line) - truth()), unit, script)

    def test_one_pade_approximant_is_that_of_mpmath(self):
        def truth():
            top, bottom = mpmath.pade([1 / mpmath.factorial(k) for k in range(16)], 7, 8)
            return mpmath.polyval(top[::-1], 2.5) / mpmath.polyval(bottom[::-1], 2.5)

        self.check(40, [("pade(series(exp(x), x, 15), 2.5, degrees = [7, 8])", truth)], "symbol x")


class Warnings(unittest.TestCase):
    def test_a_sum_warns_outside_its_radius_and_only_there(self):
        for setup, inside, outside in [
            ("potential pendulum", "f(0.999)", "f(1)"),
            ("potential pendulum", "psi(-0.9)", "psi(-1.1)"),
            ("potential q^2/2 + q^4", "(1/f)(0.06)", "(1/f)(0.07)"),
            ("potential q^2/2 + q^4; order 30", "f(alpha/16)(0.5)", "f(alpha/16)(1.5)"),
            ("potential q^2/2 + q^4; order 7", "f(alpha/16)(0.5)", "f(0.5)"),
            ("potential (1 - exp(-q))^2", "psi(0.9)", "psi(1.1)"),
            ("potential pendulum", "evolve(0.9, 1, 1)", "evolve(1.1, 1, 1)"),
            ("symbol x; s = series(log(1 + x), x, 12)", "s(0.95)", "s(1.2)"),
            ("", "sn(1, 0.9, order = 2)", "sn(1, 1.1, order = 2)"),
        ]:
            for text in (inside, outside):
                done = succeed(f"{setup}\nprint {text}")
                self.assertEqual("warning" in done.stderr, text is outside, f"{setup}; {text}")


def reduced(u, m):
    """u less whole periods, which mpmath's theta series would be slow to shed."""
    quarter = mpmath.ellipk(real(m)) if m < 1 else mpmath.ellipk(1 / real(m)) / real(m) ** 0.5
    rest = real(u) - 4 * quarter * mpmath.nint(real(u) / (4 * quarter))
    return F(int(rest * 2 ** (mp.prec + 200)), 2 ** (mp.prec + 200)), m


if __name__ == "__main__":
    unittest.main()

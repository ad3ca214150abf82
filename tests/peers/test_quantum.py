"""Quantum series and numbers against methods that pend does not use."""

import decimal
import math
import shutil
import subprocess
import unittest
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import mpmath

from programs import succeed

DIGITS = 24
TERMS = 44
decimal.getcontext().prec = 50
mpmath.mp.dps = 60
PI = Decimal(str(+mpmath.pi))


def pend(script):
    return succeed(script, "--quiet").stdout.splitlines()


def last_place(text):
    return Decimal(1).scaleb(Decimal(text).as_tuple().exponent)


def to_decimal(x):
    x = Fraction(x)
    return Decimal(x.numerator) / x.denominator


def shoot(expand, start, end, steps, y, slope):
    """Solves y'' = F y by Taylor steps; expand(x) gives F about x. Returns nodes, y and y'."""
    h, nodes = (end - start) / steps, 0
    for step in range(steps):
        f = [c * h ** (i + 2) for i, c in enumerate(expand(start + step * h))]
        a = [y, slope * h]
        for n in range(TERMS):
            a.append(sum(c * a[n - i] for i, c in enumerate(f[:n + 1])) / ((n + 1) * (n + 2)))
        after, slope = sum(a), sum(n * c for n, c in enumerate(a)) / h
        nodes += y * after < 0
        y = after
    return nodes, y, slope


def levels_below(coefficients, eta, energy, start, end):
    """Sturm's count for the polynomial with these coefficients from q^2, between two far walls."""
    c = [-energy, Decimal(0), *map(to_decimal, coefficients)]
    c = [x * 4 * c[2] / to_decimal(eta) ** 2 for x in c]
    start, end = to_decimal(start), to_decimal(end)

    def expand(x):
        shifted = list(c)
        for done in range(len(c) - 1):
            for i in range(len(c) - 2, done - 1, -1):
                shifted[i] += x * shifted[i + 1]
        return shifted

    rate = max(abs(expand(start + (end - start) * i / 20)[0]) for i in range(21)).sqrt()
    return shoot(expand, start, end, int((end - start) * rate / 2) + 20, Decimal(0), Decimal(1))[0]


class Eigenvalues(unittest.TestCase):
    def expect(self, coefficients, eta, levels, start, end):
        formula = " + ".join(f"({c})*q^{i + 2}" for i, c in enumerate(coefficients))
        lines = pend(f"potential {formula}; digits {DIGITS}\n"
                     f"for k in {list(levels)} {{ print eigenvalue(k, {eta}) }}")
        self.assertEqual(len(lines), len(levels))
        for level, text in zip(levels, lines):
            with self.subTest(formula=formula, eta=eta, level=level):
                value = Decimal(text)
                unit = Decimal(1).scaleb(value.adjusted() + 1 - DIGITS)
                below, above = (levels_below(coefficients, eta, value + side * unit, start, end)
                                for side in (-1, 1))
                self.assertLessEqual(below, level)
                self.assertGreater(above, level)
        return [Decimal(text) for text in lines]

    def test_quartic_at_weak_and_strong_coupling(self):
        self.expect(["1/2", 0, 1], "1/1000000", [0, 3], "-1/100", "1/100")
        self.expect(["1/2", 0, 1], 10**6, [0, 3], -450, 450)

    def test_high_level(self):
        self.expect(["1/2", 0, 1], 1, [201], -9, 9)

    def test_double_well_pairs_are_told_apart(self):
        low, high = self.expect(["1/2", -1, "1/2"], "1/200", [0, 1], "-3/5", "8/5")
        self.assertTrue(0 < high - low < Decimal("1e-14"))

    def test_barely_tilted_double_well(self):
        self.expect(["1/2", -1, Fraction(1, 2) + Fraction(1, 10**17)], "1/200", [0, 1],
                    "-3/5", "8/5")

    def test_a_deeper_well_far_from_the_chosen_minimum_holds_the_lowest_levels(self):
        values = self.expect(["1/2", "-11/10", "1/2"], "1/50", [0, 4, 5], -1, "9/4")
        self.assertLess(values[0], 0)

    def test_triple_well_and_curvature(self):
        self.expect([3, 0, -6, 0, 3], "1/10", [0, 1, 2], "-8/5", "8/5")

    def test_high_degree(self):
        self.expect(["1/2", "1/3", 0, 0, 0, 0, 0, 0, 1], "1/2", [2], "-21/10", "21/10")


def mathieu_values_below(kind, q, a):
    """On [0, pi], a_k is Neumann's eigenvalue k, and b_k is Dirichlet's eigenvalue k - 1."""
    def expand(z):
        angle = 2 * mpmath.mpf(str(z))
        cosine, sine = Decimal(str(mpmath.cos(angle))), Decimal(str(mpmath.sin(angle)))
        f = [2 * q * (cosine, -sine, -cosine, sine)[i % 4] * 2**i / math.factorial(i)
             for i in range(26)]
        return [f[0] - a, *f[1:]]

    steps = int(2 * (abs(a) + 2 * abs(q)).sqrt()) + 24
    even = Decimal(kind == "a")
    nodes, y, slope = shoot(expand, Decimal(0), PI, steps, even, 1 - even)
    return nodes + (y * slope < 0 if kind == "a" else 1)


class Mathieu(unittest.TestCase):
    def test_values_bracket_by_index(self):
        cases = [("a", 0, "0.001"), ("a", 1, "-5"), ("b", 1, "-5"), ("b", 2, "1"), ("a", 3, "21"),
                 ("b", 7, "-300"), ("a", 4, "900"), ("a", 40, "700"), ("b", 5, "2500")]
        lines = pend(f"digits {DIGITS}\n"
                     + "\n".join(f"print mathieu_{kind}({k}, {q})" for kind, k, q in cases))
        for (kind, k, q), text in zip(cases, lines, strict=True):
            with self.subTest(kind=kind, k=k, q=q):
                value = Decimal(text)
                unit = Decimal(1).scaleb(value.adjusted() + 1 - DIGITS)
                self.assertLessEqual(mathieu_values_below(kind, Decimal(q), value - unit), k)
                self.assertGreater(mathieu_values_below(kind, Decimal(q), value + unit), k)


class Series(unittest.TestCase):
    @unittest.skipUnless(shutil.which("gp"), "PARI/GP is absent")
    def test_quartic_ground_state_equals_the_recursion_in_gp(self):
        source = Path(__file__).resolve().parent.parent / "bench" / "bender_wu.gp"
        theirs = subprocess.run(["gp", "-q", "-f", "-s", "64M", str(source)], capture_output=True,
                                input="print(bender_wu(50))", text=True, check=True).stdout
        ours = pend("potential q^2/2 + q^4; order 50; emit level(0)")
        self.assertEqual(ours, ["0, " + theirs.strip("[]\n")])

    def test_verify_goes_as_far_as_the_script_has_computed_and_says_so(self):
        idle = "\n".join(pend("potential general; order 1000; verify energy"))
        self.assertIn("revert(area) through eta^4,", idle)
        busy = "\n".join(pend("potential pendulum; order 20; maslov; level(5); wavefunction(4);"
                              "verify energy"))
        for words in ["revert(area) through eta^21,", "back to energy through eta^20,",
                      "level(5) agrees with the Bender-Wu recursion through eta^21,",
                      "wavefunction(4) leaves no Schroedinger residual through eta^20,"]:
            self.assertIn(words, busy)

    def test_values_of_a_state_are_its_normalised_series(self):
        lines = pend("potential q^2 + q^3 + q^4; order 2\n"
                     "s = wavefunction(3)\n"
                     "print sum([s[j]*(1/10)^j for j in 0..4])\n"
                     "print wavefunction(3, -7/10, 1/50)")
        polynomial = [mpmath.mpf(0)] * 16
        for term in lines[0].replace(" - ", " + -").split(" + "):
            number, _, power = term.partition("*q")
            c = Fraction(number)
            index = int(power[1:]) if power else int("q" in term)
            polynomial[15 - index] = mpmath.mpf(c.numerator) / c.denominator

        def state(x):
            return mpmath.polyval(polynomial, x) * mpmath.exp(-x * x / 2)

        norm = mpmath.fsum(state(mpmath.mpf(i) / 8) ** 2 for i in range(-120, 121)) / 8
        self.assertLess(abs(state(mpmath.mpf("-0.7")) / mpmath.sqrt(norm) - mpmath.mpf(lines[1])),
                        1e-29)


class Borel(unittest.TestCase):
    def expect(self, coefficient, x, exact, digits):
        text = pend(f"print borel(sum([{coefficient}*eta^k for k in 0..40]) + O(eta^41), {x})")[0]
        self.assertLessEqual(abs(Decimal(text) - Decimal(str(exact))), last_place(text))
        self.assertGreaterEqual(len(Decimal(text).as_tuple().digits), digits)

    def test_eulers_series(self):
        self.expect("(-1)^k*k!", "1/2", 2 * mpmath.e**2 * mpmath.e1(2), 29)
        self.expect("k!", "-1/2", 2 * mpmath.e**2 * mpmath.e1(2), 29)

    def test_a_pole_on_the_path_gives_the_principal_value(self):
        self.expect("k!", "1/30", 30 * mpmath.exp(-30) * mpmath.ei(30), 9)

    def test_a_branch_cut(self):
        exact = mpmath.quad(lambda t: mpmath.exp(-t) / mpmath.sqrt(1 + 2 * t), [0, 5, mpmath.inf])
        self.expect("(-1)^k*(2*k)!/k!", "1/2", exact, 7)

    def test_a_convergent_series(self):
        self.expect("1/(k + 1)", "1/4", -4 * mpmath.log(mpmath.mpf(3) / 4), 10)


if __name__ == "__main__":
    unittest.main()

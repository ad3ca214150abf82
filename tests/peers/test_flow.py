"""Periods, motions and pictures of Hamiltonians, against mpmath and closed forms."""

import csv
import math
import random
import re
import tempfile
import unittest
from decimal import Decimal
from pathlib import Path

from programs import SCALE, succeed

try:
    import mpmath
    from mpmath import mp, mpf
except ImportError:
    mpmath = None

HENON_HEILES = "potential (q_1^2 + q_2^2)/2 + q_1^2*q_2 - q_2^3/3"


def curves(script):
    """The points of a plot, by panel and curve."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "points.csv"
        succeed(f'{script}, to = "{path}"')
        found = {}
        with open(path, encoding="utf-8", newline="") as file:
            for row in csv.DictReader(file):
                found.setdefault((row["panel"], row["curve"]), []).append(
                    (float(row["x"]), float(row["y"])))
    return found


def henon_heiles(point, eighths):
    """After so many eighths of the unit of time, by Taylor's method on numbers of 160 bits."""
    bits = 160
    state = [int(mpf(x) * 2**bits) for x in point]
    for _ in range(eighths):
        x, y, u, v = ([z] for z in state)
        for n in range(1, 26):
            mixed = sum(map(int.__mul__, x, reversed(y))) >> bits
            squares = (sum(map(int.__mul__, y, reversed(y))) -
                       sum(map(int.__mul__, x, reversed(x)))) >> bits
            slopes = [u[-1], v[-1], -x[-1] - 2 * mixed, -y[-1] + squares]
            for series, slope in zip((x, y, u, v), slopes):
                series.append(slope // (8 * n))
        state = [sum(series) for series in (x, y, u, v)]
    return [mpf(z) / 2**bits for z in state]


@unittest.skipUnless(mpmath, "mpmath is absent")
class Digits(unittest.TestCase):
    def setUp(self):
        mp.dps = 60
        self.random = random.Random(13)

    def assert_right(self, shown, value, context):
        """To within a unit of its last digit; a 0 stands for less than any that is shown."""
        unit = mpf(10) ** Decimal(shown).as_tuple().exponent if Decimal(shown) else mpf("1e-4")
        self.assertLessEqual(abs(mpf(shown) - value), min(unit, 1e-4 * (1 + abs(value))), context)

    def check_period(self, declaration, energy, value):
        shown = succeed(f"{declaration}; print period({energy})").stdout.strip()
        self.assertLess(abs(mpf(shown) / value - 1), 1e-29, (declaration, energy))

    def test_the_period_of_lotka_and_volterra(self):
        def branches(height):
            return [-mpmath.lambertw(-mpmath.exp(-1 - height), k).real for k in (0, -1)]

        def slowness(height):
            return sum(1 / abs(x - 1) for x in branches(height))

        for a in (1, 20)[:SCALE]:
            def integrand(s, a=a):
                return (slowness(a * mpmath.sin(s)**2) * slowness(a * mpmath.cos(s)**2 / 3) *
                        a * mpmath.sin(2 * s) / 3)
            with mp.workdps(40):
                time = mpmath.quad(integrand, mpmath.linspace(0, mp.pi / 2, 1 + math.isqrt(a)),
                                   method="gauss-legendre")
            self.check_period("hamiltonian exp(q) - q + 3*(exp(p) - p)", a,
                              time * mpmath.sqrt(3) / (2 * mp.pi))

    def test_the_period_of_the_relativistic_oscillator(self):
        for a in ("1e-12", "3", "1e4"):
            m = mpf(a) / (2 + mpf(a))
            value = (2 * mpmath.ellipe(m) / (1 - m) - mpmath.ellipk(m)) * mpmath.sqrt(1 - m)
            self.check_period("hamiltonian sqrt(1 + p^2) + q^2/2", a, 2 * value / mp.pi)

    def test_a_canonical_change_alters_no_period(self):
        for _ in range(2 * SCALE):
            a, b, c, d = (self.random.choice([-3, -2, -1, 1, 2, 3]) for _ in range(4))
            energy = self.random.randint(1, 1999)
            self.check_period(f"y = p + {a}*q + {b}*q^2/4; x = q + {c}*sin(y)/4 + {d}*y^2/8; "
                              "hamiltonian y^2/2 - cos(x)", f"{energy}/1000",
                              2 * mpmath.ellipk(mpf(energy) / 2000) / mp.pi)

    def rows(self, script):
        """Those before any warning takes effect."""
        done = succeed(f"{script}; for row in orbit {{ print row }}")
        doubted = re.search(r"from t = (\S+) on", done.stderr)
        rows = [line.strip("[]").split(", ") for line in done.stdout.splitlines()]
        return [row for row in rows if not doubted or float(row[0]) < float(doubted[1]) - 1e-3]

    def test_chaos_loses_digits_but_shows_no_wrong_one(self):
        starts = [["0", "-0.15", "0.47", "0"]]
        starts += [[f"{self.random.uniform(-0.24, 0.24):.3f}" for _ in range(4)]
                   for _ in range(SCALE)]
        for start in starts:
            rows = self.rows(f"{HENON_HEILES}; orbit = evolve([{', '.join(start)}], 500, 20)")
            self.assertGreater(len(rows), 8)
            if start is starts[0]:
                self.assertLess(len(rows), 21)
            point = start
            for row in rows[1:]:
                point = henon_heiles(point, 200)
                for shown, value in zip(row[1:], point):
                    self.assert_right(shown, value, (start, row))

    def test_a_hamiltonian_that_does_not_separate(self):
        """Two oscillators whose frequencies depend on both actions, in bent coordinates."""
        for _ in range(2 * SCALE):
            start = [f"{self.random.uniform(-1, 1):.2f}" for _ in range(4)]
            rows = self.rows("x = (q_1^2 + (p_1 + q_2^2)^2)/2\n"
                             "y = (q_2^2 + (p_2 + 2*q_1*q_2)^2)/2\n"
                             "hamiltonian x - 3*y/7 + x*y\n"
                             f"orbit = evolve([{', '.join(start)}], -70, 7)")
            self.assertEqual(len(rows), 8)
            q1, q2, p1, p2 = map(mpf, start)
            z, w = mpmath.mpc(q1, p1 + q2**2), mpmath.mpc(q2, p2 + 2 * q1 * q2)
            for t, *row in rows:
                zt = z * mpmath.expj(-(1 + abs(w)**2 / 2) * int(t))
                wt = w * mpmath.expj(-(abs(z)**2 / 2 - mpf(3) / 7) * int(t))
                values = [zt.real, wt.real, zt.imag - wt.real**2, wt.imag - 2 * zt.real * wt.real]
                for shown, value in zip(row, values):
                    self.assert_right(shown, value, (start, t))
                    self.assertLess(abs(mpf(shown) - value), 1e-11)

    def test_close_encounters_in_keplers_problem(self):
        for e in ("0.5", "0.999"):
            rows = self.rows(f"potential 1/(2*q^2) - 1/q, at = 1; e = {e}\n"
                             "orbit = evolve([1/(1 + e), 0], 40/(1 - e^2)^(3/2), 8)")
            self.assertEqual(len(rows), 9)
            for k, row in enumerate(rows):
                angle = mpmath.findroot(lambda u, k=k, e=e: u - mpf(e) * mpmath.sin(u) - 5 * k,
                                        5 * k)
                self.assert_right(row[1], (1 - mpf(e) * mpmath.cos(angle)) / (1 - mpf(e)**2), row)


class Pictures(unittest.TestCase):
    def test_contours_lie_on_their_levels_and_find_the_separatrix(self):
        found = curves("x = q - 2; y = p + 1 + x; hamiltonian 5 - (x^2 + y^2 - x^2*y^2)/2, "
                       'at = [2, -1]; plot "contours", alpha = [0.1, 0.7]')
        self.assertEqual([name for _, name in found], ["α = 0.1", "α = 0.7", "separatrix, α = 0.5"])
        for (_, name), points in found.items():
            self.assertGreater(len(points), 100)
            for q, p in points:
                x, y = q - 2, p + q - 1
                self.assertAlmostEqual((x * x + y * y - x * x * y * y) / 2, float(name[-3:]), 7)

    def test_a_pole_is_no_level(self):
        found = curves('hamiltonian (q^2 + p^2)/(2 - 2*q); plot "contours", alpha = 1, '
                       "range = [-3, 3], yrange = [-3, 3]")
        for q, p in next(iter(found.values())):
            self.assertAlmostEqual((q + 1)**2 + p * p, 3, 6)

    def section(self, script):
        """The points of the two panels."""
        found = curves(script)
        panels = sorted({panel for panel, _ in found}, key=list(zip(*found))[0].index)
        return [[point for (name, _), points in found.items() if name == panel for point in points]
                for panel in panels]

    def test_a_section_of_an_integrable_system_lies_on_its_integral(self):
        """The second mode keeps its own energy. The equilibrium is off the origin."""
        orbits, levels = self.section(
            "x = q_1 - 1; y = q_2 - 2; w = p_2 + 3; e = (w^2 + y^2)/2 + y^4\n"
            "hamiltonian sqrt(1 + (p_1 + x^2)^2) + 3*x^2/2 + e, at = [1, 2, 0, -3]; order 5\n"
            'plot "section", energy = 0.01, orbits = [[2.1, -3]], points = 50')
        self.assertEqual(len(orbits), 50)
        self.assertGreater(len(levels), 100)
        for points, places in ((orbits, 7), (levels, 6)):
            for q, p in points:
                self.assertAlmostEqual(((p + 3)**2 + (q - 2)**2) / 2 + (q - 2)**4, 0.0051, places)

    def test_a_section_of_two_oscillators_turns_by_their_ratio(self):
        for plane, ratio in ((1, 0.3), (2, 1 / 0.3)):
            (orbits,) = self.section(
                "hamiltonian (q_1^2 + p_1^2)/2 + 0.3*(q_2^2 + p_2^2)/2\n"
                f'plot "section", energy = 1, plane = {plane}, orbits = [[1, 0]], points = 9')
            for k, (q, p) in enumerate(orbits):
                self.assertAlmostEqual(q, math.cos(2 * math.pi * ratio * k), 5)
                self.assertAlmostEqual(p, -math.sin(2 * math.pi * ratio * k), 5)

    def test_the_starts_fill_the_section_even_at_the_energy_of_escape(self):
        orbits, _ = self.section(f'{HENON_HEILES}; plot "section", energy = 1/6, orbits = 40, '
                                 "points = 1")
        self.assertEqual(len(set(orbits)), 40)
        self.assertTrue(all((q * q + p * p) / 2 - q**3 / 3 < 1 / 6 and q < 1.05 for q, p in orbits))
        self.assertGreater(max(q for q, _ in orbits) - min(q for q, _ in orbits), 1)

    def test_orbits_that_escape_are_counted(self):
        with tempfile.TemporaryDirectory() as folder:
            done = succeed(f'{HENON_HEILES}; plot "section", energy = 0.3, orbits = 3, '
                           f'points = 50, range = [-1, 1], yrange = [-1, 1], '
                           f'to = "{folder}/points.csv"')
        self.assertIn("of the 3 orbits escaped", done.stderr)


if __name__ == "__main__":
    unittest.main()

"""resonance against mpmath, and eigenvalue on Hamiltonians whose levels are known another way.

Every digit shown must be right. PEND_TEST_SCALE multiplies the cases, and PEND_TEST_SEED picks
others.
"""

import os
import random
import unittest
from fractions import Fraction

import mpmath
from mpmath import mpf

from programs import SCALE, run

SEED = os.environ.get("PEND_TEST_SEED", "0")


def small(rng):
    return Fraction(rng.randint(-10, 10), rng.choice([7, 10, 20]))


def log_slope(u, energy, end):
    """y'/y at 0 for y'' = (u - energy) y, by Taylor series inwards from `end`."""
    x, y, slope = end, mpf(1), mpf(0)
    while x:
        c = list(u)
        for done in range(len(c)):
            for i in range(len(c) - 2, done - 1, -1):
                c[i] += x * c[i + 1]
        c[0] -= energy
        length = min((20 / abs(a)) ** (mpf(1) / (i + 2)) for i, a in enumerate(c) if a)
        h = -x if length >= abs(x) else -length * x / abs(x)
        c = [a * h ** (i + 2) for i, a in enumerate(c)]
        t = [y, slope * h]
        while max(abs(a) for a in t[-len(c) - 2:]) > mpmath.eps * abs(y):
            t.append(mpmath.fdot(c, t[-2::-1]) / (len(t) * (len(t) - 1)))
        x, y, slope = x + h, sum(t), mpmath.fdot(t, range(len(t))) / h
    return slope / y


def shoot(u, guess):
    """The resonance near the guess, on a steeper ray than pend's."""
    ray = mpmath.expjpi(mpf(0.65) / (len(u) + 1))
    ends = []
    for side in (ray, -ray):
        x, decay = 0, 0
        while decay < 0.6 * mpmath.mp.prec:
            x += side / 50
            decay += mpmath.sqrt((mpmath.polyval(u[::-1], x) - guess) * side ** 2).real / 50
        ends.append(x)

    def mismatch(energy):
        right, left = (log_slope(u, energy, end) for end in ends)
        return (right - left) / (1 - right * left)

    return mpmath.findroot(mismatch, (guess, guess + guess.imag * 1e-12), verify=False,
                           tol=abs(guess.imag) * mpf(10) ** -26)


class Levels(unittest.TestCase):
    def printed(self, script):
        done = run(script, "--quiet")
        self.assertEqual((done.returncode, done.stderr), (0, ""), script)
        return done.stdout.split()

    def assert_rounded(self, text, true, digits):
        unit = mpf(10) ** (mpmath.floor(mpmath.log10(abs(true))) + 1 - digits)
        self.assertLess(abs(mpf(text) - true), 0.501 * unit)

    def test_resonances(self):
        for round_ in range(SCALE):
            rng = random.Random(f"{SEED} resonance {round_}")
            degree, k, digits = rng.randint(3, 6), rng.randint(0, 4), rng.choice([8, 20])
            v = [0, 0, 1] + [small(rng) / 2 for _ in range(3, degree)] + [-Fraction(1, 2)]
            hbar = Fraction(1, rng.choice([1, 3, 10, 30]))
            well = " + ".join(f"{c}*q^{i}" for i, c in enumerate(v))
            script = (f"potential {well}, at = 0; digits {digits}\n"
                      f"R = resonance({k}, hbar = {hbar}, mass = 1/2); print R.energy, R.width")
            with self.subTest(script=script):
                energy, width = self.printed(script)
                mpmath.mp.dps = 35 + max(0, int(-mpmath.log10(mpf(width))))
                unit = hbar.denominator ** 2
                u = [mpf(c.numerator) * unit / c.denominator for c in v]
                true = shoot(u, mpmath.mpc(energy, -mpf(width) / 2) * unit) / unit
                self.assert_rounded(energy, true.real, digits)
                self.assert_rounded(width, -2 * true.imag, digits)

    def test_potentials_in_other_coordinates(self):
        """Weyl's ordering respects linear maps that keep areas, and p -> p + a q^2."""
        mpmath.mp.dps = 60
        for round_ in range(3 * SCALE):
            rng = random.Random(f"{SEED} coordinates {round_}")
            a, b = small(rng), small(rng)
            x, y = rng.choice([("p", f"(-q + {a}*p)"), ("q", f"(p + {a}*q + {b}*q^2)"),
                               (f"(q + {a}*p)", f"(p + {b}*(q + {a}*p))")])
            well = f"X^2 + {6 * small(rng)}*X^3 + {rng.choice(['1', '3', 'pi'])}*X^4"
            digits = rng.choice([8, 30])
            call = (f"eigenvalue({rng.randint(0, 12)}, "
                    f"{rng.choice(['hbar = ', ''])}1/{rng.choice([1, 4, 20])})")
            script = (f"hamiltonian {y}^2/2 + {well.replace('X', x)}, at = [0, 0]\n"
                      f"digits {digits}; print {call}\n"
                      f"potential {well.replace('X', 'q')}, at = 0; digits 45; print {call}")
            with self.subTest(script=script):
                ours, true = self.printed(script)
                self.assert_rounded(ours, mpf(true), digits)


if __name__ == "__main__":
    unittest.main()

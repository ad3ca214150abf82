"""eigenvalue on seeded families of potentials whose levels are known in closed form.

Each family gives a declaration, the options, and some levels by index, where None stands for one
that is not bound. Every digit shown must be right. PEND_TEST_SCALE multiplies the cases, and
PEND_TEST_SEED picks others.
"""

import os
import random
import unittest
from fractions import Fraction

import mpmath
from mpmath import mpf, sqrt

from programs import SCALE, run

mpmath.mp.dps = 90
SEED = os.environ.get("PEND_TEST_SEED", "0")
UNIT = "mass = 1/2"  # -y'' + V y = E y


def real(x):
    return mpf(x.numerator) / x.denominator


def spread(rng, least, most):
    """A decimal of three digits, even in its logarithm, as a fraction."""
    return Fraction(f"{least * (most / least) ** rng.random():.2e}")


def moved(rng):
    return f"(q - {Fraction(rng.randint(-40, 40), 7)})"


def around_the_top(rng, count, level):
    """The last bound level, the first that is not, and one more."""
    return {k: level(k) if k < count else None
            for k in sorted({rng.randrange(count), count - 1, count})}


def depth(rng):
    """Often just above an integer, so that the last level is very weakly bound."""
    return rng.randint(1, 25) + (spread(rng, 1e-12, 1) if rng.random() < 0.6 else Fraction(0))


def morse(rng):
    s, a, x = depth(rng), spread(rng, 0.05, 20), f"(q - {Fraction(rng.randint(-9, 9), 7)})"
    d = (a * (s + Fraction(1, 2))) ** 2
    return (f"{d}*(exp(-2*{a}*{x}) - 2*exp(-{a}*{x}))", UNIT,
            around_the_top(rng, -int(-s // 1), lambda k: -real(a * (s - k)) ** 2))


def poschl_teller(rng):
    s, a, c = depth(rng), spread(rng, 1e-3, 1e3), Fraction(rng.randint(-40, 40), 7)
    x = f"(q - {c})"
    well = rng.choice([f"-1/cosh({a}*{x})^2", f"tanh({a}*{x})^2 - 1"])
    return (f"{a * a * s * (s + 1)}*({well}), at = {c}", UNIT,
            around_the_top(rng, -int(-s // 1), lambda k: -real(a * (s - k)) ** 2))


def rosen_morse(rng):
    """A well on a step, so that its two sides have different limits."""
    s, b = rng.randint(3, 20) + spread(rng, 0.01, 1), spread(rng, 0.01, 4)
    count = int(mpmath.ceil(real(s) - sqrt(real(b))))
    return (f"-{s * (s + 1)}/cosh(q)^2 + {2 * b}*tanh(q)", UNIT,
            around_the_top(rng, count, lambda k: -real((s - k) ** 2 + b * b / (s - k) ** 2)))


def kratzer(rng):
    c, z, x, k = spread(rng, 0.01, 1e4), spread(rng, 0.01, 100), moved(rng), rng.randint(0, 40)
    return (f"{c}/{x}^2 - {z}/{x}", UNIT,
            {k: -real(z) ** 2 / (2 * k + 1 + sqrt(1 + 4 * real(c))) ** 2})


def hulthen(rng):
    """With a barrier that is solvable too, on a half-line."""
    j, z = rng.randint(1, 4), spread(rng, 40, 900)
    count = int(mpmath.ceil(sqrt(real(z)))) - j - 1
    return (f"{j * (j + 1)}*exp(q)/(exp(q) - 1)^2 - {z}/(exp(q) - 1), near = 1/10", UNIT,
            around_the_top(rng, count, lambda k: -real(z / (k + j + 1) - k - j - 1) ** 2 / 4))


def centrifugal(rng):
    c, w, k = spread(rng, 1e-3, 1e6), spread(rng, 0.01, 100), rng.randint(0, 60)
    hbar, mass = spread(rng, 0.1, 10), spread(rng, 0.1, 10)
    kinetic = real(hbar * hbar / (2 * mass))
    return (f"{w * w}*q^2 + {c}/q^2, near = 1", f"hbar = {hbar}, mass = {mass}",
            {k: real(w) * sqrt(kinetic) * (4 * k + 2 + sqrt(1 + 4 * real(c) / kinetic))})


def two_walls(rng):
    a, b, k = 1 + spread(rng, 0.1, 30), 1 + spread(rng, 0.1, 30), rng.randint(0, 30)
    return (f"{a * (a - 1)}/sin(q)^2 + {b * (b - 1)}/cos(q)^2, near = 3/4", UNIT,
            {k: real(a + b + 2 * k) ** 2})


def kink(rng):
    a, k = spread(rng, 1e-6, 1e6), rng.randint(0, 60)
    zero = mpmath.airyaizero(k // 2 + 1, derivative=1 - k % 2)
    return f"{a}*abs{moved(rng)}", UNIT, {k: -zero * mpmath.cbrt(real(a)) ** 2}


def double_oscillator(rng):
    """A kink between two wells, and pairs of levels that are as close as 1e-25."""
    a, k = spread(rng, 3.5, 8), rng.randint(0, 1)
    z = -sqrt(2) * real(a)
    ends = (lambda n: z / 2 * mpmath.pcfd(n, z) - mpmath.pcfd(n + 1, z),
            lambda n: mpmath.pcfd(n, z))
    return (f"(abs(q - 1/3) - {a})^2, near = 9", UNIT,
            {2 * k + odd: 1 + 2 * mpmath.findroot(end, (k - mpf(1e-3), k + mpf(1e-3)), verify=False)
             for odd, end in enumerate(ends)})


def hidden_well(rng):
    """A very narrow well far from the declared one, with levels among and below its own."""
    s, t = rng.randint(2, 6), spread(rng, 1e-5, 2)
    a, far = spread(rng, 30, 3e3), rng.randint(60, 900)
    levels = sorted([-real(a * (t - k)) ** 2 for k in range(-int(-t // 1))]
                    + [-mpf(s - k) ** 2 for k in range(s)])
    if real(a * t) * far < 60:  # its state reaches the other well
        return hidden_well(rng)
    narrow = f"{a * a * t * (t + 1)}/cosh({a}*(q - {far}))^2"
    return (f"-{s * (s + 1)}/cosh(q)^2 - {narrow}, near = 0", UNIT,
            {k: levels[k] for k in {0, rng.randrange(len(levels))}
             if sqrt(-levels[k]) * far > 50})


def narrow_dent(rng):
    """W^2 - W' has the ground state exp(-integral of W), at 0. Here W has a sharp step."""
    rise, a, c = spread(rng, 0.01, 3), spread(rng, 10, 1e6), Fraction(rng.randint(-30, 30), 11)
    x = f"({a}*(q - {c}))"
    return f"(q + {rise}*atan{x})^2 - {rise * a}/(1 + {x}^2), near = {c}", UNIT, {0: mpf(1)}


def narrow_comb(rng):
    """The same for a periodic W, with the least period 2 pi/m."""
    m, gap, rise = rng.randint(1, 5), spread(rng, 1e-9, 0.1), spread(rng, 0.1, 2)
    below = f"({1 + gap} - cos({m}*q))"
    top = f"{rise * rise}*sin({m}*q)^2 - {rise * m}*({1 + gap}*cos({m}*q) - 1)"
    return f"3 + ({top})/{below}^2, near = 0", UNIT, {0: mpf(3)}


def transmon(rng):
    """By Sturm's count for the tridiagonal matrix in the basis of charges."""
    ej, x, k = spread(rng, 0.01, 300), Fraction(rng.randint(-20, 20), 20), rng.randint(0, 9)
    diagonal = [real(n + x) ** 2 for n in range(-70, 71)]
    low, high, square = -real(ej), real(ej) + 100, real(ej) ** 2 / 4
    for _ in range(200):
        middle, pivot, count = low + (high - low) / mpmath.e * 1.3, mpmath.inf, 0
        for entry in diagonal:
            pivot = entry - middle - square / pivot
            count += pivot < 0
        low, high = (low, middle) if count > k else (middle, high)
    well = rng.choice(["cos(q)", "cos(q - 1)", "(2*cos(q/2)^2 - 1)", "(4*cos(q/3)^3 - 3*cos(q/3))"])
    return f"-{ej}*{well}", f"{UNIT}, bloch = {x}", {k: low}


FAMILIES = [morse, poschl_teller, rosen_morse, kratzer, hulthen, centrifugal, two_walls, kink,
            double_oscillator, hidden_well, narrow_dent, narrow_comb, transmon]


class KnownLevels(unittest.TestCase):
    def expect(self, declaration, options, levels, digits):
        script = f"potential {declaration}; digits {digits}\n" + "\n".join(
            f"print eigenvalue({k}, {options})" for k in levels)
        with self.subTest(script=script):
            done = run(script, "--quiet")
            bound = [level for level in levels.values() if level is not None]
            self.assertEqual(len(done.stdout.split()), len(bound), done.stderr)
            for text, level in zip(done.stdout.split(), bound):
                unit = mpf(10) ** (mpmath.floor(mpmath.log10(abs(level))) + 1 - digits)
                self.assertLess(abs(mpf(text) - level), 0.501 * unit)
            if len(bound) < len(levels):
                self.assertIn(f"has {max(levels)} bound level", done.stderr)
            else:
                self.assertEqual(done.stderr, "")

    def test_families(self):
        for family in FAMILIES:
            for round_ in range(SCALE):
                rng = random.Random(f"{SEED} {family.__name__} {round_}")
                self.expect(*family(rng), rng.choice([8, 16, 30]))


if __name__ == "__main__":
    unittest.main()

"""The special functions and `root` on seeded cases, against mpmath; and the advice of `series`."""

import random
import re
import unittest
from fractions import Fraction as F

import programs
from programs import SCALE

try:
    import mpmath
    from mpmath import mp, mpf
except ImportError:
    mpmath = None


def run(script):
    return programs.run("symbol x\n" + script)


def pend(script):
    done = run(script)
    assert done.returncode == 0, done.stderr
    return done.stdout.splitlines()


def jacobi(name):
    return lambda u, m: mpmath.re(mpmath.ellipfun(name, u, m=m))


def jacobi_epsilon(u, m):
    """From the amplitude, which is found from sn and cn and the count of half periods."""
    if m > 1:
        return (1 - m) * u + mpmath.sqrt(m) * jacobi_epsilon(u * mpmath.sqrt(m), 1 / m)
    turns = mpmath.nint(u / (2 * mpmath.ellipk(m))) if m < 1 else 0
    return mpmath.ellipe(turns * mp.pi + mpmath.asin((-1) ** turns * jacobi("sn")(u, m)), m)


def outside(text, x=None):
    """The value in mpmath of a formula of pend's."""
    names = dict(vars(mpmath), x=x, q=x, jacobi_epsilon=jacobi_epsilon,
                 **{name: jacobi(name) for name in ("sn", "cn", "dn")})
    return eval(re.sub(r"\b\d+\b", r"mpf(\g<0>)", text).replace("^", "**"), names)


def number(rng, most):
    return F(rng.randint(-1000 * most, 1000 * most), rng.choice([997, 1000, 1024]))


def below(rng, top):
    """Near to it or far, and not always a fraction."""
    gap = rng.choice([abs(number(rng, 2)) + F(1, 999), F(1, 10 ** rng.randint(2, 25)),
                      F(10 ** rng.randint(1, 12), 7)])
    return f"{top} - {gap}" + rng.choice(["", "", "*log(3)"])


def call(rng):
    x = str(number(rng, rng.choice([1, 2, 40]))) + rng.choice(["", "", "*exp(1)"])
    small = F(rng.randint(1, 1500), 1000)
    m, c, limit = below(rng, 1), below(rng, 1), f"1/sin({small})^2"
    any_m = rng.choice([m, f"2 - ({m})"])
    return rng.choice([
        f"ellipk({m})", f"ellipe({m})", f"ellippi({c}, {m})",
        f"ellipf({x}, {m})", f"ellipe({x}, {m})", f"ellippi({c}, {x}, {m})",
        f"ellipf({small}, {below(rng, limit)})", f"ellipe(-{small}, {below(rng, limit)})",
        f"ellippi({below(rng, limit)}, {small}, {below(rng, limit)})",
        f"{rng.choice(['sn', 'cn', 'dn', 'jacobi_epsilon'])}({x}, {any_m})",
        f"gamma({x} + 1/7)", f"polygamma({rng.randint(0, 9)}, {x} + 1/7)",
        f"asinh({x})", f"acosh(2 - ({m}))", f"atanh(sin({x}))"])


def varying_call(rng):
    """Each argument starts at an ordinary or a singular point, and may stand still."""
    def line(*starts):
        return rng.choice(starts) + rng.choice(["", " + x", " - x/2 + x^2", " + x^2", " + sin(x)"])

    c, m = line("0", "1/3", "-2"), line("0", "1/3", "-3/2")
    return rng.choice([
        f"ellipk({m})", f"ellipe({m})", f"ellippi({c}, {m})",
        f"ellip{rng.choice('fe')}({line('0', '1', '-5', 'pi/2')}, {m})",
        f"ellip{rng.choice('fe')}({line('0', '1/2')}, {line('1', '2')})",
        f"ellippi({c}, {line('0', '1', '4')}, {m})",
        f"ellippi({line('1', '2')}, {line('0', '1/2')}, {line('1', '2', '0')})",
        f"{rng.choice(['sn', 'cn', 'dn', 'jacobi_epsilon'])}({line('0', '1', '-7/2')}, "
        f"{line('0', '1/2', '1', '3', '-2')})",
        f"gamma({line('1', '1/3', '-5/2')})", f"x^2*gamma({rng.choice(['0', '-3'])} + x + x^2)",
        f"polygamma(2, {line('1', '-1/3')})", f"x^2*polygamma(1, x - {rng.randint(0, 2)})",
        f"asinh({m})", f"acosh({line('2')})", f"atanh({line('0', '1/2')})"])


@unittest.skipUnless(mpmath, "needs mpmath")
class AgainstMpmath(unittest.TestCase):
    def assert_digits(self, got, expected, digits, what):
        self.assertLess(abs(mpf(got) - expected), abs(expected) * mpf(10) ** (1 - digits), what)

    def test_numbers_have_every_digit_right(self):
        rng = random.Random(1)
        for digits, count in [(8, 40), (30, 80), (150, 15)]:
            calls = [call(rng) for _ in range(count * SCALE)]
            lines = pend(f"digits {digits}\n" + "\n".join(f"print num({c})" for c in calls))
            self.assertEqual(len(lines), len(calls))
            with mp.workdps(digits + 80):
                for text, line in zip(calls, lines):
                    self.assert_digits(line, outside(text), digits, text)

    def test_thousands_of_digits(self):
        calls = ["gamma(1/4)", "gamma(-37/3)", "gamma(100*pi)", "ellipe(1/3)", "ellipf(2, -3)"]
        lines = pend("digits 1500\n" + "\n".join(f"print {c}" for c in calls))
        with mp.workdps(1530):
            for text, line in zip(calls, lines, strict=True):
                self.assert_digits(line, outside(text), 1500, text)

    def test_series_and_derivatives_agree_with_values_nearby(self):
        rng = random.Random(2)
        for _ in range(40 * SCALE):
            text = varying_call(rng)
            value, slope = pend(f"digits 50; h = 1e-6; print num(series({text}, x, 8)(h))\n"
                                f"print num(subs(diff({text} + x, x), x, 1/100))")
            with mp.workdps(80):
                self.assertLess(abs(mpf(value) - outside(text, mpf("1e-6"))), 1e-41, text)
                ends = [outside(f"{text} + x", mpf(1) / 100 + k * mpf("1e-20")) for k in (-1, 1)]
                self.assert_digits(slope, (ends[1] - ends[0]) / mpf("2e-20"), 30, text)

    def test_series_with_a_logarithm(self):
        for text in ["ellipk(1 - x)", "ellipe(1 - 3*x^2)", "ellipk(cos(x)^2)", "x^sin(x)",
                     "atanh(x - 1)", "asinh(1 - 1/x)", "acosh(2/x)", "log(sin(x))/(1 - x)",
                     "exp(-pi*ellipk(1 - x)/ellipk(x))/x"]:
            value, = pend(f"symbol L; digits 50; h = 1e-6\n"
                          f"print subs(series({text}, x, 8, log = L), L, log(h))(h)")
            with mp.workdps(80):
                self.assert_digits(value, outside(text, mpf("1e-6")), 44, text)

    def test_periods(self):
        for text, energy in [("sn(q, 3/4)^2", "9/10"), ("1 - cn(q, -2)", "3/2"),
                             ("1 - dn(q, 3)", "1/2"), ("sn(q, q^2)^2", "1/3"),
                             ("ellipf(q, 1/2)^2", "7"), ("ellipe(q, -1)^2", "3"),
                             ("ellippi(1/2, q, q^2/9)^2", "1"), ("2/pi*ellipk(q^2) - 1", "1/2"),
                             ("q*jacobi_epsilon(q, 1/2)", "4"),
                             ("asinh(q)^2", "3"), ("atanh(q)^2", "3"),
                             ("q^2*gamma(1 + q^4)", "2"), ("q^2 + q^4*acosh(2 + q^2)", "2")]:
            end, got = pend(f"potential {text}; digits 40; print root({text} - {energy})\n"
                            f"digits 16; print period({energy}, mass = 2)")
            with mp.workdps(30):
                end, energy = mpf(end), outside(energy)
                self.assertLess(abs(outside(text, end) - energy), 1e-25, text)

                def rate(t):
                    gap = energy - outside(text, end * mpmath.sin(t))
                    return 4 * end * mpmath.cos(t) / mpmath.sqrt(gap)

                nodes = mpmath.calculus.quadrature.GaussLegendre(mp).get_nodes(0, mp.pi / 2, 5, 100)
                self.assert_digits(got, sum(w * rate(t) for t, w in nodes), 15, text)

    def test_root_is_the_nearest(self):
        rng = random.Random(3)
        for _ in range(15 * SCALE):
            c = [rng.randint(1, 9)] + [rng.randint(-30, 30) for _ in range(rng.choice([3, 5, 7]))]
            p = " + ".join(f"({a})*x^{k}" for k, a in enumerate(reversed(c)))
            text = rng.choice(["{}", "({})^2", "({})*exp(x)", "({})/(x - pi)", "asinh({})"])
            text = text.format(p)
            near = number(rng, 4)
            got, = pend(f"print num(root({text}, near = {near}))")
            with mp.workdps(50):
                zeros = [z.real for z in mpmath.polyroots(c, 500, extraprec=500)
                         if abs(z.imag) < 1e-20]
                best = min(zeros, key=lambda z: abs(z - outside(str(near))))
                self.assertLess(abs(mpf(got) - best), 1e-27, f"{text} near {near}")

    def test_real_parts_that_errors_offer(self):
        for text, values in [("ellipk(3)", "m = 3"), ("ellipe(3)", "m = 3"),
                             ("ellippi(3, 1/2)", "c = 3; m = 1/2")]:
            advice = re.search(r"; its [a-z ]+ is (.*)", run(f"print {text}").stderr).group(1)
            got, = pend(f"{values}; print {advice}")
            self.assert_digits(got, outside(text).real, 12, text)


class Advice(unittest.TestCase):
    def test_series_names_a_command_that_works(self):
        for text, word in [("sqrt(x)", "x^2"), ("sqrt(x) + x^(1/3)", "x^6"), ("sqrt(-x)", "-x^2"),
                           ("sin(x)^(3/4)", "x^4"), ("asin(1 - x)", "x^2"), ("acosh(1 + x)", "x^2"),
                           ("ellipf(pi/6 - x, 4)", "x^2"), ("log(x)", "log = L1"),
                           ("x*log(tan(x))", "log = L1"), ("sqrt(x)*log(x)", "x^2), x, 3, log"),
                           ("ellipk(1 - x)", "log = L1"), ("ellipe(cos(x))", "log = L1"),
                           ("atanh(1 - x)", "log = L1"), ("x^x", "log = L1"),
                           ("exp(1/x)", "infinity"), ("exp(x + 1/x)", "1 + x"),
                           ("ellippi(1/2, 1 - x)", "1 + x"), ("ellipf(2, 1 - x)", "1 + x")]:
            error = run(f"L = 5; print series({text}, x, 3)").stderr
            self.assertIn(word, error, text)
            done = run("L = 5; " + re.search(r"as in `(.*)`", error).group(1))
            self.assertEqual(done.returncode, 0, done.stderr)
            self.assertIn("O(x^4)", done.stdout)

    def test_a_function_of_a_series_names_one_too(self):
        for text in ["sqrt(x + O(x^4))", "sqrt(x^4 - x^3 + O(x^6))", "log(2*x + x^2 + O(x^4))",
                     "log(1 - 1/x + O(x))"]:
            advice = re.search("`(.*)`", run(f"print {text}").stderr).group(1)
            self.assertIn("O(x", pend(f"print {advice}")[0])


if __name__ == "__main__":
    unittest.main()

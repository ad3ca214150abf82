"""The minimum that `potential` finds in seeded families of wells, against mpmath, which is told the
range and the scale to search. What the note claims must be true too."""

import math
import random
import re
import unittest
from fractions import Fraction as F

from programs import SCALE, run

try:
    import mpmath
    from mpmath import mp, mpf
except ImportError:
    mpmath = None

DIGITS = 25

# In x, with the range that holds every minimum. The letters A to D are from 1/2 to 3, and S and T
# from -1 to 1.
FAMILIES = [
    ("x^4 + S*x^3 - A*x^2 + T*x", -6, 6),
    ("x^6 - A*x^4 + S*x^3 + B*x^2/2 + T*x/5", -6, 6),
    ("x^3 - A*x + S*x^2", -9, 9),
    ("A/x^12 - B/x^6 + S/x^3/9 + x^2/40 + log(x)/1000", 0.3, 20),
    ("A*exp(-2*x) - B*exp(-C*x/2)", -30, 30),
    ("A*x^2/20 - B*cos(x + 3*S)", -80, 80),
    ("-A*exp(-(x - 4*S)^2) - B*exp(-C*(x - 4*T)^2)", -6, 6),
    ("A*x - B*log(x) + S*sin(2*x)/x^(1/2)/9", 0.02, 30),
    ("A/sqrt(4 - x^2) + S*x + T*x^3/3", -1.999, 1.999),
    ("-A/cosh(x - S)^2 + T*tanh(x)/4", -9, 9),
    ("A*x*log(x) + S*x + atan(B*x)/4", 0.003, 30),
    ("(x^4 + S*x + T)/(A + x^2) + B/(1 + 9*(x - T)^2)", -9, 9),
    ("cosh(x/2) + A*sin(B*x + S)", -12, 12),
    ("A*exp(x) + B*exp(-C*x) + D*cos(3*x)", -7, 7),
]


def function(text, library):
    code = compile(re.sub(r"\b(\d+)\b", r"number(\1)", text).replace("^", "**"), "well", "eval")
    scope = {**vars(library), "number": float if library is math else mpf}
    return lambda x: eval(code, scope, {"x": x})


def minima(text, low, high):
    """Each as (value, place, curvature), the lowest first."""
    rough, exact = function(text, math), function(text, mpmath)
    grid = [low + (high - low) * i / 6000 for i in range(6001)]
    values = [rough(x) for x in grid]
    found = []
    for i in range(1, len(grid) - 1):
        if values[i - 1] > values[i] <= values[i + 1]:
            x = mpmath.findroot(lambda y: mpmath.diff(exact, y), (grid[i - 1], grid[i + 1]),
                                solver="anderson", verify=False)
            found.append((exact(x), x, mpmath.diff(exact, x, 2)))
    return sorted(found)


@unittest.skipUnless(mpmath, "needs mpmath")
class Seeded(unittest.TestCase):
    def setUp(self):
        self.random = random.Random(f"{self.id()} {SCALE}")
        self.addCleanup(setattr, mp, "dps", mp.dps)
        mp.dps = 2 * DIGITS

    def fill(self, text):
        for letter in "ABCD":
            text = text.replace(letter, f"({self.random.randint(50, 300)}/101)")
        for letter in "ST":
            text = text.replace(letter, f"({self.random.randint(-100, 100) or 1}/103)")
        return text

    def check(self, text, low, high, shift=0, power=0, near=None):
        """pend sees the well at x = (q - shift)/10^power."""
        found = minima(text, low, high)
        script = "potential " + re.sub(r"\bx\b", f"((q - {shift})/10^({power}))", text)
        if near is not None:
            script += f", near = {shift} + {near}*10^({power})"
        done = run(f"digits {DIGITS}; {script}; print num(minimum.at - {shift}), "
                   "num(minimum.value), num(minimum.curvature)")
        with self.subTest(script=script, said=done.stderr):
            if not found:
                self.assertIn("no minimum", done.stderr)
                return
            value, x, curvature = min(found, key=lambda m: 0 if near is None else abs(m[1] - near))
            self.assertEqual(done.returncode, 0)
            self.assertNotIn("warning", done.stderr)
            unit = mpf(10) ** power
            for shown, truth in zip(done.stdout.split(), (x * unit, value, curvature / unit**2)):
                self.assertLess(abs(mpf(shown) / truth - 1), mpf(10) ** (1 - DIGITS))
            count = re.search(r"est of (\d+)", done.stderr)
            if count or "no other" in done.stderr:
                self.assertEqual(len(found), int(count[1]) if count else 1)
            else:
                self.assertGreater(len(found), 1)

    def test_the_lowest(self):
        for text, low, high in FAMILIES * SCALE:
            self.check(self.fill(text), low, high)

    def test_the_nearest(self):
        for text, low, high in FAMILIES * SCALE:
            near = F(self.random.randint(int(low * 50), int(high * 50)), 100)
            self.check(self.fill(text), low, high, near=near)

    def test_far_from_0_on_any_scale(self):
        for text, low, high in FAMILIES * SCALE:
            power = self.random.randint(-25, 25)
            shift = self.random.choice([0, 1, 1]) * self.random.randint(-10**6, 10**6)
            self.check(self.fill(text), low, high, f"({shift}*10^({power}))", power)

    def test_a_planted_minimum_is_proved(self):
        """The first coefficient of f is 5 c^2/(24 k^3) - d/(8 k^2), from the derivatives k, c, d of
        V. It is rational in each of these, and must come as a fraction."""
        for _ in range(2 * SCALE):
            a, b = self.random.randint(1, 9), self.random.randint(10, 19)
            r = F(self.random.randint(-40, 40), 7)
            for text, start in [
                (f"{a}*exp(-3*(x - {r})) - {b}*exp(-2*(x - {r}))", r + math.log(1.5 * a / b)),
                (f"-cos({a}*x + {r}) - {a}*{b * b - a * a}/{a * a + b * b}*x", None),
                (f"cosh(x + {r}) - {b * b - a * a}/{2 * a * b}*x", math.log(b / a) - r),
                (f"{a}/(x - {r})^8 - {b}/(x - {r})^4", r + (2 * a / b) ** 0.25),
                (f"(x^2 - {b})^2*{a}", math.sqrt(b)),
                (f"{a}*sqrt(1 + x^2) - {a}*{2 * a * b}/{a * a + b * b}*x",
                 2 * a * b / (b * b - a * a)),
            ]:
                if start is None:
                    start = (math.asin((b * b - a * a) / (a * a + b * b)) - r) / a
                v = function(text, mpmath)
                x = mpmath.findroot(lambda y: mpmath.diff(v, y), (start - 1e-6, start + 1e-6))
                k, c, d = (mpmath.diff(v, x, j) for j in (2, 3, 4))
                script = "potential " + re.sub(r"\bx\b", "q", text) + "; print f[1]"
                done = run(script)
                with self.subTest(script=script, said=done.stderr):
                    self.assertRegex(done.stdout, r"^-?\d+(/\d+)?$")
                    shown = F(done.stdout)
                    self.assertLess(abs(mpf(shown.numerator) / shown.denominator
                                        - 5 * c * c / (24 * k**3) + d / (8 * k * k)),
                                    mpf(10) ** -DIGITS * (1 + abs(shown)))


class Remedies(unittest.TestCase):
    """Each follows the advice of an error, as it is worded."""

    def refusal(self, script, cause):
        done = run(script)
        self.assertEqual(done.returncode, 1, script)
        self.assertIn(cause, done.stderr)
        return done.stderr.splitlines()[0]

    def follow(self, script):
        done = run(script)
        self.assertEqual(done.returncode, 0, f"{script}: {done.stderr}")
        return done.stdout

    def test_a_term_to_add(self):
        for text in ["q^3 + q", "-1/q", "sqrt(q)", "exp(q)", "-q - cos(q)", "q^3", "q", "atan(q)",
                     "abs(q - 1) + abs(q - 3)", "tanh(q - 900) - tanh(q - 100)"]:
            said = self.refusal(f"potential {text}", "minimum")
            term = re.search(r"such as (\+ .*?)( it would have one|$)", said)[1]
            self.follow(f"potential {text} {term}; print minimum.at")

    def test_the_wrong_sign(self):
        for text in ["-q^2", "1/cosh(q - 3)^2", "log(q) - q"]:
            self.refusal(f"potential {text}", "check its sign")
            self.follow(f"potential -({text}); derive f")

    def test_near_in_place_of_at(self):
        for text, at, cause in [
            ("1/q^12 - 1/q^6", "1.1225", "slope is not zero"),
            ("1/q^12 - 1/q^6", "0", "pole"),
            ("q^4 - q^2", "0", "maximum"),
            ("q^4 - q^3", "0", "falls on one side"),
            ("abs(q) + 2*q + q^2", "0", "slope"),
            ("q - log(q)", "-1", "not real"),
            ("q - 2*sqrt(q)", "0", "one side"),
            ("-3/5*q - cos(q)", "6.9", "slope is not zero"),
        ]:
            said = self.refusal(f"potential {text}, at = {at}", cause)
            promised = re.search(r"near in place of at, to take the minimum at q = (\S+)", said)
            place = self.follow(f"potential {text}, near = {at}; print num(minimum.at)")
            self.assertAlmostEqual(float(place) / float(promised[1]), 1, places=5)
        self.refusal("symbol a, r; potential a*(q - r)^2, at = 2*r", "write near in place of at")
        place = self.follow("symbol a, r; potential a*(q - r)^2, near = 2*r; minimum.at")
        self.assertEqual(place, "r\n")

    def test_endless_wells(self):
        said = self.refusal("potential q*cos(q)", "many minima")
        self.follow("potential q*cos(q), " + re.search(r"near = \S+", said)[0])

    def test_a_symbol_for_the_place(self):
        for text in ["a/q^12 - c/q^6", "q^4 + c*q", "a*q^2 + c*q^3 + q"]:
            said = self.refusal(f"symbol a, c; potential {text}", "new symbol r")
            value, name, option = re.search(r"write (\(.*\)) for (\w), and add (.*)", said).groups()
            tuned = text.replace(name, value)
            self.follow(f"symbol a, c, r; potential {tuned}, {option}; derive f")

    def test_several_wells_with_symbols(self):
        text = "symbol a; potential 3*q^4 - 4*a*q^3 - 12*a^2*q^2"
        said = self.refusal(text, "several minima")
        self.follow(f"{text}, {re.search(r'at = .*', said)[0]}; derive f")

    def test_the_note_leads_to_the_other_well(self):
        for text in ["q^4 - q^2 + q/10", "(q^2 - 2)^2", "(q - 1e9)^2/50 - cos(q)"]:
            done = run(f"potential {text}; print minimum.at")
            option = re.search(r"near = \S+", done.stderr)[0]
            self.assertNotEqual(self.follow(f"potential {text}, {option}; print minimum.at"),
                                done.stdout)

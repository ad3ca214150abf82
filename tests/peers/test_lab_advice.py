"""Every option that an error of `load` advises reads a simulated file for which it is the answer.

The errors are found in the sources, so a new one that names an option needs a case here.
"""

import math
import re
import unittest
from pathlib import Path

from test_lab_choices import frames, lengths, noise, point
from test_lab_files import (
    LINES,
    ORDINARY,
    OTHER,
    RATE,
    SWING,
    T0,
    bob,
    counts,
    deg,
    peaks,
    periods,
    run,
    swing,
    table,
)
from test_lab_workbooks import archive

SOURCES = Path(__file__).resolve().parents[2] / "lib" / "recording"
OPTIONS = (
    "time angle x y velocity amplitude period alpha lengths unit counts_per_turn time_unit rate "
    "swings length backwards sheet"
).split()


def columns(header, *cells, rows=SWING):
    return table(header, lambda *s: ",".join(f"{cell(*s):.5f}" for cell in cells), rows)


def time(t, a, w):
    return t


def angle(t, a, w):
    return a


def spin(t, a, w):
    return w


def x(t, a, w):
    return bob(a)[0]


def y(t, a, w):
    return bob(a)[1]


def other(t, a, w):
    return OTHER[round(t * RATE)]


def hiss(t, a, w):
    return noise(1)


def alpha(a):
    return math.sin(math.radians(a) / 2) ** 2


BACKWARDS = "".join(LINES[:200] + LINES[150:])
TWO_RUNS = "".join(f"{t:.2f},{a:.4f},{b[1]:.4f}\n" for (t, a, _), b in zip(SWING, OTHER))
SHEETS = archive({"a.csv": columns("", time, angle), "b.csv": columns("", time, angle, rows=OTHER)})
FLAT = columns(
    "t,x,y\n",
    time,
    x,
    lambda *s: y(*s) + 0.004 * math.cos(10 * math.pi * s[0]),
    rows=swing(0.19)[:180:5],
)
FEW = "0.1 0.9006\n0.3 0.9051\n0.5 0.9143\n"
VOLTS = "t (s),U (V),W (V)\n"

# a file, or a file with the options so far; then the options that its error advises
CASES = [
    (BACKWARDS, 'backwards = "drop"', 'backwards = "split"'),
    (ORDINARY["newest first"][0], 'backwards = "sort"'),
    (frames(1, "t angle\n"), "rate = 50"),
    (
        table(
            "t,angle\n",
            lambda t, a, w: f"{t * 1000:.0f},{a:.4f}",
            [(t + k / 1000, a + w * k / 1000, w) for t, a, w in SWING[:300] for k in range(20)],
        ),
        'time_unit = "ms"',
    ),
    (frames(500), "rate = 50"),
    (table("", lambda t, a, w: f"{t / 60:.7f},{a:.4f}"), 'time_unit = "min"'),
    (columns("", angle), "rate = 50"),
    (columns("U (V),angle\n", time, angle), "time = 1"),
    (table("t,angle\n", lambda t, a, w: f"{t:.2f},{counts(a)}"), "counts_per_turn = 4000"),
    (table("t,angle\n", lambda t, a, w: f"{t:.2f},{deg(a):.0f}"), 'unit = "deg"'),
    (table("t,ticks\n", lambda t, a, w: f"{t:.2f},{counts(a)}"), "counts_per_turn = 4000"),
    (columns("t,x\n", time, x), "length = 0.2"),
    (columns("t,x\n", time, angle), "angle = 2"),
    (table("t,x\n", lambda t, a, w: f"{t:.2f},{counts(a)}"), "counts_per_turn = 4000"),
    (columns("t,x,U (V)\n", time, x, y), "x = 2, y = 3"),
    (columns("t,y,U (V)\n", time, y, x), "x = 3", "x = 3, length = 0.2"),
    (columns("t,y\n", time, angle), "angle = 2"),
    (columns("t,x,y,z\n", time, hiss, spin, hiss), "velocity = 3"),
    (columns("t,x,y,z\n", time, x, hiss, y), "x = 2, y = 4"),
    (columns("t,x,y\n", time, angle, hiss), "angle = 2"),
    (FLAT, "length = 0.2"),
    (columns("t,acceleration,U (V)\n", time, spin, angle), "angle = 3"),
    (columns("t,acceleration,U (V),W (V)\n", time, spin, x, y), "x = 3, y = 4"),
    (columns("", time, spin, hiss, lambda *s: 1 + noise(0.1)), "velocity = 2"),
    (columns("", time, angle, hiss, lambda *s: 1 + noise(0.1)), "angle = 2"),
    (columns("", time, x, lambda *s: y(*s) + 0.8 + noise(0.011), hiss, rows=OTHER), "x = 2, y = 3"),
    (columns(VOLTS, time, angle, hiss), "angle = 2"),
    (columns(VOLTS, time, spin, hiss), "velocity = 2"),
    (columns(VOLTS, time, x, y), "x = 2, y = 3"),
    (periods("U (V),W (V)\n", lambda a, p: f"{a},{p:.4f}"), "amplitude = 1, period = 2"),
    (periods("time,angle\n", lambda a, p: f"{a},{p:.4f}"), "amplitude = 1, period = 2"),
    (TWO_RUNS, "angle = 2", "angle = 3", "angle = [2, 3]"),
    (columns("", time, spin, lambda *s: other(*s)[2]), "velocity = 2"),
    (columns("t,roll,pitch\n", time, angle, lambda *s: other(*s)[1]), "angle = 2"),
    (table("", lambda t, a, w: f"{t:.2f},{point(a)},{point(other(t, a, w)[1])}"), "x = 2, y = 3"),
    (SHEETS, "sheet = 1", "sheet = 2", "sheet = [1, 2]"),
    (peaks(2), "swings = 1"),
    (FEW, "amplitude = 1, period = 2"),
    (periods("", lambda a, p: f"{alpha(a):.5f} {p:.5f}"), "alpha = 1, period = 2"),
    (periods("U (V),period\n", lambda a, p: f"{a},{p:.4f}"), "amplitude = 1"),
    (lengths("U (V),period\n", lambda x, p: f"{x},{p:.4f}"), "lengths = 1"),
    (periods("period\n", lambda a, p: f"{T0 + a % 7 / 2000:.4f}"), "length = 0.2"),
    ((lengths("a,U (V)\n", lambda x, p: f"{x},{p:.4f}"), "lengths = 1"), "period = 2"),
    (
        periods("angle,start time,end time,U (V)\n", lambda a, p: f"{a},{a % 7},{a % 7 + p},{p}"),
        "period = 4",
    ),
    (periods("angle,time\n", lambda a, p: f"{a},{5 * p:.3f}"), "swings = 5"),
    (periods("angle,period\n", lambda a, p: f"{a},{1000 * p:.1f}"), 'time_unit = "ms"'),
    (periods("angle,period\n", lambda a, p: f"{a},{2000 * p:.0f}"), "rate = 2000"),
    (
        periods("amplitude (cm),period\n", lambda a, p: f"{20 * math.sin(math.radians(a))},{p}"),
        "length = 20",
    ),
    (periods("amplitude (cm),period\n", lambda a, p: f"{a},{p}"), 'unit = "deg"'),
    ((ORDINARY["evemu"][0], "counts_per_turn = 4000, angle = 1"), 'angle = "y"'),
]


def advised(text):
    names = re.findall(r"\b(\w+) = ", text) + re.findall(
        r"\bor (velocity|rate|y)\b(?! alone)", text
    )
    names += ["x", "y"] * ("add x and y" in text or "or x and y" in text)
    names += ["amplitude", "period"] * ("or amplitude and period" in text)
    names += ["time_unit"] * ("or time_unit" in text)
    return {name for name in names if name in OPTIONS}


def errors_in_sources():
    """The longest fixed words of each error, and the options that it advises."""
    for path in sorted(SOURCES.glob("*.c")):
        source = re.sub(r'"\s+"', "", path.read_text(encoding="utf-8"))
        for call in re.findall(r"\bfail\w*\((?:[^;\"]|\"(?:[^\"\\]|\\.)*\")*;", source):
            texts = [text.replace('\\"', '"') for text in re.findall(r'"((?:[^"\\]|\\.)*)"', call)]
            if advised(" ".join(texts)):
                yield max(re.split(r"%[.\d]*[a-z]+", texts[0]), key=len), advised(" ".join(texts))


class Advice(unittest.TestCase):
    def follow(self, case, advice):
        """Returns the error, once it is known that the advice reads the file."""
        contents, options = case if isinstance(case, tuple) else (case, "")
        refused = run((contents, options), "")
        self.assertEqual(refused.returncode, 1, advice)
        error = refused.stderr.split("error: ")[1].splitlines()[0]
        kept = [o for o in options.split(", ") if o and o.split()[0] not in advised(advice)]
        gives_gravity = "lengths" in options + advice or ("METRES" in error and "length" in advice)
        result = "cycles()[1][2]" if gives_gravity else "fitted.T0"
        done = run((contents, ", ".join(kept + [advice])), "fit; print " + result)
        self.assertEqual(done.returncode, 0, error + "\n" + done.stderr)
        self.assertLessEqual(advised(advice), advised(error), error)
        self.assertAlmostEqual(float(done.stdout), T0, delta=0.008, msg=error)
        return error

    def test_every_advised_option_works(self):
        followed = []
        for number, (case, *advices) in enumerate(CASES):
            for advice in advices:
                with self.subTest(case=number, advice=advice):
                    followed.append((self.follow(case, advice), advised(advice)))
        errors = list(errors_in_sources())
        self.assertGreater(len(errors), 15)
        for words, options in errors:
            with self.subTest(words):
                tried = set().union(*(names for error, names in followed if words in error))
                self.assertEqual(options - tried, set())


if __name__ == "__main__":
    unittest.main()

"""pade, radius, borel and wavefunction show right digits, or warn."""

import re
import sys
import unittest
from collections import Counter
from pathlib import Path

import mpmath

from programs import run

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "bench"))
from bench_estimates import TUNING, shown, verdicts  # noqa: E402
from known_answers import is_right  # noqa: E402

QUARTIC = "potential q^2/2 + q^4"


def remarks(script):
    return run(f"symbol x; {script}").stderr


class Calibration(unittest.TestCase):
    def test_a_slice_has_no_wrong_digit_and_many_right_ones(self):
        for function, count in [("pade", 96), ("radius", 98), ("borel", 36), ("wavefunction", 40)]:
            results = list(verdicts(function, TUNING, count))
            self.assertEqual([script for script, verdict in results if verdict == "wrong"], [])
            self.assertGreater(Counter(v for _, v in results)["right"], count / 5, function)

    def test_the_judge_tells_a_wrong_digit(self):
        self.assertTrue(is_right("3.14", mpmath.pi))
        for text, answer in [("3.143", mpmath.pi), ("1", 1.2), ("3.4", mpmath.inf),
                             ("3.4", mpmath.nan), ("0", 1e-9)]:
            self.assertFalse(is_right(text, answer), text)


class Kinds(unittest.TestCase):
    def warns(self, words, *scripts):
        for script in scripts:
            self.assertRegex(remarks(script), f"warning: .*{words}", script)

    def gives(self, script, answer, digits):
        text = shown(f"symbol x; {script}")
        self.assertNotIn(text, ("warned", "refused"), script)
        self.assertTrue(is_right(text, mpmath.mpf(answer)), f"{script}: {text}")
        if mpmath.mpf(text) != answer:
            self.assertGreaterEqual(len(text.replace(".", "").lstrip("-0")), digits, script)

    def test_pade_at_a_singularity(self):
        self.warns("do not agree", "potential pendulum; order 60; pade(f, 0.999999)",
                   "potential pendulum; order 60; pade(f, 1)",
                   "pade(series(1000 + log(1 - x), x, 40), 1)",
                   "potential q^2/2 - q^3/10 - 2/5*q^4 + 3/5*q^5 + q^6/10; pade(f, 0.1)")
        self.gives("potential pendulum; order 60; pade(f, 0.9)",
                   2 * mpmath.ellipk(mpmath.mpf("0.9")) / mpmath.pi, 12)

    def test_pade_past_a_cut(self):
        self.warns("another branch", "pade(series(sqrt(1 - x + x^2), x, 40), 10)",
                   "pade(series(1/sqrt(1 - 9/5*x + x^2), x, 40), 3)",
                   "pade(series(atan(x/(1 - x)), x, 40), 5)")
        self.gives("pade(series(sqrt(1 - x + x^2), x, 40), -10)", mpmath.sqrt(111), 6)
        self.gives("pade(series(tan(x), x, 40), 5)", mpmath.tan(5), 12)

    def test_terms_that_do_not_show(self):
        self.warns("ends in zeros", "potential q^2/2 + q^10; pade(f, 1)", "pade(1 + O(x^9), 1)")
        self.warns("terms too high", f"{QUARTIC} + q^30; order 10; pade(f, 0.3)",
                   "potential q^2/2 + q^8/20 + q^12/2; order 24; pade(level(0), 0.87)")
        self.warns("no digit", "pade(1 + O(x^2), 1)",
                   f"{QUARTIC} + q^30; order 10; borel(level(0), 0.1)")
        for method, other in [("pade(f, 0.03)", "period(0.03)"),
                              ("borel(level(0), 0.005)", "eigenvalue(0, 0.005)")]:
            self.gives(f"{QUARTIC} + q^30; order 10; {method}",
                       shown(f"{QUARTIC} + q^30; {other}"), 4)

    def test_the_error_of_pade_has_the_leading_power(self):
        small, large = (float(re.search(r"estimated at (\S+)\. ", remarks(script))[1]) for script in
                        ["pade(series(log(1 + x)/x, x, 4), 10)",
                         "pade(series(x^3*log(1 + x), x, 8), 10)"])
        self.assertAlmostEqual(large / small / 1e4, 1, delta=0.1)

    def test_radius_under_a_power_or_an_exponential(self):
        self.gives("radius(series((1 - x)^(3/2), x, 14))", 1, 20)
        self.gives("radius(series(exp(x)/(10 - x), x, 70))", 10, 4)
        self.warns("no digit", "radius(series(exp(tan(x)), x, 10))",
                   "potential q^2/2 + 13/10*q^3 + 3/2*q^4; order 11; radius(f)")
        for order in (10, 14):
            said = remarks(f"radius(series(exp(x)/(10 - x), x, {order}))")
            self.assertRegex(said, "may be infinite|no digit")

    def test_a_radius_of_zero_needs_steady_growth(self):
        euler = "radius(sum([k!*x^k for k in 0..{0}]) + O(x^({0} + 1)))"
        self.warns("not certain", euler.format(10))
        self.gives(euler.format(40), 0, 1)

    def test_radius_behind_a_stronger_singularity(self):
        self.warns("no digit", "radius(series(1/(1 - x) + (1 + 9/8*x)^(13/2), x, 60))")

    def test_levels_that_are_not_bound(self):
        for well, last in [("tanh(q)^2", 1), ("(1 - exp(-q))^2", 1), ("9*tanh(q)^2", 17)]:
            for call in ("borel(level({}), 1)", "pade(level({}), 1)", "borel(level({})/eta, 1)",
                         "borel(-3/7*level({}), 1)"):
                script = f"potential {well}; order 20; {call}"
                self.assertNotIn("bound", remarks(script.format(last)), script)
                self.warns("not seem to be bound", script.format(last + 1))
        self.warns("not seem to be bound", "potential pendulum; order 20; pade(level(9), 1/5)")
        self.gives("potential tan(q)^2; order 20; borel(level(99), 1)",
                   99.5 * mpmath.sqrt(17) / 4 + (99.5**2 + 0.25) / 4, 6)

    def test_tunnelling_that_no_pole_shows(self):
        self.warns("[Tt]unnelling", "potential pendulum; order 11; borel(level(1), 0.27)",
                   "potential pendulum; order 13; borel(level(1), 0.17)")

    def test_wavefunction(self):
        self.warns("true state", f"{QUARTIC}; order 10; wavefunction(0, 0.5, 0.1)",
                   f"{QUARTIC}; order 10; wavefunction(0, 0.5, 0.001)",
                   "potential q^2 + q^10; order 2; wavefunction(0, 0.5, 0.1)",
                   "potential pendulum; order 0; wavefunction(0, 0.5, 0.1)")
        for script in (f"{QUARTIC}; order 10; digits 8; wavefunction(0, 0.5, 0.001)",
                       f"{QUARTIC}; wavefunction(0, 0.5, 0)",
                       "potential q^2; wavefunction(2, 1, 3)"):
            self.assertEqual(remarks(script), "", script)


if __name__ == "__main__":
    unittest.main()

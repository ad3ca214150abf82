"""The decay, gravity, honest coefficients and the pictures of a report, on simulated data."""

import csv
import json
import math
import os
import random
import shutil
import subprocess
import unittest
from pathlib import Path

PEND = os.environ["PEND"]


def pend(script):
    return subprocess.run([PEND, "-e", script], capture_output=True, text=True, timeout=60,
                          check=False)


def law(amplitude):
    a, b = 1, math.cos(amplitude / 2)
    for _ in range(6):
        a, b = (a + b) / 2, math.sqrt(a * b)
    return 1 / a


def write_table(heading, rows):
    Path("data.csv").write_text("\n".join([heading, *(",".join(map(str, row)) for row in rows)]))


def write_swing(envelope, seconds, excess=lambda amplitude: 0):
    """T0 is 1 s, and a period is too long by the share `excess`."""
    noise, phase, rows = random.Random(1), 0, []
    for i in range(50 * seconds):
        amplitude = envelope(i / 50)
        rows.append((i / 50, amplitude * math.cos(phase) + noise.gauss(0, 0.002)))
        phase += 2 * math.pi / 50 / law(amplitude) / (1 + excess(amplitude))
    write_table("time (s),angle (rad)", rows)


def simulate(options):
    done = pend(f'simulate to = "data.csv", {options}')
    assert done.returncode == 0, done.stderr


class FitCase(unittest.TestCase):
    def fit(self, options="", load=""):
        """The record; the report and the warnings go to self.said."""
        done = pend(f'load "data.csv"{load}; fit {options}\n'
                    'emit fitted, format = "json", to = "fit.json"')
        self.assertEqual(done.returncode, 0, done.stderr)
        self.said = done.stdout + done.stderr
        return json.loads(Path("fit.json").read_text())

    def assert_holds(self, fitted, name, truth, most_error):
        self.assertLess(fitted[name + "_error"], most_error, name)
        self.assertLess(abs(fitted[name] - truth), 4 * fitted[name + "_error"], name)

    def curves(self, picture):
        done = pend(f'load "data.csv"; fit; plot "{picture}", to = "points.csv"')
        self.assertEqual(done.returncode, 0, done.stderr)
        curves = {}
        with open("points.csv", encoding="utf-8", newline="") as file:
            for row in csv.DictReader(file):
                curves.setdefault(row["curve"], []).append(
                    [float(row[key] or 0) for key in ("x", "y", "y_error")])
        return curves


class Decay(FitCase):
    def test_viscous_decay_and_gravity(self):
        simulate("T0 = 1.5, amplitude = 0.35, damping = 0.02, friction = 0, rate = 30")
        fitted = self.fit("length = 0.559")
        self.assertAlmostEqual(fitted["tau"], 75, delta=1)
        self.assertAlmostEqual(fitted["Q"], math.pi * fitted["tau"] / fitted["T0"], places=6)
        self.assertTrue(fitted["exponential"])
        self.assert_holds(fitted, "g", 0.559 * (2 * math.pi / 1.5) ** 2, 0.001)
        self.assertNotIn("warning", self.said)
        self.assertAlmostEqual(self.fit("length = 0.559, length_error = 0.00559")["g_error"],
                               0.0981, places=4)
        staged = self.fit('method = "staged", bin = 0.002, length = 0.559')
        self.assertAlmostEqual(staged["g"], 9.81, delta=0.05)
        self.fit("length = 55.9")
        self.assertIn("in metres", self.said)

    def test_each_part_of_the_friction_comes_back(self):
        for parts in (0.03, 0, 0), (0, 0.02, 0), (0, 0, 0.06), (0.02, 0.004, 0.03):
            simulate("amplitude = 2, rate = 50, noise = 0.004, trials = 2, "
                     "damping = {}, friction = {}, drag = {}".format(*parts))
            fitted = self.fit()
            self.assertFalse(fitted["exponential"])
            self.assertIn("not exponential", self.said)
            self.assert_holds(fitted, "T0", 1, 5e-5)
            for name, part in zip(("viscous", "dry", "air"), parts):
                self.assert_holds(fitted, name, part, 0.002)

    def test_air_drag_does_not_bias_the_period(self):
        simulate("amplitude = 1.5, damping = 0.01, friction = 0, drag = 0.08, noise = 0, "
                 "jitter = 0, counts_per_turn = 0, seconds = 25")
        self.assertAlmostEqual(self.fit()["T0"], 1, delta=3e-6)

    def test_a_touch_starts_a_new_release(self):
        write_swing(lambda t: 0.4 * math.exp(-t / 50) * (1 - 0.1 * min(1, max(0, t - 30))), 60)
        self.assertAlmostEqual(self.fit()["tau"], 50, delta=1.5)

    def test_no_decay_gives_no_quality(self):
        write_swing(lambda t: 0.3, 30)
        self.assertNotIn("Q", self.fit())
        self.assertIn("does not fall", self.said)
        self.assertIn("no decay to draw", pend('load "data.csv"; fit; plot "decay"').stderr)

    def test_a_list_of_peaks(self):
        write_table("time (s),angle (rad)",
                    [(0.6 * k, (-1) ** k * 0.1 * math.exp(-0.6 * k / 40)) for k in range(60)])
        self.assertAlmostEqual(self.fit()["tau"], 40, delta=0.01)


class Honesty(FitCase):
    def test_periods_in_whole_frames_are_no_outliers(self):
        noise = random.Random(1)
        amplitudes = [1.4 / (1 + k / 95) for k in range(300)]
        rows = [(a, math.floor(12 * 2.06 * law(a) + noise.random()) / 12) for a in amplitudes]
        write_table("amplitude (rad),period (s)", [*rows, (0.5, 2.5)])
        fitted = self.fit()
        self.assertIn("left out 1 period far", self.said)
        self.assertNotIn("warning", self.said)
        self.assert_holds(fitted, "T0", 2.06, 0.004)
        self.assertAlmostEqual(fitted["c"][0], 0.25, delta=0.04)

    def test_a_coarse_clock_is_no_wrong_unit(self):
        for period, top, tick in (0.65, 30, 1 / 12), (0.92, 60, 0.1), (1.37, 30, 1 / 12):
            amplitudes = [math.radians(top * k / 15) for k in range(1, 16)]
            write_table("amplitude (rad),period (s)",
                        [(a, tick * round(period * law(a) / tick)) for a in amplitudes])
            self.fit()
            self.assertNotIn("another unit", self.said)
        write_table("amplitude (deg),period (s)",
                    [(2 * a, round(2 * law(math.radians(a)), 3)) for a in range(3, 39, 3)])
        self.fit()
        self.assertIn("twice the amplitude", self.said)

    def test_too_few_cycles_are_put_down_to_the_range(self):
        simulate("seconds = 20")
        staged = pend('load "data.csv"; fit method = "staged", alpha_max = 0.01')
        self.assertIn("has 0 from alpha_min = 0.003 to alpha_max", staged.stderr)
        write_table("length (m),angle (deg),period (s)", [(1, 9, 2), (2, 9, 2.8), (3, 9, 3.5)])
        self.assertIn("has 0 in that range", pend('load "data.csv"; fit alpha_min = 0.5').stderr)

    def test_a_narrow_range_gives_no_coefficient(self):
        for seed in range(8):
            simulate(f"T0 = 1.5, amplitude = 0.26, damping = 0.003, friction = 0, seconds = 15, "
                     f"seed = {seed}")
            for options in "", 'method = "staged", bin = 0.0001, cycles = "waveform"':
                fitted = self.fit(options)
                self.assertEqual(fitted["c"], [])
                self.assertAlmostEqual(fitted["T0"], 1.5, delta=0.001)

    def test_a_slope_that_no_pendulum_has_gives_no_coefficient(self):
        write_swing(lambda t: 0.1 * math.exp(-t / 40), 40, lambda amplitude: 3 * amplitude ** 2)
        self.assertEqual(self.fit(load=', unit = "rad"')["c"], [])
        self.assertIn("warning", self.said)

    def test_smooth_residuals_are_cut_or_warned_of(self):
        for excess in (lambda a: -0.1 * math.exp((0.03 - a) / 0.1), lambda a: 0.003 / a,
                       lambda a: 0.03 * math.exp(-((a - 0.12) / 0.03) ** 2)):
            write_swing(lambda t: 0.6 * math.exp(-0.12 * t), 25, excess)
            self.fit()
            self.assertRegex(self.said, "periods run|a trend")
        write_swing(lambda t: 0.6 * math.exp(-0.12 * t), 25)
        self.fit()
        self.assertNotRegex(self.said, "periods run|a trend")


class Lengths(FitCase):
    LENGTHS = [k / 10 for k in range(2, 12)]

    def write(self, period, swings=1):
        noise = random.Random(2)
        write_table("length (m),period (s)", [(length, swings * noise.gauss(period(length), 0.002))
                                              for length in self.LENGTHS for _ in range(3)])

    @staticmethod
    def period(length):
        return 2 * math.pi * math.sqrt(length / 9.81)

    def test_gravity_and_the_exponent(self):
        self.write(self.period)
        fitted = self.fit()
        for name, truth, most in ("g", 9.81, 0.01), ("exponent", 0.5, 0.002), ("offset", 0, 0.002):
            self.assert_holds(fitted, name, truth, most)
        self.assertNotIn("warning", self.said)
        curves = self.curves("length")
        self.assertEqual([point[0] for point in curves["means"]], self.LENGTHS)
        for length, square, error in curves["means"]:
            self.assertTrue(abs(square - self.period(length) ** 2) < 0.02 and 0 < error < 0.02)
        self.assertIn("does not apply", pend('load "data.csv"; fit degree = 2').stderr)

    def test_an_offset_of_the_lengths_is_found_and_warned_of(self):
        self.write(lambda length: self.period(length + 0.03))
        self.assert_holds(self.fit(), "offset", 0.03, 0.002)
        self.assertIn("root of the length", self.said)

    def test_the_advice_on_swings_works(self):
        for swings in 2, 3, 5, 10, 20:
            self.write(self.period, swings)
            done = pend('load "data.csv"; fit')
            self.assertEqual(done.returncode, 1)
            self.assertIn(f"with swings = {swings};", done.stderr)
            self.assert_holds(self.fit(load=f", swings = {swings}"), "g", 9.81, 0.01)
        self.write(self.period, 2)
        self.assert_holds(self.fit(load=", swings = 1"), "g", 9.81 / 4, 0.01)

    def test_amplitudes_reduce_the_periods(self):
        rows = [(length, 60 * length, self.period(length) * law(math.radians(60 * length)))
                for length in self.LENGTHS]
        write_table("length (m),amplitude (deg),period (s)", rows)
        self.assertAlmostEqual(self.fit()["g"], 9.81, places=6)

    def test_one_length_in_a_table_gives_gravity(self):
        rows = [(50, angle, self.period(0.5) * law(math.radians(angle)))
                for angle in range(10, 70, 10)]
        write_table("length (cm),amplitude (deg),period (s)", rows)
        self.assertAlmostEqual(self.fit()["g"], 9.81, places=6)

    def test_repeated_timings_of_one_pendulum_give_gravity(self):
        noise = random.Random(3)
        times = [round(noise.gauss(10 * self.period(0.5), 0.05), 2) for _ in range(10)]
        write_table("trial,length (cm),T10 (s)", [(k + 1, 50, t) for k, t in enumerate(times)])
        fitted = self.fit()
        self.assert_holds(fitted, "g", 9.81, 0.05)
        self.assertIn("a length of 0.5 m, taken as exact", self.said)
        write_table("trial,T10 (s)", [(k + 1, t) for k, t in enumerate(times)])
        for options in ", length = 0.5", ', length = 50, length_unit = "cm"':
            self.assertEqual(self.fit(load=options), fitted)
        write_table("length (m),period (s)", [(1, 2.0)] * 3)
        self.assertIn("3 periods, at a length of 1 m", pend('load "data.csv"').stdout)
        self.assertIn("error of g is unknown", pend('load "data.csv"; fit').stderr)

    def test_trials_beside_an_unknown_heading(self):
        write_table("distance,trial1,trial2",
                    [(x, self.period(x) - 0.01, self.period(x) + 0.01) for x in self.LENGTHS])
        self.assertAlmostEqual(self.fit()["g"], 9.81, delta=0.001)

    def test_a_heading_that_names_a_pendulum_heads_no_lengths(self):
        write_table("L1=56cm,five periods,mean for L2",
                    [(a, 7.5 * law(math.radians(a)), 1.1 * law(math.radians(a)))
                     for a in range(5, 65, 5)])
        self.assertIn("add amplitude = COLUMN", pend('load "data.csv"').stderr)
        self.assertAlmostEqual(self.fit(load=", amplitude = 1")["T0"], 1.5, places=6)

    def test_close_lengths_give_no_exponent(self):
        write_table("length (m),period (s)",
                    [(1, 2.02), (1.01, 1.97), (1.02, 2.06), (1.03, 2.0), (1.04, 2.05)])
        self.assertEqual(set(self.fit()), {"g", "g_error", "points", "scatter"})


class Pictures(FitCase):
    def test_period_against_amplitude(self):
        for seconds, name in (40, "measured"), (130, "means"):
            simulate(f"amplitude = 1, damping = 0.01, friction = 0, rate = 30, seconds = {seconds}")
            curves = self.curves("amplitude")
            self.assertTrue(54 < max(point[0] for point in curves[name]) < 57.3)
            for degrees, period, error in curves[name]:
                self.assertTrue(abs(period - law(math.radians(degrees))) < 5 * error < 0.01)
            for degrees, period, _ in next(curves[key] for key in curves if "T₀ =" in key):
                self.assertAlmostEqual(period, law(math.radians(degrees)), delta=1e-4)

    def test_the_decay_with_its_envelopes(self):
        simulate("drag = 0.05, seconds = 30")
        measured, exponential, friction = self.curves("decay").values()
        misses = [max(abs(x[1] - y[1]) for x, y in zip(measured, curve, strict=True))
                  for curve in (exponential, friction)]
        self.assertTrue(misses[0] > 1 and misses[1] < 0.1, misses)

    @unittest.skipUnless(shutil.which("gnuplot"), "gnuplot is absent")
    def test_titles_say_simulated_and_name_no_file(self):
        simulate("seconds = 20")
        for picture in "recording", "fit", "amplitude", "decay":
            pend(f'load "data.csv"; fit; plot "{picture}", to = "{picture}.svg"')
            svg = Path(f"{picture}.svg").read_text(encoding="utf-8")
            self.assertIn("(simulated)", svg)
            self.assertNotIn("data.csv", svg)


if __name__ == "__main__":
    unittest.main()

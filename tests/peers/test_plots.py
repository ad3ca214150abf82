"""plot, through the real gnuplot and without it."""

import csv
import math
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

needs_gnuplot = unittest.skipUnless(shutil.which("gnuplot"), "gnuplot is absent")


def quoted(text):
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'


class Plots(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def pend(self, script, status=0, **environment):
        done = subprocess.run([os.environ["PEND"], "-e", script], cwd=self.folder, timeout=120,
                              capture_output=True, encoding="utf-8", check=False,
                              env=os.environ | environment)
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def curves(self, script):
        self.pend(f'{script}, to = "points.csv"')
        found = {}
        with open(self.folder / "points.csv", encoding="utf-8", newline="") as file:
            for row in csv.DictReader(file):
                found.setdefault(row["curve"], []).append((float(row["x"]), float(row["y"] or 0)))
        return found

    def svg_texts(self, name):
        root = ElementTree.parse(self.folder / name).getroot()
        return ["".join(e.itertext()).strip() for e in root.iter("{http://www.w3.org/2000/svg}text")]

    def test_each_kind_of_value_gives_its_own_points(self):
        curves = self.curves("symbol x; g(y) = 2*y; data = [[0, 5], [1, 7]]; counts = [4, 9]\n"
                             "plot g, x^2, sin, exp(-x), 1 + x + O(x^2), 3, data, counts, "
                             "range = [0, 2], samples = 5")
        laws = {"g": lambda x: 2 * x, "x^2": lambda x: x * x, "sin": math.sin, "3": lambda x: 3,
                "exp(-x)": lambda x: math.exp(-x), "1 + x + O(x^2)": lambda x: 1 + x}
        self.assertEqual(curves.pop("data"), [(0, 5), (1, 7)])
        self.assertEqual(curves.pop("counts"), [(1, 4), (2, 9)])
        self.assertEqual(curves.keys(), laws.keys())
        for name, points in curves.items():
            self.assertEqual([x for x, _ in points], [0, 0.5, 1, 1.5, 2])
            for x, y in points:
                self.assertAlmostEqual(y, laws[name](x), 13)

    def test_the_default_range_suits_the_variable(self):
        for item, ends in (("atan", (-10, 10)), ("g", (-10, 10)), ("3", (-10, 10)),
                           ("x^2", (-10, 10)), ("cos(phi)", (0, 2 * math.pi)), ("eta^2", (0, 1))):
            points = self.curves(f"symbol x; g(y) = 2*y; plot {item}, samples = 2")[item]
            for (x, _), end in zip(points, ends, strict=True):
                self.assertAlmostEqual(x, end, msg=item)

    def test_an_expression_that_needs_numbers_is_sampled(self):
        curves = self.curves("symbol x; plot sn(x, 0), range = [0, 2], samples = 3")
        for x, y in curves["sn(x, 0)"]:
            self.assertAlmostEqual(y, math.sin(x), 13)
        points = self.curves("potential pendulum; plot period(alpha) - f, range = [0, 0.01]")
        self.assertAlmostEqual(points["period(alpha) - f"][-1][1] / 1e-8, 1225 / 16384, 2)

    def test_a_family_is_labelled_by_its_parameter(self):
        curves = self.curves("symbol x; plot [x^k for k in [2, 0.5]], [sin, cos]")
        self.assertEqual(list(curves), ["k = 2", "k = 0.5", "sin", "cos"])

    def test_the_period_is_drawn_on_both_sides_of_a_separatrix_and_not_past_escape(self):
        for setup, last in (("pendulum", 2), ("1 - 1/cosh(q)^2", 0.9)):
            points = self.curves(f"potential {setup}; plot period, range = [0, 2], samples = 21")
            self.assertAlmostEqual(points["period"][-1][0], last)

    def test_columns_are_chosen_by_heading(self):
        points = self.curves('potential q^2/2; orbit = evolve(2, 6, 60)\n'
                             'plot orbit, x = "q", y = "p"')["orbit"]
        self.assertEqual(len(points), 61)
        for q, p in points:
            self.assertAlmostEqual(math.hypot(q, p), 2, 9)

    def test_a_function_is_drawn_up_to_the_edge_of_its_domain(self):
        points = self.curves("plot sqrt, range = [-1, 0.7]")["sqrt"]
        self.assertTrue(0 <= points[0][0] < 1e-4)

    def test_the_two_integrators_of_the_phase_picture_agree(self):
        curves = self.curves('potential pendulum; order 20; plot "phase"')
        self.assertEqual(len(curves["symplectic"]), 48)
        for ours, check in zip(curves["every T₀/8"], curves["symplectic"]):
            self.assertLess(math.dist(ours, check), 1e-5)

    def test_approximations_close_in_on_sn(self):
        curves = self.curves('plot "elliptic", alpha = 0.5, order = [1, 4, 30]')
        misses = [curves["exact"][-1][0] - curves[f"N = {n}"][-1][0] for n in (1, 4, 30)]
        self.assertTrue(misses[0] > 10 * misses[1] > 0 and abs(misses[2]) < 1e-9, misses)

    def test_without_gnuplot_it_says_so_and_still_writes_points(self):
        errors = self.pend('plot sin, to = "x.svg"', 1, PATH=str(self.folder)).stderr
        self.assertIn("gnuplot-nox", errors)
        self.assertIn(".csv", errors)
        self.pend('plot sin, to = "x.csv"', PATH=str(self.folder))
        self.assertEqual(os.listdir(self.folder), ["x.csv"])

    def test_a_failing_gnuplot_leaves_the_old_file(self):
        stand_in = self.folder / "gnuplot"
        stand_in.write_text("#!/bin/sh\necho half a picture\necho no such terminal >&2\nexit 1\n")
        stand_in.chmod(0o755)
        (self.folder / "x.svg").write_text("old")
        done = self.pend('plot sin, samples = 20000, to = "x.svg"', 1, PATH=str(self.folder))
        self.assertIn("no such terminal", done.stderr)
        self.assertEqual((self.folder / "x.svg").read_text(), "old")

    def test_the_points_come_before_a_multiplot_as_gnuplot_6_needs(self):
        stand_in = self.folder / "gnuplot"
        stand_in.write_text(f"#!/bin/sh\nexec {shutil.which('cat')}\n")
        stand_in.chmod(0o755)
        script = self.pend('plot "phase", "elliptic"', PATH=str(self.folder)).stdout
        data, commands = script.split("\nset multiplot")
        self.assertNotRegex(commands, "'-'|<<")
        self.assertGreater(data.count("<<"), 10)
        self.assertEqual(re.findall(r"\$\w+", commands), re.findall(r"(\$\w+) <<", data))

    @needs_gnuplot
    def test_gnuterm_has_no_effect(self):
        wanted = self.pend("plot sin").stdout
        for name in "qt", "absent", "", "svg size 1,1":
            self.assertEqual(self.pend("plot sin", GNUTERM=name).stdout, wanted)

    @needs_gnuplot
    def test_the_ending_chooses_the_format(self):
        for name, start in (("a.png", b"\x89PNG"), ("a.PDF", b"%PDF"), ("a.svg", b"<?xml")):
            self.pend(f'plot sin, to = "{name}"')
            self.assertTrue((self.folder / name).read_bytes().startswith(start), name)

    @needs_gnuplot
    def test_the_terminal_shows_axes_and_legend(self):
        picture = self.pend('potential pendulum; plot f, period, title = "Swing"').stdout
        for word in ("Swing", "alpha", "period", "***"):
            self.assertIn(word, picture)
        self.assertNotIn("\x1b", picture)
        self.assertEqual(picture, picture.rstrip() + "\n")
        self.assertLess(max(map(len, picture.splitlines())), 80)

    @needs_gnuplot
    def test_texts_and_file_names_stay_text(self):
        texts = ["it's \"x\" `touch made` @m", "a_b^2 {c} 50% \\n 1", "<b>&amp; é α </text>"]
        name = "|it's `touch made`\n\"x\".svg"
        for text in texts:
            self.pend(f'plot sin, title = {quoted(text + chr(10) + "print 7")}, '
                      f"xlabel = {quoted('x' + text)}, ylabel = {quoted('y' + text)}, "
                      f"labels = {quoted('l' + text)}, to = {quoted(name)}")
            self.assertEqual(os.listdir(self.folder), [name])
            for expected in (text, "print 7", "x" + text, "y" + text, "l" + text):
                self.assertIn(expected, self.svg_texts(name))

    def test_a_label_stays_one_field_of_the_csv(self):
        label = 'a, "b"\nc'
        self.assertEqual(list(self.curves(f"plot [1, 2], labels = {quoted(label)}")), [label])

    @needs_gnuplot
    def test_awkward_ranges_are_drawn(self):
        for what in ("[5]", "[0, 0, 0]", "tan", "[1e-300, 1e300], log = \"y\"", "[1, 1 + 1e-11]"):
            self.pend(f'plot {what}, to = "x.svg"')
            self.assertGreater(len(self.svg_texts("x.svg")), 4, what)


if __name__ == "__main__":
    unittest.main()

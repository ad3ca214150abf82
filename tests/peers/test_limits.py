"""Each limit in doc/limits.md and the pages that it links to, from both sides.

Where the work at a limit would take long, it need only get as far as the estimate of its memory, or
as its first write.
"""

import math
import os
import re
import resource
import shutil
import struct
import subprocess
import tempfile
import unittest
from pathlib import Path

PEND = os.environ["PEND"]
MEBI = 1 << 20
NO_MEMORY, NO_SPACE = "of memory, and the limit is", "No space left"

slow = unittest.skipUnless(os.environ.get("PEND_TEST_SCALE"), "it is slow: set PEND_TEST_SCALE")


class Limits(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def pend(self, script, memory="1G", **options):
        return subprocess.run([PEND, "--max-memory", memory], input=script, cwd=self.folder,
                              capture_output=True, text=True, timeout=300, check=False, **options)

    def passes(self, script, **options):
        done = self.pend(script, **options)
        self.assertEqual(done.returncode, 0, done.stderr[:500])
        return done.stdout + done.stderr

    def refused(self, script, words, status=1, **options):
        done = self.pend(script, **options)
        self.assertEqual(done.returncode, status, done.stderr[:500])
        self.assertIn(words, re.search("error: .*", done.stderr)[0])

    def edge(self, script, last, words, stopped_by=None, step=1, status=1, **options):
        """`script` is a function of the size, or a text with # in its place."""
        sized = script if callable(script) else lambda size: script.replace("#", str(size))
        with self.subTest(words=words, last=last):
            if stopped_by:
                self.refused(sized(last), stopped_by, **options)
            else:
                self.passes(sized(last), **options)
            self.refused(sized(last + step), words, status, **options)

    def write(self, name, lines):
        (self.folder / name).write_text("".join(f"{line}\n" for line in lines))
        return name

    def sparse(self, name, start, size):
        with open(self.folder / name, "wb") as file:
            file.write(start)
            file.truncate(size)
        return name


class Language(Limits):
    def test_numbers(self):
        for script in "x = 2^#", "x = 2^-#", "x = 2^(# - 9)*2^9", "x = 2^(9 - #)/2^9":
            self.edge(script, 2**26, "the limit is 2^26 bits")
        self.edge("digits #", 100_000, "the limit is 100000")

    def test_orders(self):
        for script in "order #", "x = epsilon_#":
            self.edge(script, 100_000, "the limit is 100000")
        self.edge("potential general; x = v_#", 200_002, "the limit is 200002")

    def test_the_span_of_a_series(self):
        for script in ("series(1/(1 - x), x, # - 1)", "series(1 + x, x, # - 1)", "1 + O(x^#)",
                       "series(x^-9 + x, x, # - 10)", "series(x^(10^6), x, 10^6 + # - 1)"):
            self.edge(f"symbol x; s = {script}", 400_000,
                      "span 400001 powers, and the limit is 400000")

    def test_exponents(self):
        for script in "x^#", "x^-#", "x^(# - 1)*x", "O(x^#)", "x^(# - 2)*O(x^2)":
            self.edge(f"symbol x; s = {script}", 10**8, "the limit")
        self.edge("symbol x; s = series(x^(10^8 - 1), x, # - 1)", 10**8, "the limit is 99999999")

    def test_multiple_angles(self):
        self.edge("x = coefficient(cos(#*phi), cos(phi))", 10_000, "formula")
        self.edge("x = integral(cos(phi)^#, phi)", 400_000, "the limit is 400000", "memory",
                  memory="50M")

    def test_formulas(self):
        def operations(count):
            if count % 2 == 0:
                return f"sin({operations(count - 1)})"
            return f"twice({operations(count // 2)})" if count > 1 else "sin(x)"

        words = "100000 operations, 1000 deep"
        self.edge(lambda size: f"symbol x; twice(a) = a^a; s = {operations(size)}", 100_000, words)
        self.edge("symbol x; s = x; for k in 1..# { s = sin(s) }", 1000, words)

    def test_lists(self):
        self.edge("a = [0 for k in 1..10^4]; a = flatten([a for k in 1..999], 1..# - 999*10^4)",
                  10**7, "the limit is 10 million")
        for script in "a = 1..#", "a = [k for k in 1..#]":
            self.edge(script, 10**7, "the limit is 10 million", "memory", memory="5M")
        self.edge("a = 0; for k in 1..# { a = [a] }", 1000, "the limit is 1000 levels")

    def test_nesting_in_a_script(self):
        for before, inner, after in (
            ("[", "1", "]"), ("abs(", "1", ")"), ("-", "1", ""), ("1*", "1", ""),
            ("true and ", "true", ""), ("if false { 1 } else ", "{ 1 }", ""),
            ("if true { ", "1", " }"), ("for k in 1..1 { ", "1", " }"),
        ):
            with self.subTest(before):
                self.edge(lambda depth: before * depth + inner + after * depth, 1000,
                          "the limit is 1000 levels", step=10, status=2)
        self.assertEqual(self.passes("1" + " + 1" * 5000), "5001\n")
        self.edge(lambda depth: "(" * depth + "1" + ")" * depth, 9000, "nested too deeply",
                  step=1000, status=2)

    @unittest.skipIf("PEND_SANITIZED" in os.environ, "a sanitizer's frames are larger")
    def test_recursion(self):
        def stack(size):
            return lambda: resource.setrlimit(resource.RLIMIT_STACK, (size, size))

        script = "g(k) = if k == 1 { 1 } else { g(k - 1) }; g(#)"
        self.edge(script, 2000, "the limit is 2000 calls", preexec_fn=stack(8 * MEBI))
        self.refused(script.replace("#", "2000"), "too deep", preexec_fn=stack(MEBI // 2))

    def test_includes(self):
        self.write("1.pend", ["1"])
        for depth in range(2, 66):
            self.write(f"{depth}.pend", [f'include "{depth - 1}.pend"'])
        self.edge('include "#.pend"', 64, "the limit is 64")

    def test_the_size_of_a_script(self):
        self.edge(lambda size: "#".ljust(size), 64 * MEBI, "limit of 64 MB")

    @slow
    def test_inexact_coefficients(self):
        self.edge("symbol x; e1 = num(exp(1)); kept = e1*x; for k in 1..# { y = (e1 + k)*x }",
                  15 * 10**6, "the limit is 15 million", step=10**6, memory="8G")

    def test_memory(self):
        self.edge("a = [2^(8*10^6) + k for k in 1..#]", 14, "the limit is 20 MB", step=6,
                  memory="20M")


class Tables(Limits):
    def test_rows(self):
        self.edge("emit A273506, rows = #..#", 100_000, "the limit is 100000 rows", NO_MEMORY)

    def test_terms(self):
        whole_rows = 987_838_933_992_181_755  # the last to end under 10^18
        self.edge("emit A276816, terms = #..#", whole_rows, f"the limit is {whole_rows} terms")
        self.edge('emit A276816, terms = #, to = "/dev/full"', 10**12, "10^12 terms", NO_SPACE)

    def test_the_size_of_a_term(self):
        self.edge('epsilon = [2^(2^20)]; order #; emit psi, format = "triangle", to = "/dev/full"',
                  63, "past 67108864 bits", NO_SPACE)

    def test_a_line_of_a_b_file(self):
        def script(size):
            return f'verify "{self.write("b273506.txt", ["#".ljust(size), "1 1"])}"'

        self.edge(script, 64 * MEBI, "limit of 64 MB", step=3 * MEBI)

    def test_an_index_in_a_b_file(self):
        def script(index):
            return f'verify "{self.write("b273506.txt", [f"{index} 1"])}", offset = 10^18 - 1'

        self.edge(script, 10**18 - 1, "index")


class Memory(Limits):
    def test_levels_with_little_memory(self):
        """They take leaner tables, and come out the same."""
        for script, memory in (("potential 1/q^12 - 2/q^6, at = 1; order 120; level(3)", "650K"),
                               ("potential pendulum; order 160; level(0)", "650K"),
                               ("potential pendulum; order 60; energy", "900K")):
            with self.subTest(script):
                lean = subprocess.run([PEND, "--threads", "1", "--max-memory", memory],
                                      input=script, capture_output=True, text=True, timeout=60,
                                      check=False)
                self.assertEqual((lean.stdout, lean.stderr), (self.passes(script), ""))

    def test_jobs_that_hold_no_needless_copy(self):
        self.passes("potential general; order 8; maslov;", memory="8M")
        self.passes("emit A002894, terms = 4000..4000", memory="6M")
        self.passes("emit A038533, terms = 4000..4000", memory="10M")

    def test_levels_of_a_formula_in_several_modes(self):
        self.refused("potential 2 - cos(q_1) - cos(q_2) + q_2^2/2; order 300; level([0, 0])",
                     NO_MEMORY)


class Equations(Limits):
    def test_the_degree_of_a_potential(self):
        script = "potential q^2/2 + q^#; x = picard_fuchs"
        self.edge(script, 32, "even ones up to 32", step=2)
        self.edge("potential (q^8 - 1)^2*q^(# - 16), at = 1; x = picard_fuchs", 16,
                  "up to degree 16")

    def test_the_degree_of_the_slope(self):
        def script(degree):
            """V'^2 = 2 V (1 + V^(degree - 1)), for which q(V) is a binomial series."""
            return (f"symbol x; m = {degree - 1}\n"
                    "s = sum(binomial(-1/2, k)*x^(k*m)/(2*k*m + 1) for k in 0..30) + O(x^170)\n"
                    "w = revert(x*s^2); epsilon_n = w[n + 1]*(2*n + 2)!/2^(n + 1)\n"
                    "x = picard_fuchs")

        self.assertIn("proved", self.passes(script(8)))
        self.assertRegex(self.pend(script(9)).stderr, "guess|no differential equation")

    def test_symbols(self):
        def script(count):
            names = [f"s{k}" for k in range(count)]
            return f"symbol {', '.join(names)}; recurrence([({'*'.join(names)})^k for k in 0..5])"

        self.edge(script, 8, "more than 8 symbols")

    def test_monomials(self):
        script = "symbol x, y; recurrence([(x^{}*y^{})^k for k in 0..5])"
        self.refused(script.format(8, 88), "more than 800 monomials")
        self.refused(script.format(19, 39), "memory", memory="5M")

    def test_the_options_of_a_search(self):
        for option, last in ("order", 100), ("degree", 500):
            self.edge(f"recurrence(1..9, {option} = #)", last, f"the limit is {last}")


class Motion(Limits):
    def test_steps(self):
        self.edge("potential pendulum; x = evolve(0.25, 1, #)", 2_000_000, "the limit is 2000000",
                  NO_MEMORY)

    def test_the_reach_of_a_rule(self):
        self.edge("v_i = 1/i; x = period(#)", 0.1, "series", step=9)

    def test_how_far_the_motion_is_followed(self):
        self.edge("digits 5; potential log(1 + q^2)/2; x = period(#)", 67, "turn", step=10**6)

    def test_the_argument_of_an_elliptic_function(self):
        self.edge("x = sn(10^#, 0)", 300_000, "the limit is 2^20 bits", step=16_000)


class Plots(Limits):
    def test_curves(self):
        self.edge('plot [[[0, k], [1, k]] for k in 1..#], to = "p.csv"', 1000, "1000 curves")

    def test_panels(self):
        self.edge(lambda count: "order 1; plot " + '"wavefunction", ' * count + 'to = "p.csv"', 16,
                  "at most 16 panels")

    @unittest.skipUnless(shutil.which("gnuplot"), "gnuplot is absent")
    def test_a_text(self):
        for count, ending in (400, "<"), (401, "...<"):
            self.passes(f'plot [1, 2], title = "{"é" * count}", to = "p.svg"')
            self.assertIn(">" + "é" * 400 + ending, (self.folder / "p.svg").read_text("utf-8"))


def swing(t, amplitude=0.5, kept=1.0):
    """A period of 1 s. Each swing keeps that share of the one before."""
    return amplitude * kept ** (2 * t) * math.cos(2 * math.pi * t)


class Recordings(Limits):
    def trace(self, seconds, rate=50, more="", **shape):
        lines = [f"{k / rate},{swing(k / rate, **shape)}{more}"
                 for k in range(round(seconds * rate) + 1)]
        return f'load "{self.write("a.csv", lines)}", time = 1, angle = 2, unit = "rad"'

    def table(self, alphas):
        lines = ["alpha,period (s)"] + [f"{a},{1 + a / 4 + 9 * a * a / 64:.5f}" for a in alphas]
        return f'potential pendulum; load "{self.write("a.csv", lines)}"'

    def test_the_size_of_a_file(self):
        self.edge(lambda size: f'load "{self.sparse("a.csv", b"1,2", size)}"', 1024 * MEBI,
                  "limit of 1024 MB", NO_MEMORY, memory="50M")

    def test_columns(self):
        self.edge(lambda count: self.trace(5, 20, ",0" * (count - 2)), 1000, "1000 columns")

    def test_the_samples_of_a_trial_in_rows(self):
        def script(count):
            times = [k / 7 for k in range(count)]
            lines = [",".join(map(str, row)) for row in (times, map(swing, times))]
            return f'load "{self.write("a.csv", lines)}", unit = "rad"'

        self.edge(script, 20, "a.csv", step=-1)
        self.passes(script(5000))

    def test_samples_to_a_cycle(self):
        self.edge(lambda rate: self.trace(20, rate), 5, "5 samples or more", step=-1.5)

    def test_swings(self):
        self.edge(self.trace, 1.6, "regular swings", step=-0.5)

    def test_friction(self):
        self.edge(lambda kept: self.trace(3, kept=kept), 0.57, "regular swings", step=-0.07)

    def test_amplitude(self):
        def script(degrees):
            lines = ["amplitude (deg),period (s)", "10,1.002", "20,1.008", f"{degrees},3.9"]
            return f'potential pendulum; load "{self.write("a.csv", lines)}"; fit'

        self.edge(script, 179, "no swing with an amplitude", step=2)

    def test_cycles_for_a_fit(self):
        self.edge(self.table([0.1, 0.2, 0.3]) + "; fit alpha_max = #/10 + 0.01", 2,
                  "a fit needs 2", step=-1)
        for count, degree in (3, 0), (4, 1), (5, 1), (6, 2):
            self.passes(self.table([0.002 * k + 0.01 for k in range(count)]) +
                        f"; fit; assert length(fitted.c) == {degree}")

    def test_a_potential_by_rule(self):
        def script(amplitude):
            return f'epsilon_n = (2*n + 2)!/1000; simulate amplitude = {amplitude}, seconds = 1'

        self.edge(script, 0.7, "does not reach", step=0.3)

    def test_bins(self):
        load = self.table([0.01, 0.03, 0.05, 0.07, 0.1, 0.51])
        staged = '; fit method = "staged", alpha_min = 0.005, degree = 2'
        self.edge(load + staged + ", splits = [0.08], bin = 0.505/(# - 0.5)", 10_000,
                  "more than 10000 bins")
        self.edge(load + staged + ", splits = [0.02*# + 0.005]", 3, "needs 3 bins", step=-1)

    def test_a_simulation(self):
        words = "1 GB and a million cycles"
        self.edge("simulate T0 = 1/16, rate = 1, seconds = #/16", 10**6, words)
        self.edge("simulate rate = 1000, seconds = #/30000", 1024 * MEBI - 1, words, NO_MEMORY,
                  step=2)

    def test_captured_events(self):
        def move(code):
            return struct.pack("llHHi", 0, 0, 2, code, 1)

        script = 'capture to = "a.csv", device = "/dev/stdin", axis = "y", seconds = 600'
        for more in 0, 1:
            with subprocess.Popen([PEND, "-e", script], cwd=self.folder, stdin=subprocess.PIPE,
                                  stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
                for _ in range(199):
                    process.stdin.write(move(0) * 100_000)
                out, err = process.communicate(move(1) * (100_000 + more), 300)
            self.assertIn(b" 100000 samples", out)
            self.assertEqual(b"the limit is 20 million" in err, more == 1)

"""Output past the limits of the program that reads it: long, deep, or beyond a double."""

import csv
import io
import json
import os
import re
import subprocess
import sys
import tempfile
import unittest
from fractions import Fraction

import sympy

import programs
from programs import gp


def run(script):
    return programs.run("symbol x, y, g\n" + script)


def emit(value, notation, setup=""):
    done = run(f'{setup}\nemit {value}, format = "{notation}"')
    assert done.returncode == 0, done.stderr
    return done.stdout.rstrip("\n")


def remarks(value, notation, setup=""):
    return run(f'{setup}\nemit {value}, format = "{notation}"').stderr


def python(text):
    return eval(text, vars(sympy).copy())


def nested(step, times):
    return f"s = x; for k in 1..{times} {{ s = {step} }}"


def grid(rows, columns):
    """A polynomial with that many terms, of both signs."""
    return f"sum((-x)^k for k in 1..{rows})*sum(y^k/k for k in 1..{columns})"


def grid_value(rows, columns):
    return (sum((-2) ** k for k in range(1, rows + 1))
            * sum(Fraction(3**k, k) for k in range(1, columns + 1)))


X, Y = sympy.symbols("x y")


class Gp(unittest.TestCase):
    def test_a_sum_is_read_on_both_sides_of_the_limit(self):
        for rows, flat in [(179, True), (190, False)]:
            text = emit(grid(rows, 100), "gp")
            self.assertEqual("(" not in text, flat)
            self.assertEqual(gp(f"x = 2; y = 3; print({text})"), str(grid_value(rows, 100)))

    def test_the_lengths_of_a_series_and_its_coefficients_add_up(self):
        text = emit(f"{grid(100, 100)}*g + sum(g^k for k in 2..9500) + O(g^9501)", "gp")
        self.assertEqual(gp(f"x = 2; y = 3; s = {text}; print([polcoef(s, 1), serprec(s, g)])"),
                         f"[{grid_value(100, 100)}, 9501]")

    def test_a_long_text_comes_with_advice(self):
        self.assertIn("parisizemax", remarks("7^1200000", "gp"))
        self.assertEqual(remarks("7^1100000", "gp"), "")

    def test_deep_and_long_values(self):
        fraction = emit("s", "gp", nested("x/(1 + s)", 490))
        self.assertEqual(gp(f"x = 1; print({fraction} == fibonacci(491)/fibonacci(492))"), "1")
        self.assertEqual(gp(f"print(#Str({emit('s', 'gp', nested('[s]', 999))}))"), "1999")
        self.assertEqual(gp(f"print(vecsum({emit('[1 for k in 1..50000]', 'gp')}))"), "50000")

    def test_a_name_with_a_value_keeps_it(self):
        text = emit("1 + x*alpha + O(alpha^2)", "gp")
        for value in ["0", "5", "y^2 + 1", "[1, 2]", '"a"']:
            got = gp(f"alpha = {value}; s = {text}; print([s*{text}, alpha == {value}])")
            self.assertEqual(got, "[1 + 2*x*alpha + O(alpha^2), 1]")

    def test_the_items_of_a_list_share_their_variable(self):
        text = emit("[g*x*alpha, 1 + alpha + O(alpha^3), [r = x*alpha + O(alpha^2)]]", "gp")
        self.assertEqual(gp(f'v = {text}; print(v[1] + v[2] - mapget(v[3], "r"))'),
                         "1 + ((g - 1)*x + 1)*alpha + O(alpha^2)")

    def test_series_in_each_others_symbols(self):
        text = emit("[1 + g*b + O(b^2), 1 + g*b + O(g^2)]", "gp")
        self.assertEqual(gp(f"print([s^2 | s <- {text}])"),
                         "[1 + 2*g*b + O(b^2), 1 + 2*b*g + O(g^2)]")

    def test_a_whole_exponent_stays_exact_among_decimals(self):
        self.assertEqual(gp(f'x = -2; print({emit("(0.5/(x + 1))^3", "gp")} === -0.125)'), "1")

    def test_an_angle_needs_no_value(self):
        text = emit("psi", "gp", "potential pendulum")
        self.assertEqual(gp(f"phi; s = {text}; print([variable(s), serprec(s^2, alpha)])"),
                         "[alpha, 4]")


class SymPy(unittest.TestCase):
    def test_a_sum_is_regrouped_only_past_the_limit(self):
        flat = emit(grid(27, 100), "sympy")
        compile(flat[len('sympify("'):-len('")')], "flat", "eval")
        self.assertNotIn("Add", flat)
        got = python(emit(grid(31, 100), "sympy"))
        self.assertEqual(got.xreplace({X: 2, Y: 3}), grid_value(31, 100))

    def test_a_long_product(self):
        got = python(emit("1 - 2/3*product(epsilon[k]^2 for k in 1..3100)", "sympy"))
        factors = [sympy.Symbol(f"epsilon_{k}") ** 2 for k in range(1, 3101)]
        self.assertEqual(got, 1 - sympy.Rational(2, 3) * sympy.Mul(*factors))

    def test_long_integers(self):
        self.assertEqual(emit("1 - 10^4300", "sympy"), "-" + "9" * 4300)
        big = sympy.Integer(10**4300)
        got = python(emit("[-10^4300, 3/10^4300, 10^4300/7*x - exp(x/10^4300)]", "sympy"))
        self.assertTrue(got == [-big, 3 / big, big / 7 * X - sympy.exp(X / big)])

    def test_long_decimals(self):
        got = python(emit("num(1/3)", "sympy", "digits 5000"))
        self.assertTrue(abs(3 * got - 1) < sympy.Rational(1, 10**4999))

    def test_a_carriage_return_is_escaped(self):
        done = subprocess.run([os.environ["PEND"], "-D", "s=a\rb.csv", "-e",
                               'emit s, format = "sympy"'], capture_output=True, check=True)
        self.assertEqual(python(done.stdout), "a\rb.csv")

    def test_deep_lists(self):
        got = python(emit("s", "sympy", nested('[k/2, [a = s, b = "\\")[}sympify(\\""]]', 499)))
        for k in range(499, 0, -1):
            self.assertEqual((got[0], got[1]["b"]), (sympy.Rational(k, 2), '")[}sympify("'))
            got = got[1]["a"]
        self.assertEqual(got, X)

    def test_deep_formulas(self):
        self.addCleanup(sys.setrecursionlimit, sys.getrecursionlimit())
        self.assertIn("setrecursionlimit(20000)", remarks("s", "sympy", nested("sin(s)", 220)))
        sys.setrecursionlimit(20000)
        wanted = X
        for _ in range(220):
            wanted = sympy.sin(wanted)
        self.assertTrue(python(emit("[s, 1]", "sympy", nested("sin(s)", 220))) == [wanted, 1])

    def test_the_worst_nesting_is_parsed_on_both_sides_of_the_limit(self):
        def plain(text, names=None):
            return eval(re.sub(r"\b[xy]\b", r"float(1.25)", text), dict(names or {}))

        for times in range(188, 194):
            wanted = 1.25
            for _ in range(times):
                wanted = 1.25 ** -wanted
            text = emit("s", "sympy", nested("y^(-s)", times))
            self.assertEqual(eval(text, {"sympify": plain}), wanted)


BEYOND = ["1e309", "-1.8e308", "1e-400", "2e-308", "exp(1000)", "exp(-1000)", "num(10^400/3)"]
WITHIN = {"1.7e308": 1.7e308, "-2.3e-308": -2.3e-308, "0.0": 0, "1e400/1e399": 10}


class Doubles(unittest.TestCase):
    def test_c_refuses_what_a_double_cannot_hold(self):
        for number in BEYOND + ["10^400", "1/10^400"]:
            for value in [number, f"[1, {number}*x]", f"sin({number}*x)", f"{number} + O(x)"]:
                done = run(f'emit {value}, format = "c"')
                self.assertEqual((done.returncode, done.stdout), (1, ""), value)
                self.assertIn("for a double in C", done.stderr)
        for number, value in WITHIN.items():
            self.assertEqual(float(emit(number, "c")), value)

    def test_json_keeps_it_as_a_string(self):
        for number in BEYOND:
            self.assertEqual(json.loads(emit(f"[{number}]", "json")), [emit(number, "data")])
            self.assertIn("warning", remarks(number, "json"))
        self.assertEqual(json.loads(emit("1e4400", "json", "digits 5000")), "1" + "0" * 4400)
        for number, value in WITHIN.items():
            self.assertEqual(json.loads(emit(number, "json")), value)
            self.assertEqual(remarks(number, "json"), "")

    def test_json_says_what_its_readers_need(self):
        for value in ["[10^4300]", "1/10^4300", "10^4300 + O(x)"]:
            self.assertIn("set_int_max_str_digits", remarks(value, "json"))
        self.assertEqual(remarks("[10^4300 - 1]", "json"), "")
        self.assertIn("nested", remarks("s", "json", nested("[s]", 129)))
        self.assertEqual(remarks("s", "json", nested("[s]", 128)), "")


class Spreadsheet(unittest.TestCase):
    def fields(self, value, notation, setup=""):
        return list(csv.reader(io.StringIO(emit(value, notation, setup).lstrip("\ufeff"))))

    def test_it_is_the_csv_but_for_apostrophes(self):
        for value in ["psi", "table(psi)", "f", "A273507", "[7^(900*k)/3 for k in 1..30]"]:
            plain, safe = (self.fields(value, notation, "potential pendulum; order 15")
                           for notation in ("csv", "spreadsheet"))
            self.assertEqual(safe, [["'" * ("/" in field or len(field.lstrip("-")) > 15) + field
                                     for field in row] for row in plain])

    def test_texts_that_a_spreadsheet_would_read_are_guarded(self):
        guarded = ["=1+1", " =A1", "+a", "-a", "@a", "\t=a", "＝a", "'a", "1/2", "007", "1e5", "5%",
                   "(5)", "$5", "€5", "12:30", "MAR1", "Okt1", "3 May", "May 3", "mär 3", "TRUE",
                   "false", "#N/A", "sep=;"]
        bare = ["", "T0", "chi2", "c[1]", "models[2].T0", "k = 1/2", "α", "a;=1", "true story"]
        texts = "[[" + ", ".join(f'"{text}"' for text in guarded + bare) + "]]"
        self.assertEqual(self.fields(texts, "spreadsheet"), [["'" + t for t in guarded] + bare])

    def test_only_a_file_past_ascii_has_a_byte_order_mark(self):
        self.assertEqual(emit('[[1, "α"]]', "spreadsheet"), '\ufeff1,"α"')
        self.assertEqual(emit('[[1, "a"]]', "spreadsheet"), '1,"a"')

    def test_csv_points_to_it_where_that_matters(self):
        for value in ["1/6", "10^15", "-21/8*g^2", '"1/2"', '"a;=1"', "1e400",
                      "1/6 + O(x)", "A273507"]:
            self.assertIn('format = "spreadsheet"', remarks(value, "csv"), value)
        self.assertEqual(remarks('[10^15 - 1, -3, -pi, g^2, "=1", "run 1"]', "csv"), "")

    def test_a_plot_says_which_label_may_change(self):
        with tempfile.TemporaryDirectory() as folder:
            for label, noted in [("1/2", True), ("k = 1/2", False), ("1 - cos(x)", False)]:
                done = run(f'plot x, labels = ["{label}"], to = "{folder}/a.csv"')
                self.assertEqual((done.returncode, "spreadsheet" in done.stderr), (0, noted))

    def test_a_field_too_long_for_a_cell(self):
        for value in ["10^32766", "1/10^32764", "10^32766 + O(x)", "10^32766*x"]:
            self.assertIn("32767", remarks(value, "spreadsheet"), value)
        self.assertEqual(remarks("10^32766 - 1", "spreadsheet"), "")


if __name__ == "__main__":
    unittest.main()

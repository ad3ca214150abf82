"""Each notation runs in its own system, and has the value there that it has in pend."""

import os
import subprocess
import tempfile
import unittest

import sympy

from programs import gp, succeed

POINT = {"alpha": "1/5", "phi": "3/7", "theta": "2/3", "eta": "1/9", "n": "4", "q": "5/4",
         "epsilon_1": "-3/2", "epsilon_2": "7", "gamma": "2/5", "I": "3", "lambda": "1/7"}
SETUP = "symbol gamma, I, lambda; order 2\n"
FORMULAS = [
    "truncate(psi)",
    "truncate(fourier(t))",
    "eta*n^2 - cos(theta)^3*theta + gamma/I^2 - lambda",
    "-exp(-q)/(1 + q)^2 - (1 + q)^(-1/2)*atan(q)^2 + abs(1 - q)^q",
    "10^30/7*q - 2/3",
    "pi*q + 1.5e-3",
]


def pend(script):
    return succeed(SETUP + script).stdout.strip()


def emit(formula, notation):
    return pend(f'emit {formula}, format = "{notation}"')


def value(formula):
    pairs = ", ".join(f"{name}, {number}" for name, number in POINT.items())
    return float(pend(f"print num(subs({formula}, {pairs}))"))


def run_in_python(text):
    names = {}
    exec("from sympy import *", names)
    return eval(text, names)


class Notations(unittest.TestCase):
    def assert_close(self, got, formula):
        self.assertAlmostEqual(got / value(formula), 1, delta=1e-13, msg=formula)

    def test_special_functions_keep_their_values(self):
        shared = ("ellipk(-q)*ellipe(alpha)^2 + polygamma(2, q)*polygamma(0, q)"
                  " - asinh(q)*acosh(q)/atanh(alpha)")
        self.assert_close(float(gp(f'alpha = 1/5; q = 5/4; print({emit(shared, "gp")})')), shared)
        formula = shared + " + ellipf(q, eta)*ellipe(q, -q) + ellippi(eta, alpha)/ellippi(-1, q, eta)"
        point = {name: sympy.Rational(POINT[name]) for name in ("alpha", "eta", "q")}
        self.assert_close(float(run_in_python(emit(formula, "sympy")).subs(point)), formula)

    def test_gp_gives_the_same_values(self):
        renamed = {"theta", "eta", "gamma", "I", "lambda"}
        point = "".join(f"{name}{'_' * (name in renamed)} = {number}; "
                        for name, number in POINT.items())
        for formula in FORMULAS:
            got = gp(f'{point}printf("%.20e", {emit(formula, "gp")})')
            self.assert_close(float(got.replace(" ", "")), formula)

    def test_gp_reads_a_series_with_its_order(self):
        text = pend('potential pendulum; emit f, format = "gp"')
        self.assertEqual(gp(f"s = {text}; print(Vec(s), serprec(s, alpha))"), "[1, 1/4, 9/64]3")
        for quantity in ["psi", "t", "angle", "energy", '[k = [1/2], name = "a\\"b"]']:
            self.assertNotEqual(gp(emit(quantity, "gp")), "")

    def test_sympy_gives_the_same_values(self):
        point = {sympy.Symbol(name): sympy.Rational(number) for name, number in POINT.items()}
        for formula in FORMULAS:
            text = emit(formula, "sympy")
            self.assertEqual(run_in_python(text), sympy.sympify(text))
            self.assert_close(float(run_in_python(text).subs(point)), formula)

    def test_sympy_keeps_fractions_and_orders(self):
        alpha = sympy.Symbol("alpha")
        self.assertEqual(run_in_python(emit('[1/3, 1 + alpha/4 + O(alpha^2), "a\\"b"]', "sympy")),
                         [sympy.Rational(1, 3), 1 + alpha / 4 + sympy.O(alpha**2), 'a"b'])

    def test_c_gives_the_same_values(self):
        renamed = {"gamma", "I", "lambda"}
        point = "".join(f"double {name}{'_' * (name in renamed)} = 1.0 * {number};"
                        for name, number in POINT.items())
        formulas = FORMULAS + ["f"]
        prints = "".join(f'printf("%.17g\\n", {emit(formula, "c")});' for formula in formulas)
        program = f"#include <math.h>\n#include <stdio.h>\nint main(void) {{{point}{prints}}}"
        with tempfile.TemporaryDirectory() as folder:
            binary = os.path.join(folder, "values")
            subprocess.run(["cc", "-x", "c", "-", "-o", binary, "-lm"], input=program, text=True,
                           check=True)
            lines = subprocess.run([binary], capture_output=True, text=True, check=True).stdout
        for got, formula in zip(lines.split(), formulas, strict=True):
            self.assert_close(float(got), formula)

    def test_pend_reads_back_what_it_prints(self):
        for formula in FORMULAS[:5] + ["psi", "fourier(t)", "1/(q + O(q^2))", '[a = ["x\\n", true]]']:
            pend(f"assert {pend('print ' + formula)} == {formula}")

    def test_mathematica_gets_no_pattern_and_no_reserved_name(self):
        self.assertEqual(emit("epsilon_1*I*asin(q) + 1.5e-9", "mathematica"),
                         "I$*epsilon[1]*ArcSin[q] + 1.5*^-9")
        self.assertEqual(emit("[1 - alpha*cos(phi)^2/3 + O(alpha^2)]", "mathematica"),
                         "{1 - 1/3*Cos[phi]^2*alpha + O[alpha]^2}")

    def test_latex_keeps_text_as_text(self):
        self.assertEqual(emit('"50% of \\\\input{x}_$"', "latex"),
                         r"\mbox{50\% of \textbackslash{}input\{x\}\_\$}")
        self.assertEqual(emit("1 - epsilon_1*alpha*cos(phi)^4/12 + O(alpha^2)", "latex"),
                         r"1 - \frac{1}{12} \epsilon_{1} \cos^{4}(\phi) \alpha + O(\alpha^{2})")


if __name__ == "__main__":
    unittest.main()

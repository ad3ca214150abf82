"""Seeded random values go out in each notation, and are read back by its real consumer.

A formula is drawn as text that pend and Python both read, so mpmath gives its value without pend.
"""

import os
import random
import re
import shutil
import subprocess
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

import mpmath
import sympy

from programs import SCALE, gp

POINT = {"x": "3/7", "y": "5/4", "g": "2/9", "Omega": "6/5", "hbar": "1/3", "omega_0": "7/8",
         "alpha": "1/5", "eta": "4/3", "epsilon_2": "9/7", "phi": "2/3"}
SETUP = "symbol x, y, g, Omega, hbar, omega_0\n"
FUNCTIONS = "sqrt exp log sin cos tan asin acos atan sinh cosh tanh".split()
mpmath.mp.dps = 60


def emit(expressions, notation, symbols=()):
    script = SETUP + "".join(f"symbol {name}\n" for name in symbols)
    script += "".join(f'emit {e}, format = "{notation}"\n' for e in expressions)
    done = subprocess.run([os.environ["PEND"], "/dev/stdin"], input=script, capture_output=True,
                          text=True)
    assert done.returncode == 0, done.stderr
    lines = done.stdout.split("\n")[:-1]
    assert len(lines) == len(expressions)
    return lines


def renamed(name, notation):
    reserved = {"Omega", "hbar", "omega_0"} | ({"eta"} if notation == "gp" else set())
    return name + "_" * (name in reserved)


def draw_fraction(rng):
    size = 10 ** rng.choice([1, 1, 3, 25])
    return Fraction(rng.randint(1, size) * rng.choice([-1, 1]), rng.randint(1, size))


def draw_formula(rng, depth):
    if depth == 0:
        return rng.choice([
            rng.choice(list(POINT)), rng.choice(list(POINT)), f"({draw_fraction(rng)})",
            f"{rng.choice(list(POINT))}^({rng.randint(-3, 4)})", f"cos(phi)^{rng.randint(1, 3)}",
            rng.choice(["pi", "sqrt(2)", "0.125", "2.5e-9", "exp(-20)", "sin(2*phi)", "3"])])
    a, b = draw_formula(rng, depth - 1), draw_formula(rng, rng.randrange(depth))
    return rng.choice([
        f"({a} + {b})", f"({a} - {b})", f"({a})*({b})", f"(-{a})", f"({a})/(2 + sin({b}))",
        f"({a})/(x*exp(y))", f"({a})^{rng.randint(2, 3)}", f"(1 + abs({a}))^(-sin({b}))",
        f"exp({rng.choice([-80, 1, 80])})^(g*tanh({a})/9)",
        f"{rng.choice(FUNCTIONS)}(1/2 + sin({a})/3)"])


def evaluate(text):
    names = {name: getattr(mpmath, name) for name in FUNCTIONS + ["pi", "mpf"]}
    names.update({name: mpmath.mpf(value) for name, value in POINT.items()})
    text = re.sub(r"(?<![\w.])[\d.]+(e-?\d+)?", r'mpf("\g<0>")', text)
    return eval(text.replace("^", "**"), names)


def from_latex(text):
    """Reads it as a person does: a space is a product, and a superscript binds tightest."""
    for old, new in [(r"\\left\|", "abs("), (r"\\right\|", ")"), (r"\\left|\\right", ""),
                     (r"_\{(\d)\}", r"_\1"), (r" \\cdot | \\times ", " "), (r"\\arc", "a"),
                     (r"\\(cos|sin)\^\{(\d+)\}\(\\phi\)", r"\1(phi)^{\2}"), (r"\\", "")]:
        text = re.sub(old, new, text)
    while "{" in text:
        before = text
        text = re.sub(r"frac\{([^{}]*)\}\{([^{}]*)\}", r"((\1)/(\2))", text)
        text = re.sub(r"(\^|sqrt)\{([^{}]*)\}", r"\1(\2)", text)
        assert text != before, text
    return re.sub(r"(?<![-+]) (?![-+] )", "*", text)


def draw_series(rng):
    """Its variable, order and terms, which are (power, coefficient) with a symbol in the first."""
    variable, *symbols = rng.sample([name for name in POINT if name != "phi"], 4)
    start = rng.randint(-2, 2)
    order = start + rng.randint(1, 4)
    terms = [(start, f"({draw_fraction(rng)})*{symbols[0]}")]
    for _ in range(rng.randint(0, 6)):
        factors = [f"{name}^({rng.randint(-1, 2)})" for name in rng.sample(symbols, 2)]
        terms.append((rng.randrange(start, order), f"({draw_fraction(rng)})*" + "*".join(factors)))
    text = " + ".join(f"{c}*{variable}^({power})" for power, c in terms)
    return variable, order, terms, f"({text} + O({variable}^9)*{variable}^({order - 9}))"


class Formulas(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        rng = random.Random(1)
        cls.formulas = [draw_formula(rng, rng.randint(0, 4)) for _ in range(150 * SCALE)]

    def assert_values(self, values, tolerance):
        for got, formula in zip(values, self.formulas, strict=True):
            wanted = evaluate(formula)
            self.assertLess(abs(mpmath.mpf(got) - wanted), tolerance * abs(wanted) + 1e-40, formula)

    def test_gp(self):
        point = "".join(f"{renamed(name, 'gp')} = {value};" for name, value in POINT.items())
        lines = gp(point + "".join(f'\nprintf("%.30e\\n", {text})'
                                   for text in emit(self.formulas, "gp"))).splitlines()
        self.assert_values([line.replace(" ", "") for line in lines], 1e-22)

    def test_sympy(self):
        # SymPy gives a short decimal 15 digits.
        point = {sympy.Symbol(name): sympy.Float(sympy.Rational(value), 40)
                 for name, value in POINT.items()}
        values = [sympy.S(eval(text, vars(sympy).copy())).xreplace(point)
                  for text in emit(self.formulas, "sympy")]
        self.assert_values([str(sympy.N(value, 30)) for value in values], 1e-12)

    def test_c(self):
        point = "".join(f"double {renamed(name, 'c')} = 1.0 * {value};"
                        for name, value in POINT.items())
        prints = "".join(f'printf("%.17g\\n", (double)({text}));\n'
                         for text in emit(self.formulas, "c"))
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run(["cc", "-x", "c", "-", "-Werror", "-o", f"{folder}/values", "-lm"],
                           input="#include <math.h>\n#include <stdio.h>\n"
                           f"int main(void) {{{point}{prints}}}", text=True, check=True)
            self.assert_values(subprocess.check_output(f"{folder}/values", text=True).split(), 1e-9)

    def test_latex(self):
        self.assert_values([evaluate(from_latex(text)) for text in emit(self.formulas, "latex")],
                           1e-22)

    @unittest.skipUnless(shutil.which("latex"), "LaTeX is absent")
    def test_latex_compiles(self):
        rng = random.Random(2)
        series = [draw_series(rng)[3] for _ in range(30 * SCALE)]
        alphabet = [chr(code) for code in [*range(1, 10), *range(14, 0x250), *range(0x370, 0x450),
                                           *range(0x1E00, 0x1F00), *range(0x2000, 0x2700),
                                           0x27E8, 0x3008, 0xFB01, 0x4E2D, 0x1F600]]
        rng.shuffle(alphabet)
        texts = ["".join(alphabet[i:i + 20]) for i in range(0, len(alphabet), 20)]
        texts += ["".join(rng.choices("\\{}$%#&^_~`'\"!?- a", k=9)) for _ in range(50 * SCALE)]
        texts = ['"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"' for text in texts]
        words = [word for greek in "alpha beta gamma delta epsilon zeta eta theta iota kappa "
                 "lambda mu nu xi omicron pi rho sigma tau upsilon phi chi psi omega".split()
                 for word in (greek.title(), "var" + greek, greek + "2", greek + "_a")]
        names = words + [rng.choice(words + ["_", "k", "ab"]) + "_" + rng.choice(words + ["1", "_"])
                         for _ in range(50)]
        powers = [f"[{name}^2, {name}^x, exp(99)^{name}]" for name in names]
        lines = emit(self.formulas + series + texts + ["[a_b = [true, []]]", "fourier(t)"], "latex")
        lines += emit(powers, "latex", names)
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "all.tex").write_text(
                "\\documentclass{article}\\begin{document}\n"
                + "".join(f"${line}$\n\n" for line in lines) + "\\end{document}\n", "utf-8")
            done = subprocess.run(["latex", "-halt-on-error", "-no-shell-escape", "all.tex"],
                                  cwd=folder, stdin=subprocess.DEVNULL, capture_output=True)
            log = Path(folder, "all.log").read_text("latin-1")
        self.assertEqual(done.returncode, 0, log[-2000:])
        self.assertNotIn("Missing character", log)


class Series(unittest.TestCase):
    def test_gp_reads_a_series_in_its_own_variable_after_any_session(self):
        rng = random.Random(3)
        for _ in range(40 * SCALE):
            variable, order, terms, text = draw_series(rng)
            series, square = emit([text, text + "^2"], "gp")
            names = [renamed(name, "gp") for name in rng.sample(list(POINT), rng.randint(0, 8))]
            past = [rng.choice([name, name, f'{name} = varhigher("{name}")',
                                f'{name} = varlower("{name}")']) for name in names]
            past += emit([draw_series(rng)[3] for _ in range(rng.randint(0, 2))], "gp")
            wanted = " + ".join(f"{c}*{variable}^({power})" for power, c in terms)
            wanted = re.sub(r"[A-Za-z]\w*", lambda name: renamed(name[0], "gp"), wanted)
            own = renamed(variable, "gp")
            got = gp("".join(line + ";\n" for line in past) + f"s = {series}; u = {square};\n"
                     f"print([type(s), variable(s) === {own}, serprec(s, {own}), "
                     f"truncate(s) == {wanted}, s^2 == u, serprec(s^2 - u, {own})])").splitlines()
            self.assertEqual(got, [f'["t_SER", 1, {order}, 1, 1, {order + terms[0][0]}]'],
                             (past, text))

    def test_sympy_reads_every_term_and_the_order(self):
        rng = random.Random(4)
        drawn = [draw_series(rng) for _ in range(15 * SCALE)]
        symbols = {name: sympy.Symbol(name) for name in POINT}
        for (name, order, terms, _), text in zip(drawn, emit([d[3] for d in drawn], "sympy")):
            got, x = eval(text, vars(sympy).copy()), symbols[name]
            wanted = sum(sympy.sympify(c, symbols) * x**power for power, c in terms)
            self.assertEqual(got.getO(), sympy.O(x**order, x), text)
            self.assertEqual(sympy.expand(got.removeO() - wanted), 0, text)


if __name__ == "__main__":
    unittest.main()

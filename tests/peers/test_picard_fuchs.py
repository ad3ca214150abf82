"""The proved equation of seeded random Hamiltonians, against f from their Taylor series."""

import random
import unittest

from programs import SCALE, run


# Each function is 0 at q = 0, where the first has a slope.
FAMILIES = [
    ["q", "q^2", "q/(2 + q)"],
    ["q", "q^2/(1 + q^2)"],
    ["sin(q)", "(1 - cos(q))", "tan(q/2)"],
    ["(exp(2*q) - 1)", "sinh(2*q)", "(exp(-2*q) - 1)", "tanh(q)"],
]

CHECK = """
order 24
total = 0
slope = f
for c in picard_fuchs { total = total + c*slope; slope = diff(slope, alpha) }
assert total == 0 and total[10] == 0
assert extend(truncate(f, 18), picard_fuchs, 24)[24] == f[24]
"""


class Quadratic(unittest.TestCase):
    def test_f_obeys_the_proved_equation(self):
        draw = random.Random(1605)
        for turn in range(12 * SCALE):
            family = FAMILIES[turn % len(FAMILIES)]

            def term():
                return f"({draw.randint(-2, 2)})*{draw.choice(family)}"

            sign = draw.choice(["", "-"])
            h = (f"{sign}(({draw.randint(1, 3)} + {term()})*p^2 + {term()}*p/7"
                 f" + {family[0]}^2*({draw.randint(1, 3)} + {term()}) + 5), at = [0, 0]")
            done = run(f"hamiltonian {h}{CHECK}")
            self.assertEqual(done.returncode, 0, h + done.stderr)
            self.assertIn("is proved", done.stderr, h)


if __name__ == "__main__":
    unittest.main()

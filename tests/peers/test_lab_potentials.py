"""A simulation integrates the force and a fit uses the period's integral, so each checks the other."""

import os
import subprocess
import unittest

POTENTIALS = ["potential 1 - cos(q)", "potential q^2/2 + q^4", "potential (1 - exp(-q))^2",
              "potential q^2/2 - q^3/3", "epsilon = [-2, 5]", "epsilon_n = 1/n"]


def pend(script):
    done = subprocess.run([os.environ["PEND"], "-e", script], capture_output=True, text=True,
                          timeout=60, check=False)
    assert done.returncode == 0, done.stderr
    return done


class Potentials(unittest.TestCase):
    def test_a_simulated_potential_gives_back_its_own_coefficient(self):
        for declaration in POTENTIALS:
            with self.subTest(declaration):
                done = pend(f'''{declaration}
                    simulate to = "s.csv", amplitude = 0.5, T0 = 0.7, seconds = 20
                    load "s.csv"; fit; print fitted.T0, fitted.c[1]/f[1]''')
                period, ratio = map(float, done.stdout.split())
                self.assertAlmostEqual(period, 0.7, delta=1e-4)
                self.assertAlmostEqual(ratio, 1, delta=0.05)

    def test_the_wrong_potential_leaves_a_trend(self):
        done = pend('''potential q^2/2 + q^4; simulate to = "s.csv", amplitude = 0.5
                    potential q^2/2 + q^4/2; load "s.csv"; fit''')
        self.assertIn("trend", done.stderr)
        self.assertIn("simulated", done.stdout)

    def test_a_seed_fixes_the_simulation(self):
        first, again, other = (pend(f"simulate seconds = 1, seed = {seed}").stdout for seed in (0, 0, 1))
        self.assertEqual(first, again)
        self.assertNotEqual(first.splitlines()[2:], other.splitlines()[2:])


if __name__ == "__main__":
    unittest.main()

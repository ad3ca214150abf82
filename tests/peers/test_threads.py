"""No result depends on --threads. `make races` runs this under ThreadSanitizer."""

import os
import subprocess
import tempfile
import unittest

TRIANGLES = "; ".join(f'emit {name}, format = "triangle"' for name in ("psi", "dt", "phidot", "t"))

# Each is large enough to be shared between threads.
JOBS = {
    "recurrence": f"potential pendulum; order 50; {TRIANGLES}; print psi_50, t[50]",
    "sparse": f"potential q^2/2 + q^3 - q^5/7; order 25; {TRIANGLES}; print dt[50]",
    "dense": f"epsilon_n = (-1)^n*(n^2 + 1); order 50; {TRIANGLES}",
    "partitions": "potential general; order 9; emit phidot; print dt[18], f[9]",
    "symbols": "symbol g, h; epsilon = [g, 1 + h]; order 42; print psi_42, f[42]",
    "scaled": "symbol g; epsilon_n = g^n/n; order 45; print phidot[45]",
    "entries": 'emit A276816, rows = 12, format = "bfile", to = "b276816.txt"\n'
               'verify "b276816.txt"; emit A274130, rows = 45..50; emit A276817, rows = 16',
    "periods": "epsilon_n = 1/(n + 2); order 150; emit f; order 60; print invert_period(f)[60]\n"
               "potential q^2/2 + q^4 + q^6; order 600; emit f; print picard_fuchs",
    "uniform angle": "potential pendulum; order 16; print position[16], angle[16]",
    "checks": "potential pendulum; order 101; solve psi;\n"
              "verify psi, dt, f, exact = 3, primes = 3, seed = 1",
    "levels": "epsilon = [24]; order 100; emit level(0); order 25; print energy, maslov",
    "numbers": "potential pendulum; order 20; print period(0.5), eigenvalue(1, 0.1), pade(f, 0.5)",
    "fits": 'simulate to = "simulated.csv"; load "simulated.csv"; fit; print fitted',
}


class Threads(unittest.TestCase):
    def run_with(self, threads, script):
        with tempfile.TemporaryDirectory() as folder:
            done = subprocess.run([os.environ["PEND"], "--threads", str(threads), "-e", script],
                                  cwd=folder, capture_output=True, timeout=600, check=False)
        self.assertEqual(done.returncode, 0, done.stderr.decode())
        self.assertTrue(done.stdout)
        return done.stdout

    def test_one_two_and_five_threads_print_the_same_bytes(self):
        for name, script in JOBS.items():
            with self.subTest(name):
                alone = self.run_with(1, script)
                for threads in (2, 5):
                    self.assertTrue(self.run_with(threads, script) == alone, f"{threads} threads")


if __name__ == "__main__":
    unittest.main()

"""No result depends on the locale. Turkish has a decimal comma, and its I is not the capital of i."""

import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

TURKISH = "tr_TR.ISO-8859-9"
SCRIPT = """
potential pendulum
print 1234567.25, num(π), f(0.5), 1e-40, period(0.25), α
emit [1.5, 1/3], format = "CSV"
emit psi, format = "TRIANGLE"
emit f, format = "c"
emit evolve(0.25, 1, 2), format = "json"
simulate to = "simulated.csv"
load "simulated.csv"
fit
emit fitted, format = "json"
plot f, range = [0, 0.9], to = "f.svg"
help SIN
print 1/0
"""


class Locale(unittest.TestCase):
    def outcome(self, variables):
        with tempfile.TemporaryDirectory() as folder:
            done = subprocess.run([os.environ["PEND"], "-e", SCRIPT], env=os.environ | variables,
                                  cwd=folder, capture_output=True, timeout=120, check=False)
            files = {path.name: path.read_bytes() for path in Path(folder).iterdir()}
        return done.returncode, done.stdout, done.stderr, files

    def test_output_messages_and_files_are_the_same_in_turkish(self):
        if not shutil.which("localedef") or not Path("/usr/share/i18n/locales/tr_TR").exists():
            self.skipTest("install the package locales")
        with tempfile.TemporaryDirectory() as locales:
            subprocess.run(["localedef", "-i", "tr_TR", "-f", "ISO-8859-9", f"{locales}/{TURKISH}"],
                           check=True)
            turkish = {"LOCPATH": locales, "LC_ALL": TURKISH}
            point = subprocess.check_output(["locale", "decimal_point"], env=os.environ | turkish)
            self.assertEqual(point, b",\n")
            plain = self.outcome({"LC_ALL": "C"})
            self.assertIn(b"division by zero", plain[2])
            self.assertEqual(sorted(plain[3]), ["f.svg", "simulated.csv"])
            self.assertEqual(self.outcome(turkish), plain)


if __name__ == "__main__":
    unittest.main()

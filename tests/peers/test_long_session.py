"""A long session at the prompt stays small. test_growth.c counts the interpreter's bytes exactly."""

import os
import tempfile
import unittest
from pathlib import Path

from test_repl import Terminal

LINES = ["potential pendulum", "order 6", "solve psi", "f(0.5)", "s = series(exp(q), q, 20)",
         "ans", "1/0", "epsilon_n = n", "g(x) = x + 1", "1 +* 2"]
BYTES_A_LINE = 300  # the history and `save` keep each line


def resident_bytes(terminal):
    pages = Path(f"/proc/{terminal.process.pid}/statm").read_text().split()[1]
    return int(pages) * os.sysconf("SC_PAGE_SIZE")


class LongSession(unittest.TestCase):
    @unittest.skipIf(os.environ.get("PEND_SANITIZED"), "the sanitizer holds on to freed memory")
    def test_ten_thousand_statements_cost_no_more_than_their_text(self):
        with tempfile.TemporaryDirectory() as folder:
            terminal = Terminal(folder, [], {}, 80, None)
            self.addCleanup(terminal.close)
            terminal.until("pend> ")
            for line in LINES * 10:
                terminal.enter(line)
            settled = resident_bytes(terminal)
            for line in LINES * 1000:
                terminal.enter(line)
            self.assertEqual(terminal.enter("g(41)"), "42\n")
            self.assertLess(resident_bytes(terminal) - settled, 10000 * BYTES_A_LINE)


if __name__ == "__main__":
    unittest.main()

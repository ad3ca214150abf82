"""emit, seen from outside: files, pipes, signals, threads and GNU parallel."""

import csv
import hashlib
import io
import json
import os
import re
import shutil
import signal
import subprocess
import tempfile
import time
import unittest
from fractions import Fraction
from pathlib import Path

from programs import PEND, run

MANUAL = Path(__file__).resolve().parents[2] / "doc" / "tables.md"
ENDLESS = 'emit A276816, rows = 60, format = "bfile"'


def output(script, *options):
    done = run(script, *options)
    if done.returncode != 0:
        raise AssertionError(f"{script}: {done.stderr}")
    return done.stdout


def entries():
    return sorted(set(re.findall(r"^ +(A\d{6}) ", output("help oeis"), re.MULTILINE)))


def recipe(word):
    """The manual's shell block that holds the word."""
    blocks = re.findall(r"```sh\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.DOTALL)
    (block,) = [block for block in blocks if word in block]
    return block


class Entries(unittest.TestCase):
    def test_the_b_file_of_A276816_is_the_published_one(self):
        text = output('emit A276816, rows = 10, format = "bfile"')
        self.assertEqual(hashlib.sha256(text.encode()).hexdigest(),
                         "28e2037eee63714febe5c3fb381ca0a14b8cc5e8fd6e342f0b2a4771e359f644")

    def test_each_entry_has_the_published_indices_and_terms(self):
        if not os.environ.get("PEND_SHARED"):
            self.skipTest("the shared folder is absent")
        files = sorted(Path(os.environ["PEND_SHARED"], "reference", "oeis").glob("A*.txt"))
        listed = entries()
        files = [file for file in files if file.stem in listed]
        self.assertGreaterEqual(len(files), 32)
        for file in files:
            lines = file.read_text(encoding="ascii").splitlines()
            self.assertEqual(output(f'emit {file.stem}, terms = {len(lines)}, format = "bfile"')
                             .splitlines(), lines, file.stem)

    def test_ranges_of_rows_and_of_terms_join_up(self):
        recipes = (MANUAL.parents[1] / "src/recipes/oeis.pend").read_text(encoding="ascii")
        self.assertEqual(entries(), re.findall(r"^# (A\d+)", recipes, re.MULTILINE))
        for name in entries():
            whole = output(f'emit {name}, rows = 14, format = "bfile"')
            first, last = (int(whole.splitlines()[i].split()[0]) for i in (0, -1))
            ranges = [f"rows = {first}..4", "rows = 5..5", f"rows = 6..{first + 13}",
                      "terms = 5", f"terms = {first + 5}..8", f"terms = 9..{last}"]
            pieces = output("\n".join(f'emit {name}, {r}, format = "bfile"' for r in ranges))
            self.assertEqual(pieces, 2 * whole, name)

    def test_the_recipe_in_help_is_a_script_that_gives_the_entry(self):
        for name in entries():
            script = "\n".join(re.findall(r"^  ([^ #].*)", output(f"help {name}"), re.MULTILINE))
            if script:
                terms = output(f"order 5\n{script}").strip()
                self.assertEqual(output(f"emit {name}, terms = {terms.count(',') + 1}").strip(),
                                 terms)
        self.assertIn("emit nome(16*alpha)/16\nNote: picard_fuchs is proved", output("?a005797"))
        self.assertIn("Note: picard_fuchs is a guess", output("help A318245"))


class Formats(unittest.TestCase):
    def test_a_stream_is_written_as_its_value_is(self):
        cases = [(subject, f"{extent}, format = \"{form}\"")
                 for subject in ["numerators(psi)", "denominators(table(t))"]
                 for extent in ["rows = 4", "rows = 3..5", "terms = 4", "terms = 5..8"]
                 for form in ["data", "triangle", "bfile", "csv", "json"]]
        for start in ["potential pendulum; order 9", "potential general; order 3"]:
            chosen = [case for case in cases if "pendulum" in start or "psi" in case[0]]
            streamed = "\n".join(f"emit {subject}, {options}" for subject, options in chosen)
            held = "\n".join(f"x = {subject}; emit x, {options}" for subject, options in chosen)
            self.assertEqual(output(f"{start}\n{streamed}"), output(f"{start}\n{held}"))

    def test_rows_longer_than_a_run_are_written_whole(self):
        script = 'emit A276816, rows = 13..14, format = "{}"'
        rows = [list(map(int, row)) for row in json.loads(output(script.format("json")))]
        self.assertEqual([len(row) for row in rows], [2436, 3718])
        lines = list(csv.reader(io.StringIO(output(script.format("csv")))))
        self.assertEqual({len(line) for line in lines}, {3718})
        self.assertEqual([[int(cell) for cell in line if cell] for line in lines], rows)

    def test_json_and_csv_lose_no_digit(self):
        script = 'potential pendulum; order 30; emit dt, format = "{}"'
        exact = [[Fraction(term) for term in line.split(", ")]
                 for line in output(script.format("triangle")).splitlines()]
        as_doubles = json.loads(output(script.format("json")), parse_int=float)
        self.assertEqual([[Fraction(term) for term in row] for row in as_doubles], exact)
        lines = csv.reader(io.StringIO(output(script.format("csv"))))
        self.assertEqual([[Fraction(cell) for cell in line if cell] for line in lines], exact)

    def test_a_sequence_of_long_numbers_keeps_its_order_and_indices(self):
        script = 'emit [(-7)^k for k in 1000..1999], terms = 101..900, format = "{}"'
        terms = [(-7) ** k for k in range(1100, 1900)]
        self.assertEqual(output(script.format("bfile")),
                         "".join(f"{i} {term}\n" for i, term in enumerate(terms, 101)))
        self.assertEqual(output(script.format("data")), ", ".join(map(str, terms)) + "\n")
        self.assertEqual(list(map(int, json.loads(output(script.format("json"))))), terms)

    def test_named_columns_head_csv_and_name_json_fields(self):
        script = 'simulate to = "s.csv"; load "s.csv"; emit cycles(), format = "{}"'
        with tempfile.TemporaryDirectory() as folder:
            table, rows = (run(script.format(form), cwd=folder).stdout for form in ["csv", "json"])
        lines = list(csv.DictReader(io.StringIO(table)))
        self.assertGreater(len(lines), 1)
        self.assertEqual(lines, json.loads(rows, parse_int=str, parse_float=str))

    def test_texts_read_back(self):
        texts = ['a "b", c', "two\nlines", "back\\slash", "\ttab", " ψ ", ""]
        script = "emit [" + json.dumps(texts, ensure_ascii=False) + '], format = "{}"'
        self.assertEqual(json.loads(output(script.format("json"))), [texts])
        texts[3] = "'\ttab"
        self.assertEqual(list(csv.reader(io.StringIO(output(script.format("csv"))))), [texts])

    def test_threads_change_no_byte(self):
        script = """order 45
                    potential pendulum; emit psi; emit t; emit 1*phidot
                    epsilon_n = (-1)^n/(n^2 + 1); emit dt
                    order 22; potential q^2/2 + q^3/5 - q^4; emit phidot
                    potential even; emit 1*psi; emit A276817, rows = 24"""
        self.assertEqual(output(script, "--threads", "1"), output(script, "--threads", "5"))


class LongRuns(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def start(self, script):
        process = subprocess.Popen([PEND, "-e", script], cwd=self.folder, text=True,
                                   stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        return process

    def test_a_full_disk_ends_an_endless_table(self):
        with open("/dev/full", "w", encoding="ascii") as full:
            done = run(ENDLESS, stdout=full)
        self.assertEqual(done.returncode, 1)
        self.assertIn("space", done.stderr)

    def test_a_closed_pipe_ends_an_endless_table(self):
        reader, writer = os.pipe()
        os.close(reader)
        done = run(ENDLESS, stdout=writer)
        os.close(writer)
        self.assertEqual(done.returncode, 1)
        self.assertIn("pipe", done.stderr)

    def test_an_interrupt_leaves_the_old_file(self):
        target = self.folder / "b.txt"
        target.write_text("old", encoding="ascii")
        process = self.start('emit A274130, rows = 900, format = "bfile", to = "b.txt"')
        while process.poll() is None and sum(f.stat().st_size for f in self.folder.iterdir()) < 99:
            time.sleep(0.01)
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(timeout=60), -signal.SIGINT)
        self.assertEqual(list(self.folder.iterdir()), [target])
        self.assertEqual(target.read_text(encoding="ascii"), "old")

    def test_a_table_streams_in_less_memory_than_its_series_needs(self):
        start = "potential pendulum; order 260; "
        refused = run(start + "solve psi;", "--max-memory", "8M")
        self.assertIn("needs about", refused.stderr)
        done = run(start + "emit psi", "--max-memory", "8M", stdout=subprocess.DEVNULL)
        self.assertEqual(done.returncode, 0, done.stderr)

    def shell(self, script, **variables):
        path = os.path.dirname(PEND) + os.pathsep + os.environ["PATH"]
        subprocess.run(["bash", "-e", "-c", script], cwd=self.folder, timeout=120, check=True,
                       env={**os.environ, "PATH": path, "HOME": str(self.folder), **variables},
                       stdin=subprocess.DEVNULL, stderr=subprocess.DEVNULL)

    def check_joined_file(self):
        self.assertEqual((self.folder / "b273506.txt").read_text(encoding="ascii"),
                         output('emit A273506, rows = 100, format = "bfile"'))

    def test_the_manuals_gnu_parallel_recipe_makes_the_whole_file(self):
        if not shutil.which("parallel"):
            self.skipTest("GNU parallel is absent")
        self.shell(recipe("parallel "))
        self.check_joined_file()

    def test_the_manuals_slurm_script_makes_the_whole_file(self):
        """Runs each task of the array as Slurm would start it."""
        script = recipe("#SBATCH")
        first, last = map(int, re.search(r"--array=(\d+)-(\d+)", script).groups())
        for task in range(first, last + 1):
            self.shell(script, SLURM_ARRAY_TASK_ID=str(task), SLURM_CPUS_PER_TASK="2")
        self.shell(recipe("cat piece"))
        self.check_joined_file()


if __name__ == "__main__":
    unittest.main()

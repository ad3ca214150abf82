"""What `make install` and `make dist` deliver. `make distcheck` builds the tarball itself."""

import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

PEND = Path(os.environ["PEND"])
BUILD = PEND.parent
ROOT = Path(__file__).resolve().parents[2]


def output(*command, **options):
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True,
                          timeout=300, **options)
    if done.returncode != 0:
        raise AssertionError(f"{command} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def files_under(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*") if path.is_file()}


@unittest.skipUnless((BUILD / "Makefile").exists(), "pend is not in a build folder")
class Installed(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.folder = Path(scratch.name)
        cls.prefix = cls.folder / "opt"
        cls.make("install", f"DESTDIR={cls.folder}", "prefix=/opt")
        cls.pend = cls.prefix / "bin/pend"
        cls.options = set(re.findall(r"--[a-z-]+", output(cls.pend, "--help")))

    @staticmethod
    def make(*arguments):
        output("make", "-C", BUILD, *arguments)

    def test_the_program_needs_no_other_file(self):
        self.assertEqual(output(self.pend, "-e", "emit A273506, rows = 3", cwd=self.folder),
                         "1, -1, 7, 1, -1, 11\n")

    def test_the_manual_and_every_example_are_there(self):
        documents = self.prefix / "share/doc/pend"
        self.assertEqual(files_under(documents / "examples"), files_under(ROOT / "examples"))
        self.assertIn("reference.md", files_under(documents / "doc"))

    def test_the_man_page_and_the_manual_name_every_option(self):
        page = (self.prefix / "share/man/man1/pend.1").read_text().replace("\\-", "-")
        for text in page, (ROOT / "doc/repl.md").read_text(encoding="utf-8"):
            self.assertEqual(set(re.findall(r"--[a-z][a-z-]+", text)), self.options)

    @unittest.skipUnless(shutil.which("groff"), "groff is absent")
    def test_the_man_page_has_no_faults(self):
        page = self.prefix / "share/man/man1/pend.1"
        self.assertEqual(output("sh", "-c", 'groff -man -ww -z "$0" 2>&1', page), "")

    def complete(self, word):
        script = 'source "$0"; COMP_WORDS=(pend "$1"); COMP_CWORD=1; _pend; printf "%s\\n" "${COMPREPLY[@]}"'
        source = self.prefix / "share/bash-completion/completions/pend"
        return set(output("bash", "-c", script, source, word, cwd=self.folder).splitlines())

    def test_bash_completes_every_option_and_only_scripts(self):
        self.assertEqual(self.complete("--"), self.options)
        for name in "one two.pend", "one.csv":
            (self.folder / name).touch()
        self.assertEqual(self.complete("o"), {"one two.pend", "opt"})

    @unittest.skipUnless(shutil.which("vim"), "vim is absent")
    def test_vim_colours_every_name(self):
        names = re.findall(r"^### (\w+)", output(self.pend, "--reference"), re.MULTILINE)
        names = sorted(set(names) - {"assignment", "operators", "conditions", "indexing", "v"})
        self.assertIn("psi", names)
        (self.folder / "names.pend").write_text("\n".join([*names, "unknown"]))
        output("vim", "-es", "-N", "-n", "-u", "NONE", "-i", "NONE",
               "--cmd", f"set runtimepath+={self.prefix}/share/vim/vimfiles", "--cmd", "syntax on",
               "-c", "call writefile(filter(getline(1, '$'), '!synID(v:key + 1, 1, 0)'), 'plain')",
               "-c", "quit", "names.pend", cwd=self.folder)
        self.assertEqual((self.folder / "plain").read_text(), "unknown\n")

    def test_uninstall_removes_every_file(self):
        stage = self.folder / "with space"
        self.make("install", f"DESTDIR={stage}")
        self.assertTrue(files_under(stage))
        self.make("uninstall", f"DESTDIR={stage}")
        self.assertEqual(files_under(stage), set())

    @unittest.skipUnless((ROOT / ".git").exists() and shutil.which("git"), "this is not a clone")
    def test_the_tarball_holds_every_committed_file(self):
        self.make("distdir", f"distdir={self.folder}/dist")
        committed = {name for name in output("git", "-C", ROOT, "ls-files", "-z").split("\0")
                     if name and not name.startswith(".")}
        self.assertEqual(committed - files_under(self.folder / "dist"), set())

"""What a benchmark is made of. run.py finds each bench_*.py here and prints its rows.

    from harness import Row, benchmark, c_program, compare, pend

    @benchmark("psi-300")
    def psi() -> Row:
        return compare("pendulum `psi`, order 300",
                       pend('potential pendulum; order 300; emit psi, format = "triangle"'),
                       "FLINT closed form", c_program("flint_psi.c", 300),
                       faster=3, megabytes=200)

A benchmark returns a Row, or yields several. `compare`, `finishes` and `growth` make the usual
ones; for anything else, `measure` commands and fill in a Row. Commands run in a scratch folder,
with their standard output going to a file there.
"""

import filecmp
import functools
import itertools
import math
import os
import shlex
import shutil
import signal
import subprocess
import tempfile
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
REPEAT_SECONDS = 2.0  # a command is repeated until its runs add up to this
MOST_RUNS = 5

Command = Sequence[str]


class Failure(Exception):
    """A command failed, or gave a wrong answer. `make bench` then fails."""


class Skip(Exception):
    """Something that the benchmark needs is absent."""


@dataclass(frozen=True)
class Row:
    """A line of the report. `met` is None where there is no target."""

    job: str
    result: str
    target: str = ""
    met: bool | None = None
    ours: str = ""
    peer: str = ""


@dataclass(frozen=True)
class Run:
    """The fastest run of a command, with the greatest peak memory of any."""

    seconds: float
    cpu_seconds: float
    megabytes: float
    output: Path

    def text(self) -> str:
        return self.output.read_text(encoding="utf-8")

    def __str__(self) -> str:
        return f"{duration(self.seconds)}, {self.megabytes:.0f} MB"


Benchmark = Callable[[], Row | Iterable[Row]]
BENCHMARKS: dict[str, Benchmark] = {}
_serial = itertools.count()


def benchmark(name: str) -> Callable[[Benchmark], Benchmark]:
    """Registers a function under the name by which `make bench ROWS=name` picks it."""

    def register(function: Benchmark) -> Benchmark:
        if name in BENCHMARKS:
            raise ValueError(f"two benchmarks are named {name}")
        BENCHMARKS[name] = function
        return function

    return register


def figure(x: float) -> str:
    """Three significant digits, without an exponent."""
    return f"{x:,.0f}" if x >= 99.95 else f"{x:#.3g}"


def duration(seconds: float) -> str:
    return f"{figure(seconds * 1000)} ms" if seconds < 0.1 else f"{figure(seconds)} s"


@functools.cache
def _temporary() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory(prefix="pend-bench-")


def scratch() -> Path:
    """The commands' working folder, which is emptied after each benchmark."""
    folder = Path(_temporary().name) / "work"
    folder.mkdir(exist_ok=True)
    return folder


def shared() -> Path:
    """The folder of other people's recordings."""
    folder = Path(os.environ.get("PEND_SHARED") or ROOT.parent / "shared")
    if not folder.is_dir():
        raise Skip("the shared folder is absent")
    return folder.resolve()


def pend_path() -> str:
    return os.path.abspath(os.environ.get("PEND", ROOT / "build" / "pend"))


def pend(script: str, *options: str) -> Command:
    return [pend_path(), *options, "-e", script]


def tool(name: str, package: str) -> str:
    path = shutil.which(name)
    if not path:
        raise Skip(f"{name} is absent: install the package {package}")
    return path


def gp(script: str, *sources: str) -> Command:
    """PARI/GP reading the `sources` in this folder, then `script`, with room for its stack."""
    path = scratch() / f"{next(_serial)}.gp"
    path.write_text(f"{script}\n", encoding="utf-8")
    return [tool("gp", "pari-gp"), "-q", "-f", "-s", "256M", "-D", "parisizemax=8G",
            "-D", "debugmem=0", "-D", "recover=0",
            *(str(HERE / source) for source in sources), str(path)]


@functools.cache
def _compile(sources: tuple[str, ...], libraries: tuple[str, ...]) -> str:
    binary = Path(_temporary().name) / f"{Path(sources[0]).stem}-{next(_serial)}"
    command = [*shlex.split(os.environ.get("CC", "cc")), "-O2", "-std=gnu11", "-fopenmp",
               "-o", str(binary), *(str(HERE / source) for source in sources),
               *(f"-l{library}" for library in libraries)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise Failure(f"cannot compile {sources[0]} (`./bootstrap bench` installs what the peers "
                      f"need):\n{done.stderr}")
    return str(binary)


def c_program(sources: str, *arguments: object, libraries: str = "flint mpfr gmp m") -> Command:
    """A peer compiled from C files in this folder. Both lists have a space between names."""
    return [_compile(tuple(sources.split()), tuple(libraries.split())), *map(str, arguments)]


def _run_once(command: Command, output: Path, timeout: float) -> Run:
    report = output.with_suffix(".time")
    output.unlink(missing_ok=True)
    with output.open("wb") as out, subprocess.Popen(
        [*c_program("measure.c", report, libraries=""), *command], cwd=scratch(),
        stdin=subprocess.DEVNULL, stdout=out, stderr=subprocess.PIPE, start_new_session=True,
    ) as process:
        try:
            errors = process.communicate(timeout=timeout)[1].decode(errors="replace")
        except subprocess.TimeoutExpired:
            raise Failure(f"{shlex.join(command)} took more than {timeout:g} s") from None
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
    if process.returncode != 0:
        raise Failure(f"{shlex.join(command)} exited with {process.returncode}:\n{errors[-2000:]}")
    wall, cpu, kibibytes = map(float, report.read_text(encoding="ascii").split())
    return Run(wall, cpu, kibibytes * 1024 / 1e6, output)


def measure_in_turn(commands: Sequence[Command], runs: int = MOST_RUNS,
                    timeout: float = 1800) -> list[Run]:
    """Measures commands alternately, so that a slow spell of the machine meets them all."""
    outputs = [scratch() / f"{next(_serial)}.out" for _ in commands]
    trials: list[list[Run]] = [[] for _ in commands]
    for _ in range(runs):
        for command, output, done in zip(commands, outputs, trials):
            if sum(run.seconds for run in done) < REPEAT_SECONDS:
                done.append(_run_once(command, output, timeout))
    fastest = [min(done, key=lambda run: run.seconds) for done in trials]
    return [Run(best.seconds, best.cpu_seconds, max(run.megabytes for run in done), best.output)
            for best, done in zip(fastest, trials)]


def measure(command: Command, runs: int = MOST_RUNS, timeout: float = 1800) -> Run:
    return measure_in_turn([command], runs, timeout)[0]


def same_output(ours: Run, theirs: Run) -> bool:
    """Byte for byte, and not empty. It holds neither output in memory."""
    return ours.output.stat().st_size > 0 and filecmp.cmp(ours.output, theirs.output, shallow=False)


def _verdict(goals: dict[str, bool]) -> tuple[str, bool | None]:
    return ", ".join(goals), all(goals.values()) if goals else None


def _memory_goal(run: Run, megabytes: float | None) -> dict[str, bool]:
    return {} if megabytes is None else {f"within {megabytes:g} MB": run.megabytes <= megabytes}


def compare(job: str, ours: Command, peer_name: str, peer: Command, *,
            faster: float | None = None, at_most: float | None = None,
            megabytes: float | None = None, agree: Callable[[Run, Run], bool] = same_output,
            runs: int = MOST_RUNS) -> Row:
    """pend beside a peer. The targets: `faster` times as fast (1 for no slower), or `at_most`
    times as long; and pend's peak memory. Outputs that do not `agree` are a failure."""
    mine, theirs = measure_in_turn([ours, peer], runs)
    if not agree(mine, theirs):
        raise Failure(f"{job}: the outputs of pend and of {peer_name} differ")
    speed = theirs.seconds / mine.seconds
    result = f"{figure(speed)} times as fast"
    goals = {}
    if faster is not None:
        goals["no slower" if faster == 1 else f"{faster:g} times as fast"] = speed >= faster
    if at_most is not None:
        result = f"{figure(1 / speed)} times as long"
        goals[f"at most {at_most:g} times as long"] = 1 / speed <= at_most
    target, met = _verdict(goals | _memory_goal(mine, megabytes))
    return Row(job, result, target, met, str(mine), f"{peer_name}: {theirs}")


def finishes(job: str, ours: Command, *, check: Callable[[Run], bool],
             megabytes: float | None = None, timeout: float = 1800) -> Row:
    """A job that no peer reaches. `check` says whether its output is right."""
    run = measure(ours, 1, timeout)
    if not check(run):
        raise Failure(f"{job}: the output is wrong")
    target, met = _verdict({"finishes": True} | _memory_goal(run, megabytes))
    return Row(job, "finished", target, met, str(run))


def growth(job: str, command: Callable[[int], Command], sizes: Sequence[int]) -> list[Row]:
    """A row for each size N, with the powers of N by which the cost grew from the one before."""
    rows = []
    before: tuple[int, Run] | None = None
    for size in sizes:
        run = measure(command(size), 3)
        length = run.output.stat().st_size
        run.output.unlink()
        result = f"{figure(length / 1e6)} MB of output"
        if before:
            step = math.log(size / before[0])
            result += (f"; time as N^{math.log(run.seconds / before[1].seconds) / step:.1f}, "
                       f"memory as N^{math.log(run.megabytes / before[1].megabytes) / step:.1f}")
        rows.append(Row(f"{job}, N = {size}", result, ours=str(run)))
        before = size, run
    return rows

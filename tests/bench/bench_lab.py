"""Loading and fitting recordings: speed, growth, and how often the error bars hold the truth."""

import importlib.util
import sys
from collections.abc import Iterator
from pathlib import Path

from harness import (HERE, Command, Row, Run, Skip, benchmark, compare, figure, measure,
                     measure_in_turn, pend, scratch, shared)

EXPERIMENTS = 200
STAGED, DEFAULT = 'fit method = "staged"', "fit"

# Each has viscous and dry friction, quantisation and timing jitter.
APPARATUS = {
    "one trial, as with the paper's mouse": "T0 = 0.58, damping = 0.05, friction = 0.02, "
    "counts_per_turn = 777, noise = 0, jitter = 0.001, rate = 120, seconds = 22",
    "ten trials with an encoder": "T0 = 1, trials = 10, seconds = 15, rate = 50",
    "one wide swing with a fine encoder": "T0 = 1, amplitude = 120, counts_per_turn = 4000, "
    "noise = 0, jitter = 0.0001, rate = 200, seconds = 30",
    "one trial on video": "T0 = 1.4, amplitude = 0.9, damping = 0.02, friction = 0.001, "
    "noise = 0.005, rate = 30",
}


def paper_trials() -> Path:
    return shared() / "recordings" / "klee" / "100Trials.csv"


def analysis(path: Path, fit: str) -> Command:
    return pend(f'load "{path}", unit = "turn"; {fit}; '
                "print fitted.T0, fitted.c[1], fitted.c[2], fitted.c[3]", "--quiet")


def numbers(run: Run) -> list[float]:
    return [float(word) for word in run.text().split()]


def same_numbers(ours: Run, theirs: Run) -> bool:
    return all(abs(x - y) < 1e-5 for x, y in zip(numbers(ours), numbers(theirs), strict=True))


def same_period(ours: Run, theirs: Run) -> bool:
    """The two methods differ in their systematic errors."""
    return abs(numbers(ours)[0] / numbers(theirs)[0] - 1) < 0.003


@benchmark("lab-speed")
def speed() -> Iterator[Row]:
    if not importlib.util.find_spec("scipy"):
        raise Skip("SciPy is absent: install the package python3-scipy")
    peer = [sys.executable, str(HERE / "numpy_staged.py"), str(paper_trials())]
    name = "the staged fit in NumPy and SciPy"
    yield compare("`load` and the staged `fit`, the paper's 100 trials",
                  analysis(paper_trials(), STAGED), name, peer, faster=5, agree=same_numbers)
    yield compare("`load` and the default `fit`, the same", analysis(paper_trials(), DEFAULT),
                  name, peer, faster=1, agree=same_period)


@benchmark("lab-growth")
def tenfold() -> Iterator[Row]:
    large = scratch() / "1000Trials.csv"
    large.write_bytes((paper_trials().read_bytes().rstrip() + b"\n") * 10)
    for label, fit in (("staged", STAGED), ("default", DEFAULT)):
        one, ten = measure_in_turn([analysis(paper_trials(), fit), analysis(large, fit)])
        time, memory = ten.seconds / one.seconds, ten.megabytes / one.megabytes
        yield Row(f"`load` and the {label} `fit`, ten times those trials",
                  f"{figure(time)} times the time, {figure(memory)} times the memory",
                  "at most 12 times each", max(time, memory) <= 12, str(ten))


@benchmark("lab-coverage")
def coverage() -> Iterator[Row]:
    for name, options in APPARATUS.items():
        truth = options.split(",")[0].removeprefix("T0 = ")
        run = measure(pend(f"""for k in 1..{EXPERIMENTS} {{
            simulate to = "trial.csv", seed = k, {options}
            load "trial.csv"; fit;
            print (fitted.T0 - {truth})/fitted.T0_error, (fitted.c[1] - 1/4)/fitted.c_error[1]
        }}""", "--quiet"), 1)
        pulls = numbers(run)
        shares = [100 * sum(abs(pull) < 1 for pull in pulls[k::2]) / EXPERIMENTS for k in (0, 1)]
        yield Row(f"error bars in {EXPERIMENTS} simulated experiments: {name}",
                  f"1 sigma holds T0 in {shares[0]:.1f} %, c1 in {shares[1]:.1f} %",
                  "58 % to 78 %", all(58 <= share <= 78 for share in shares), str(run))

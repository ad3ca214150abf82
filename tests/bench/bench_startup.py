"""The cost of starting, which a shell loop over short jobs pays each time."""

from harness import Row, benchmark, compare, pend_path, tool


@benchmark("startup")
def startup() -> Row:
    return compare("start-up, with empty input", [pend_path()],
                   "`gp -q -f`", [tool("gp", "pari-gp"), "-q", "-f"], at_most=2, runs=100,
                   agree=lambda ours, theirs: ours.text() == theirs.text() == "")

"""How the tests run pend and PARI/GP. The timeout is only for a hang."""

import os
import subprocess

PEND = os.path.abspath(os.environ["PEND"])
SCALE = int(os.environ.get("PEND_TEST_SCALE", "1"))
TIMEOUT = 600


def run(script, *options, **keywords):
    """Runs it, whatever comes of that. The keywords are those of subprocess.run."""
    keywords = {"stdout": subprocess.PIPE, "encoding": "utf-8", **keywords}
    return subprocess.run([PEND, *options, "-e", script], stderr=subprocess.PIPE, timeout=TIMEOUT,
                          check=False, **keywords)


def succeed(script, *options, **keywords):
    done = run(script, *options, **keywords)
    assert done.returncode == 0, f"{script[:2000]}\n{done.stderr}"
    return done


def gp(script):
    done = subprocess.run(["gp", "-q", "-f", "-s", "256M"], input=script + "\n",
                          capture_output=True, text=True, timeout=TIMEOUT, check=True)
    assert done.stderr == "", done.stderr[:500]
    return done.stdout.strip()

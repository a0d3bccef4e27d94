"""Cases of bench/suite, pointed at either build and with a chosen number of rounds."""

import subprocess
import sys
from pathlib import Path

import threadpoolctl

from .meters import note, ratio, result
from .settings import Build, Failure, Settings

SUITE = Path(__file__).resolve().parents[1] / "suite"

# The suite's modules copy these names when they are imported. Its longer series, which times a
# fraction of a second, keeps its length.
PRELUDE = """
import pathlib, sys, measure
measure.CMPC, measure.WORK = sys.argv[1], pathlib.Path(sys.argv[2])
medians = measure.medians
measure.medians = lambda rounds, *trials: medians(rounds if rounds > 5 else int(sys.argv[3]), *trials)
import commands, network
commands.SIZE, network.SIZE = int(sys.argv[4]), int(sys.argv[5])
"""
PRODUCTS = """
a, b = (measure.integers(name, commands.SIZE, commands.SIZE) for name in "ab")
commands.product(a, b, "--scheme age -s 2 -t 2 -z 2", 17, 2, 0)
commands.product(a, b, "--scheme bgw -z 1", 3, 1, 0)
"""


def rows(settings: Settings, build: Build, code: str) -> dict[str, tuple[float, float]]:
    """The seconds and the ratio in each row that the suite prints."""
    arguments = build.command, settings.scratch, settings.repeat, settings.side(4096), settings.side(2048)
    command = [sys.executable, "-B", "-c", PRELUDE + code, *map(str, arguments)]
    kernels = {blas["architecture"] for blas in threadpoolctl.threadpool_info() if "architecture" in blas}
    note(f"the floor is OpenBLAS with its kernel for {', '.join(kernels)}")
    found = {}
    with subprocess.Popen(command, cwd=SUITE, stdout=subprocess.PIPE, stderr=sys.stdout, text=True) as suite:
        for line in suite.stdout or ():
            case, seconds, measure, quotient = (cell.strip() for cell in line.split("|")[1:5])
            note(f"{build.label}: {case}: {seconds}, {measure}, {quotient}×")
            found[case] = float(seconds.split()[0]), float(quotient)
    if suite.returncode:
        raise Failure(f"bench/suite failed on {build.label}")
    return found


def on_both(settings: Settings, code: str) -> None:
    new, old = (rows(settings, build, code) for build in (settings.new, settings.old))
    for case in new:
        ratio(f"{case}, against {settings.old.label}", new[case][0], old[case][0], most=1.1)


def commands(settings: Settings) -> None:
    """the suite's `commands` on this version and then on the release"""
    on_both(settings, "commands.run()")


def network(settings: Settings) -> None:
    """the suite's `network`, with job files of version 1, on this version and then on the release"""
    on_both(settings, "network.run()")


def one_process(settings: Settings) -> None:
    """one process at 4096², with `age` and `bgw`, against the dgemm floor"""
    for case, (_, quotient) in rows(settings, settings.new, PRODUCTS).items():
        result(f"{case}, against the floor", quotient, most=1.3)

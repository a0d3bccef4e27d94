"""What checksums add to the time of a product."""

import shutil
from functools import partial
from pathlib import Path

from cluster import Cluster
from measure import CMPC, WORK, check, execute, integers, medians, show, timed

SIZE = 2048
ROUNDS = 7


def one_process(a: Path, b: Path, y: Path, flags: str) -> float:
    return timed(lambda: execute(CMPC, "multiply", a, b, "-o", y, *flags.split()))


def compare(case: str, plain: float, verified: float) -> None:
    show(
        f"{case}, m = {SIZE}",
        f"{verified:.2f} s",
        f"without {plain:.2f} s",
        verified / plain,
        most=1.1,
    )


def run() -> None:
    a, b = (integers(name, SIZE, SIZE) for name in "ab")
    y = WORK / "y.npy"
    for flags in ("", "--scheme bgw -z 1"):
        both = (flags, f"{flags} --verify".strip())
        times = medians(ROUNDS, *(partial(one_process, a, b, y, each) for each in both))
        check(a, b, y)
        compare(f"`multiply {both[1]}`", *times)
    with Cluster(3) as cluster:
        cluster.start()
        plans = ("version = 3", "version = 3\nverify = true")
        jobs = [partial(cluster.multiply, a, b, y, (SIZE, SIZE), plan) for plan in plans]
        medians(1, *jobs)
        times = medians(ROUNDS, *jobs)
    check(a, b, y)
    compare("three workers over TLS, `verify = true`", *times)


if __name__ == "__main__":
    print("| case | ours | measure | ratio | target | |\n| --- | --- | --- | --- | --- | --- |")
    shutil.rmtree(WORK, ignore_errors=True)
    WORK.mkdir(parents=True)
    run()
    shutil.rmtree(WORK)

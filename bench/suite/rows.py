"""Ten times the rows, with every process in a small heap."""

from pathlib import Path
from typing import Callable

from cluster import Cluster
from measure import CMPC, WORK, check, execute, integers, medians, show, timed
from network import BGW

HEAP = "-Xmx256m"


def compare(where: str, multiply: Callable[[Path, Path, Path, int], float]) -> None:
    y = WORK / "y.npy"
    few, many = ([integers(f"{name}{rows}", rows, 16) for name in "ab"] for rows in (10**6, 10**7))
    short, long = medians(
        3, lambda: multiply(few[0], few[1], y, 10**6), lambda: multiply(many[0], many[1], y, 10**7)
    )
    check(many[0], many[1], y)
    show(f"10⁷ × 16 {where}, `{HEAP}`", f"{long:.1f} s", f"10⁶ rows {short:.1f} s", long / short, most=11)


def run() -> None:
    compare(
        "in one process",
        lambda a, b, y, rows: timed(lambda: execute(CMPC, "multiply", a, b, "-o", y, JAVA_OPTS=HEAP)),
    )
    with Cluster(3, HEAP) as cluster:
        cluster.start()
        compare("between processes", lambda a, b, y, rows: cluster.multiply(a, b, y, (rows, 16), BGW))

"""Whole commands on one machine."""

import sys
from pathlib import Path

import numpy as np

from measure import CMPC, JAVA, ROOT, WORK, check, execute, floor, integers, medians, show, timed

SIZE = 4096


def product(a: Path, b: Path, flags: str, workers: int, split: int, most: float) -> None:
    y = WORK / "y.npy"
    ours, least = medians(
        5,
        lambda: timed(lambda: execute(CMPC, "multiply", a, b, "-o", y, *flags.split())),
        lambda: floor(workers, SIZE, split, split),
    )
    check(a, b, y)
    show(f"`multiply {flags}`, m = {SIZE}", f"{ours:.2f} s", f"floor {least:.2f} s", ours / least, most=most)


def start_up() -> None:
    a, b = (ROOT / "examples" / name for name in ("a.csv", "b.csv"))
    ours, java = medians(
        21,
        lambda: timed(lambda: execute(CMPC, "multiply", a, b)),
        lambda: timed(lambda: execute(JAVA, "-version")),
    )
    show("the README example", f"{ours:.3f} s", f"`java -version` {java:.3f} s", ours / java, most=10)


def text(kind: str, cells: np.ndarray, style: str) -> None:
    path = WORK / "tall.csv"
    np.savetxt(path, cells, fmt=style, delimiter=",")
    script = (
        "import numpy as np, sys, time\n"
        "start = time.perf_counter()\n"
        "a, b = (np.loadtxt(sys.argv[1], delimiter=',') for _ in range(2))\n"
        "a.T @ b\n"
        "print(time.perf_counter() - start)"
    )
    ours, numpy = medians(
        5,
        lambda: timed(lambda: execute(CMPC, "multiply", path, path, "-o", WORK / "y.csv")),
        lambda: float(execute(sys.executable, "-c", script, path)),
    )
    if not np.allclose(np.loadtxt(WORK / "y.csv", delimiter=","), cells.T @ cells, rtol=1e-9, atol=1):
        sys.exit("the product of the CSV file is wrong")
    show(f"10⁶ × 16 CSV of {kind}", f"{ours:.2f} s", f"`loadtxt` {numpy:.2f} s", ours / numpy, most=1)


def run() -> None:
    a, b = (integers(name, SIZE, SIZE) for name in "ab")
    product(a, b, "--scheme age -s 2 -t 2 -z 2", 17, 2, 2)
    product(a, b, "--scheme bgw -z 1", 3, 1, 1.6)
    start_up()
    generator = np.random.default_rng(1)
    text("16-bit integers", generator.integers(-(2**15), 2**15, (10**6, 16)).astype(float), "%d")
    text("four-place decimals", generator.normal(0, 100, (10**6, 16)).round(4), "%.4f")

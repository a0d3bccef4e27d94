"""Timing of commands, the dgemm floor, test data, and the printing of a ratio."""

import os
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import Callable

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
TARGET = ROOT / "bench" / "target"
WORK = TARGET / "work"
CMPC = str(ROOT / "cmpc")
JAVA = f"{os.environ['JAVA_HOME']}/bin/java" if os.environ.get("JAVA_HOME") else "java"
CORES = os.cpu_count() or 1
PRIMES = 2
"""The fewest 22-bit primes that hold a product of signed 16-bit inputs, up to 4096 rows."""

Word = str | int | Path


def execute(*words: Word, **environment: str) -> str:
    """Runs a command to its end and returns its output."""
    done = subprocess.run(
        [str(word) for word in words], env=os.environ | environment, capture_output=True, text=True
    )
    if done.returncode != 0:
        sys.exit(f"{' '.join(map(str, words))} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def timed(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def medians(rounds: int, *trials: Callable[[], float]) -> list[float]:
    """The median of each trial. They take turns, so that a slow minute slows all alike."""
    samples = [[trial() for trial in trials] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*samples)]


def dgemm(rows: int, depth: int, columns: int, threads: int = CORES) -> float:
    """The fewest seconds of three warm products in numpy."""
    script = (
        "import numpy as np, timeit\n"
        f"a, b = np.random.rand({rows}, {depth}), np.random.rand({depth}, {columns})\n"
        "c = a @ b\n"
        "print(min(timeit.repeat(lambda: np.matmul(a, b, out=c), number=1, repeat=3)))"
    )
    return float(execute(sys.executable, "-c", script, OPENBLAS_NUM_THREADS=str(threads)))


def floor(workers: int, size: int, s: int, t: int) -> float:
    """The seconds that dgemm needs for the workers' products alone."""
    return workers * PRIMES * dgemm(size // t, size // s, size // t)


def integers(name: str, rows: int, columns: int) -> Path:
    """Writes random 16-bit integers as .npy."""
    path = WORK / f"{name}.npy"
    generator = np.random.default_rng(list(name.encode()))
    np.save(path, generator.integers(-(2**15), 2**15, (rows, columns), dtype=np.int16))
    return path


def check(a: Path, b: Path, y: Path) -> None:
    """Stops unless y is the product, by Freivalds' test modulo 2^64."""
    left, right, result = (np.load(path).astype(np.int64) for path in (a, b, y))
    probes = np.random.default_rng().integers(0, 2**62, (right.shape[1], 2)) | 1
    if not np.array_equal(left.T @ (right @ probes), result @ probes):
        sys.exit(f"{y} is wrong")


def show(case: str, ours: str, measure: str, ratio: float, least: float = 0, most: float = 0) -> None:
    """Prints one row, with its target if it has one."""
    target = f"≥ {least:.3g}" if least else f"≤ {most:.3g}" if most else ""
    verdict = "" if not target else "met" if least <= ratio <= (most or ratio) else "MISSED"
    print(f"| {case} | {ours} | {measure} | {ratio:.2f} | {target} | {verdict} |", flush=True)


def classpath() -> str:
    return f"{TARGET / 'classes'}{os.pathsep}{(TARGET / 'classpath').read_text()}"

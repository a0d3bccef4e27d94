"""The warm kernel under JMH, against dgemm, FFLAS-FFPACK and FLINT."""

import json
from pathlib import Path

from measure import JAVA, TARGET, WORK, classpath, dgemm, execute, medians, show


def ours(n: int, threads: int) -> float:
    """The fewest seconds of three warm products."""
    result = WORK / "jmh.json"
    execute(
        JAVA, "-cp", classpath(), "org.openjdk.jmh.Main", "KernelBenchmark", "-p", f"n={n}",
        "-wi", 12 if n == 2048 else 3,
        "-jvmArgsAppend", f"-Dagecmpc.threads={threads}", "-foe", "true", "-rf", "json", "-rff", result,
    )
    return min(json.loads(result.read_text())[0]["primaryMetric"]["rawData"][0])


def peer(library: str, n: int, repeats: int) -> float:
    # Debian's OpenBLAS may be older than the processor, and would then fall back to slow code.
    wide = {"OPENBLAS_CORETYPE": "SkylakeX"} if "avx512dq" in Path("/proc/cpuinfo").read_text() else {}
    return float(execute(TARGET / "modular", library, n, repeats, OPENBLAS_NUM_THREADS="1", **wide))


def rate(n: int, seconds: float) -> str:
    return f"{2 * n**3 / seconds / 1e9:.0f} Gop/s"


def compare(n: int) -> None:
    one, blas, fflas, two, blas_two = medians(
        3,
        lambda: ours(n, 1),
        lambda: dgemm(n, n, n, 1),
        lambda: peer("fflas", n, 3),
        lambda: ours(n, 2),
        lambda: dgemm(n, n, n, 2),
    )
    case = f"kernel, one thread, n = {n}"
    show(case, rate(n, one), f"dgemm {rate(n, blas)}", blas / one, least=0.9)
    show(case, rate(n, one), f"fgemm {rate(n, fflas)}", fflas / one, least=1.1)
    if n == 2048:
        flint = peer("flint", n, 1)
        show(case, rate(n, one), f"FLINT {rate(n, flint)}", flint / one)
    scaling = blas / blas_two
    measure = f"one thread; dgemm gains {scaling:.2f}"
    show(f"kernel, two threads, n = {n}", rate(n, two), measure, one / two, least=min(1.8, scaling))


def run() -> None:
    for n in (2048, 4096):
        compare(n)

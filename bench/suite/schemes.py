"""Time, memory and traffic of each scheme, and a cost model checked against them."""

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any, NamedTuple

import matplotlib

matplotlib.use("Agg")
import matplotlib.pyplot as plt
import numpy as np

from measure import CMPC, PRIMES, TARGET, WORK, check, execute, integers

SIZE = 4096
SCHEMES = ["cyclic", "age", "ssmm", "entangled", "gcsa-na", "polydot", "bgw"]
HELD_OUT = ["cyclic -s 4 -t 4 -z 4", "age -s 3 -t 3 -z 8 --allow-unproven"]
PAPER = "-s 4 -t 9 -z 42"


class Run(NamedTuple):
    flags: str
    plan: dict[str, Any]
    seconds: float
    protocol_seconds: float
    peak_bytes: int
    traffic: dict[str, int]


def planned(flags: str, size: int) -> dict[str, Any]:
    return json.loads(execute(CMPC, "plan", "--json", "--size", size, "--scheme", *flags.split()))[0]


def once(flags: str, a: Path, b: Path) -> Run:
    y, report = WORK / "y.npy", WORK / "report.json"
    words = [CMPC, "multiply", a, b, "-o", y, "--report", report, "--scheme", *flags.split()]
    start = os.times().elapsed
    _, status, usage = os.wait4(subprocess.Popen(words, stderr=subprocess.DEVNULL).pid, 0)
    seconds = os.times().elapsed - start
    if status != 0:
        sys.exit(f"{flags} failed")
    check(a, b, y)
    told = json.loads(report.read_text())
    protocol = sum(told["seconds"][phase] for phase in ("share", "compute", "exchange", "decode"))
    return Run(flags, planned(flags, SIZE), seconds, protocol, usage.ru_maxrss * 1024, told["bytes"])


def operations(plan: dict[str, Any], size: int, primes: int) -> dict[str, float]:
    """Multiply-adds: one worker's product, and the polynomial evaluations of each kind of party."""
    s, t, z, n = plan["s"], plan["t"], plan["z"], plan["workers"]
    share, block = size**2 / (s * t), size**2 / t**2
    aligned = plan["exchange"] == "aligned"
    counts = {
        "product": size**3 / (s * t * t),
        "worker": 0 if aligned else (t * t + z) * (1 + z) * block,
        "source": n * (s * t + z) * share + (n * (n - t * t) * block if aligned else 0),
        "master": t * t * (n if aligned else t * t + z) * block,
    }
    return {party: count * primes for party, count in counts.items()}


def totals(plan: dict[str, Any]) -> list[float]:
    counts, n = operations(plan, SIZE, PRIMES), plan["workers"]
    return [n * counts["product"], n * counts["worker"] + 2 * counts["source"] + counts["master"]]


def chart(runs: list[Run]) -> None:
    figure, (time, memory, traffic) = plt.subplots(1, 3, figsize=(12, 3.6), sharey=True, layout="constrained")
    names = [f"{run.flags}, {run.plan['workers']} workers" for run in runs]
    time.bar_label(time.barh(names, [run.seconds for run in runs], color="#555555"), fmt=" %.1f")
    time.set_title("Whole command, s")
    time.invert_yaxis()
    memory.bar_label(memory.barh(names, [run.peak_bytes / 1e9 for run in runs], color="#555555"), fmt=" %.1f")
    memory.set_title("Peak resident memory, all parties, GB")
    left = np.zeros(len(runs))
    legs = {"sourceToWorker": "source to worker", "workerToWorker": "worker to worker", "workerToMaster": "to master"}
    for (leg, label), colour in zip(legs.items(), ("#0072b2", "#e69f00", "#009e73")):
        width = np.array([run.traffic[leg] / 1e9 for run in runs])
        bars = traffic.barh(names, width, left=left, label=label, color=colour)
        left += width
    traffic.bar_label(bars, labels=[f" {total:.1f}" for total in left])
    traffic.set_title("Traffic, GB")
    traffic.legend(loc="upper center", bbox_to_anchor=(0.4, -0.08), ncol=3, frameon=False, fontsize=8)
    for axes in (time, memory, traffic):
        axes.spines[["top", "right"]].set_visible(False)
        axes.set_xlim(0, axes.get_xlim()[1] * 1.1)
    figure.suptitle(f"{SIZE} × {SIZE} 16-bit integers, z = 2, s = t = 2 (bgw: s = t = 1)")
    figure.savefig(TARGET / "schemes.png", dpi=110)


def model(runs: list[Run], held_out: list[Run]) -> None:
    """Fits seconds = products / rate + evaluations / rate, then applies it to the paper's job."""
    counts = np.array([totals(run.plan) for run in runs])
    cost = np.linalg.lstsq(counts, [run.protocol_seconds for run in runs], rcond=None)[0]
    print(f"\nG multiply-adds a second: {1e-9 / cost[0]:.0f} in products, {1e-9 / cost[1]:.1f} in evaluations\n")
    print("| run | measured | model | bytes as planned |\n| --- | --- | --- | --- |")
    for run in runs + held_out:
        as_planned = "yes" if run.traffic == run.plan["bytes"] else "NO"
        print(f"| {run.flags} | {run.protocol_seconds:.1f} s | {totals(run.plan) @ cost:.1f} s | {as_planned} |")
    print("\n| the paper's job | workers | a worker | a source | the master | bytes | H |")
    print("| --- | --- | --- | --- | --- | --- | --- |")
    for flags in ("cyclic --exchange aligned", "cyclic --exchange reshare", "age --allow-unproven"):
        plan = planned(f"{flags} {PAPER}", 36000)
        work = operations(plan, 36000, plan["primes"])
        worker = work["product"] * cost[0] + work["worker"] * cost[1]
        moved = ", ".join(f"{leg} {count / 1e9:.0f} GB" for leg, count in plan["bytes"].items())
        print(
            f"| {flags}, {plan['primes']} primes | {plan['workers']} | {worker:.0f} s"
            f" | {work['source'] * cost[1]:.0f} s | {work['master'] * cost[1]:.0f} s | {moved}"
            f" | {plan['workerMemory'] / 1e6:.0f} MB |"
        )


def run() -> None:
    a, b = (integers(name, SIZE, SIZE) for name in "ab")
    samples = [[once(flags, a, b) for flags in SCHEMES] for _ in range(3)]
    runs = [sorted(column, key=lambda one: one.seconds)[1] for column in zip(*samples)]
    chart(runs)
    model(runs, [once(flags, a, b) for flags in HELD_OUT])
    print(f"\nThe chart is {TARGET / 'schemes.png'}")

"""Time, memory and traffic of each scheme."""

import json
from pathlib import Path

import matplotlib

matplotlib.use("Agg")
import matplotlib.pyplot as plt
import numpy as np

import model
from measure import CMPC, TARGET, WORK, check, execute, integers
from model import Run, planned

SIZE = 4096
SCHEMES = ["cyclic", "age", "ssmm", "entangled", "gcsa-na", "polydot", "bgw"]
WIDE = "cyclic -s 4 -t 4 -z 4 --exchange aligned"
"""Its polynomials have many terms, which tells the cost of a term from that of a cell."""
HELD_OUT = ["age -s 3 -t 3 -z 8 --allow-unproven", "cyclic -s 2 -t 4 -z 8 --exchange aligned"]


def once(flags: str, a: Path, b: Path) -> Run:
    y, report, usage = WORK / "y.npy", WORK / "report.json", WORK / "usage"
    # A direct child would inherit this process's own peak memory.
    execute(
        "/usr/bin/time", "-o", usage, "-f", "%e %M",
        CMPC, "multiply", a, b, "-o", y, "--report", report, "--scheme", *flags.split(),
    )
    seconds, kibibytes = usage.read_text().split()
    check(a, b, y)
    told = json.loads(report.read_text())
    return Run(flags, planned(flags, SIZE), float(seconds), told["seconds"], int(kibibytes) << 10, told["bytes"])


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


def run() -> None:
    a, b = (integers(name, SIZE, SIZE) for name in "ab")
    samples = [[once(flags, a, b) for flags in SCHEMES] for _ in range(3)]
    runs = [sorted(column, key=lambda one: one.seconds)[1] for column in zip(*samples)]
    chart(runs)
    model.report(runs + [once(WIDE, a, b)], [once(flags, a, b) for flags in HELD_OUT], SIZE)
    print(f"\nThe chart is {TARGET / 'schemes.png'}")

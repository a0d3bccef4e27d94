"""A cost model: fitted to some runs, checked on others, and applied to the paper's job."""

import json
from typing import Any, NamedTuple

import numpy as np

from measure import CMPC, execute

PAPER_SIZE = 36000
PAPER_PLANS = ["cyclic --exchange aligned", "cyclic --exchange reshare", "age --allow-unproven"]
PAPER_SPLIT = "-s 4 -t 9 -z 42"


class Run(NamedTuple):
    flags: str
    plan: dict[str, Any]
    seconds: float
    phases: dict[str, float]
    peak_bytes: int
    traffic: dict[str, int]

    def evaluating(self) -> float:
        return sum(self.phases[phase] for phase in ("share", "exchange", "decode"))


def planned(flags: str, size: int) -> dict[str, Any]:
    return json.loads(execute(CMPC, "plan", "--json", "--size", size, "--scheme", *flags.split()))[0]


def work(plan: dict[str, Any], size: int) -> dict[str, np.ndarray]:
    """For one party of each kind: multiply-adds in products, cells evaluated, and their terms."""
    s, t, z, n = plan["s"], plan["t"], plan["z"], plan["workers"]
    share, block = size**2 / (s * t), size**2 / t**2
    aligned = plan["exchange"] == "aligned"

    def evaluations(cells: float, terms: int) -> np.ndarray:
        return np.array([0, cells, cells * terms])

    product = np.array([share * size / t, 0, 0])
    counts = {
        "worker": product + evaluations(0 if aligned else (t * t + z) * block, 1 + z),
        "source": evaluations(n * share, s * t + z) + evaluations(n * block if aligned else 0, n - t * t),
        "master": evaluations(t * t * block, n if aligned else t * t + z),
    }
    return {party: count * plan["primes"] for party, count in counts.items()}


def total(plan: dict[str, Any], size: int) -> np.ndarray:
    counts = work(plan, size)
    return plan["workers"] * counts["worker"] + 2 * counts["source"] + counts["master"]


def fit(runs: list[Run], size: int) -> np.ndarray:
    """The seconds for each unit of work."""
    counts = np.array([total(run.plan, size) for run in runs])
    product = sum(run.phases["compute"] for run in runs) / counts[:, 0].sum()
    cell, term = np.linalg.lstsq(counts[:, 1:], [run.evaluating() for run in runs], rcond=None)[0]
    return np.array([product, cell, term])


def report(fitted: list[Run], held_out: list[Run], size: int) -> None:
    cost = fit(fitted, size)
    print("\nps for a multiply-add in a product: {:.1f}; a cell: {:.0f}; a term: {:.0f}\n".format(*cost * 1e12))
    print("| run | measured | model | bytes as planned |\n| --- | --- | --- | --- |")
    for run in fitted + held_out:
        name = run.flags + (" (held out)" if run in held_out else "")
        measured = run.phases["compute"] + run.evaluating()
        as_planned = "yes" if run.traffic == run.plan["bytes"] else "NO"
        print(f"| {name} | {measured:.1f} s | {total(run.plan, size) @ cost:.1f} s | {as_planned} |")
    print("\n| the paper's job | workers | a worker | a source | the master | bytes | a worker's product |")
    print("| --- | --- | --- | --- | --- | --- | --- |")
    for flags in PAPER_PLANS:
        plan = planned(f"{flags} {PAPER_SPLIT}", PAPER_SIZE)
        times = " | ".join(f"{count @ cost:.0f} s" for count in work(plan, PAPER_SIZE).values())
        moved = ", ".join(f"{leg} {count / 1e9:.0f} GB" for leg, count in plan["bytes"].items())
        memory = plan["workerMemory"] / 1e6
        print(f"| {flags}, {plan['primes']} primes | {plan['workers']} | {times} | {moved} | {memory:.0f} MB |")

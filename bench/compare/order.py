"""Comparison and sort of shared 32-bit values, against SPU's ABY3."""

from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from .meters import Sample, in_turns, note, noted, ratio, result
from .order_cluster import OrderCluster
from .parties import Parties
from .settings import Failure, Settings
from .tables import Array, words

WARM_UPS = 3

Step = Callable[[str | Path], Sample]
"""Has a system share a file, run the operation, or write the result to a file, in this order."""


class WrongResult(Failure):
    pass


@dataclass(frozen=True)
class Operation:
    name: str
    columns: int
    oracle: Callable[..., Array]
    warm_up_rows: int
    most_bytes: int
    least_speed_up: int


COMPARE = Operation("compare", 2, np.less, 10**6, 60, 2)
SORT = Operation("sort", 1, np.sort, 10**5, 1500, 3)


def trial(settings: Settings, operation: Operation, step: Step, rows: int, bits: int = 32) -> Sample:
    """Measures from shares of the values to shares of the result."""
    values, output = words(settings.data, rows, operation.columns, bits), settings.scratch / "result"
    output.unlink(missing_ok=True)
    step(values)
    sample = step("")
    step(output)
    expected = operation.oracle(*np.fromfile(values, ">i4").reshape(operation.columns, rows))
    if not np.array_equal(np.fromfile(output, ">i4"), expected):
        raise WrongResult(f"{output} is not what NumPy makes of {values}")
    return sample


def spu_step(parties: Parties, line: str | Path) -> Sample:
    parties.restart()
    return parties.ask(str(line))[0]


def compare(settings: Settings, operation: Operation) -> None:
    rows = settings.rows(10**6)

    def warmed(label: str, step: Step, bits: int = 32) -> dict[str, Callable[[], Sample]]:
        few = settings.rows(operation.warm_up_rows)
        for _ in range(WARM_UPS):
            noted(f"{label}, warming up on {few:,} rows", trial(settings, operation, step, few, bits))
        return {label: partial(trial, settings, operation, step, rows, bits)}

    with ExitStack() as stack:

        def spu(ring: int) -> Step:
            parties = Parties(settings, "spu_order", 3, operation.name, str(ring))
            return partial(spu_step, stack.enter_context(parties))

        cluster = OrderCluster(settings, operation.name)
        stack.enter_context(cluster.running())
        trials = warmed("cmpc", cluster.step) | warmed("SPU over 64 bits", spu(64))
        narrow, easier = spu(32), "SPU over 32 bits, on values of only 31"
        try:
            trials |= warmed("SPU over 32 bits", narrow)
        except WrongResult:
            note("SPU over 32 bits is wrong for these values, whose differences take 33")
            trials |= warmed(easier, narrow, bits=31)
        samples = dict(zip(trials, in_turns(settings.repeat, trials), strict=True))
    ours = samples.pop("cmpc")
    best = min(samples.keys() - {easier}, key=lambda label: samples[label].seconds)
    result("cmpc's traffic", ours.sent / rows, " bytes a row", most=operation.most_bytes)
    for label, theirs in samples.items():
        result(f"traffic of {label}", theirs.sent / rows, " bytes a row")
        least = operation.least_speed_up if label == best else 0
        ratio(f"{label}, against cmpc", theirs.seconds, ours.seconds, least=least)


def comparison(settings: Settings) -> None:
    """a < b for 10⁶ pairs of shared 32-bit values, against SPU"""
    compare(settings, COMPARE)


def sort(settings: Settings) -> None:
    """a sort of 10⁶ shared 32-bit values, against SPU's SORT_QUICK"""
    compare(settings, SORT)

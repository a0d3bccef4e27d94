"""A filtered count and a median of stored 30-bit numbers, against SPU's ABY3 over 32 bits."""

import itertools
import json
import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from . import order, tables
from .datasets import describe
from .meters import Sample, in_turns, loopback_bytes, noted, ratio, result
from .parties import Parties
from .resident import ResidentCluster
from .settings import Failure, Settings
from .tables import Array

BITS = 30


@dataclass(frozen=True)
class Query:
    text: str
    """With {} for the name of its result."""
    oracle: Callable[[Array], float]
    most_megabytes: int
    rival: order.Operation


COUNT = Query(
    "SELECT count(*) AS {} FROM a WHERE x < y",
    lambda cells: int((cells[0] < cells[1]).sum()),
    100,
    order.Operation("count", 2, lambda a, b: np.array([(a < b).sum()]), 0, 0, 0),
)
MEDIAN = Query(
    "SELECT median(x) AS {} FROM a",
    lambda cells: float(np.median(cells[0])),
    200,
    order.Operation("median", 1, lambda a: np.sort(a)[[-(len(a) // 2)]], 0, 0, 0),
)


def ask(cluster: ResidentCluster, text: str, expected: float) -> Sample:
    output = cluster.directory / "answer.json"
    output.unlink(missing_ok=True)
    before, sent, start = cluster.worker_seconds(), loopback_bytes(), time.perf_counter()
    cluster.command("master", "query", text, "--json", "-o", output)
    processor = {"master": cluster.finish("master", lambda: None)}
    seconds, sent = time.perf_counter() - start, loopback_bytes() - sent
    cluster.settle()
    processor |= {worker: now - before[worker] for worker, now in cluster.worker_seconds().items()}
    (row,) = json.loads(output.read_text())
    if list(row.values()) != [expected]:
        raise Failure(f"{text} gave {row}, and NumPy {expected}")
    return Sample(seconds, sent, processor)


def compare(settings: Settings, query: Query) -> None:
    rows = settings.rows(10**6)
    cells = np.fromfile(tables.words(settings.data, rows, 2, BITS), ">i4").reshape(2, rows).astype(np.int64)
    table = settings.scratch / "a.csv"
    np.savetxt(table, cells.T, "%d", ",", header="x,y", comments="")
    cluster = ResidentCluster(settings, settings.new)
    # Workers keep their answers, so each question has another text.
    names = (f"answer{number}" for number in itertools.count())
    with cluster.running(), Parties(settings, "spu_order", 3, query.rival.name, "32") as parties:
        file = describe(cluster, "a", table, "", '\n[policy]\nallow = ["tables"]\n')
        cluster.command("a", "publish", file, table)
        cluster.finish("a", lambda: None)
        cluster.kill("a")
        trials: dict[str, Callable[[], Sample]] = {
            "cmpc": lambda: ask(cluster, query.text.format(next(names)), query.oracle(cells)),
            "SPU": lambda: order.trial(
                settings, query.rival, lambda line: order.spu_step(parties, line), rows, BITS
            ),
        }
        for _, (label, trial) in itertools.product(range(order.WARM_UPS), trials.items()):
            noted(f"{label}, warming up", trial())
        ours, theirs = in_turns(settings.repeat, trials)
    result("cmpc's traffic", ours.sent / 1e6, " MB", most=query.most_megabytes)
    result("SPU's traffic", theirs.sent / 1e6, " MB")
    ratio("SPU against cmpc", theirs.seconds, ours.seconds, least=2)


def count(settings: Settings) -> None:
    """count(*) under x < y on 10⁶ stored rows of 30-bit numbers, against SPU"""
    compare(settings, COUNT)


def median(settings: Settings) -> None:
    """the median of 10⁶ stored 30-bit numbers, against SPU's top_k"""
    compare(settings, MEDIAN)

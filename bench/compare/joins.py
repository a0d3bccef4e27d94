"""The private join, against set intersections."""

from functools import partial
from pathlib import Path

import numpy as np

from . import jobs, tables
from .cluster import Cluster
from .meters import Sample, in_turns, note, ratio
from .parties import Parties, Unfinished
from .releases import warmed
from .settings import Failure, Settings


def ids_alone(table: Path) -> Path:
    return tables.kept(
        table.with_name(f"ids-{table.name}"),
        lambda path: tables.write_csv(path, ["id"], [tables.read_csv(table)[:, 0]]),
    )


def intersect(settings: Settings, protocol: str, a: Path, b: Path) -> Sample:
    with Parties(settings, "spu_intersection", 2, a, b, protocol) as parties:
        parties.ask()
        parties.restart()
        sample, _ = parties.ask()
    found = np.sort(tables.read_csv(parties.directory / "common-0.csv")[:, 0])
    if not np.array_equal(found, np.intersect1d(tables.read_csv(a), tables.read_csv(b))):
        raise Failure(f"SPU's {protocol} gave a wrong intersection")
    return sample


def against_intersections(settings: Settings) -> None:
    """the joined regression, against SPU's set intersections of the ids alone, parties running"""
    rows = settings.rows(10**6)
    with Cluster(settings, settings.new).running() as cluster:
        trial = warmed(cluster, partial(jobs.joined_regression, settings.data), rows)
        (ours,) = in_turns(settings.repeat, {"the join": trial})
    a, b = map(ids_alone, tables.overlapping(settings.data, rows))
    for protocol, least in ("RR22", 0), ("ECDH-FourQ", 1), ("ECDH-25519", 1):
        try:
            (theirs,) = in_turns(settings.repeat, {protocol: partial(intersect, settings, protocol, a, b)})
            ratio(f"SPU's {protocol} against cmpc", theirs.seconds, ours.seconds, least=least)
        except Unfinished as unfinished:
            note(f"{protocol}: {unfinished}")
            ratio(f"SPU's {protocol} against cmpc, more than", settings.limit, ours.seconds)

"""Logistic regression against Newton's method in SPU and MPyC."""

import statistics
from functools import partial

from . import jobs, oracles, tables
from .cluster import Cluster
from .meters import in_turns, note, ratio, result
from .parties import Parties, Unfinished
from .releases import warmed
from .settings import Settings

DIGITS = 6
ITERATIONS = 12


def progress(settings: Settings, peer: str, rows: int) -> list[tuple[float, float]]:
    """The seconds and digits after each iteration, from when the peer's parties run and have compiled."""
    files = tables.outcomes(settings.data, rows)
    fit = oracles.fitted(*files, logistic=True)
    reached = []
    with Parties(settings, f"{peer.lower()}_logistic", 3, *files, str(rows)) as parties:
        try:
            parties.ask()
            parties.restart()
            for iteration in range(1, ITERATIONS + 1):
                sample, answer = parties.ask()
                digits = fit.digits(answer["coefficients"], answer["errors"])
                note(f"{peer}, iteration {iteration}: {digits:.1f} digits at {sample}")
                reached.append((sample.seconds, digits))
                if digits >= DIGITS:
                    break
        except Unfinished as unfinished:
            note(f"{peer}: {unfinished}, after {len(reached)} iterations")
    return reached


def compare(settings: Settings, rows: int, peer: str) -> None:
    with Cluster(settings, settings.new).running() as cluster:
        trial = warmed(cluster, partial(jobs.logistic, settings.data), rows)
        (ours,) = in_turns(settings.repeat, {"cmpc": trial})
    runs = [progress(settings, peer, rows)]
    in_time = max((digits for seconds, digits in runs[0] if seconds <= ours.seconds), default=0)
    result(f"{peer} in cmpc's {ours.seconds:.2f} s", in_time, " digits")
    best = max((digits for _, digits in runs[0]), default=0)
    if best < DIGITS:
        result(f"{peer} at best, in {ITERATIONS} iterations or {settings.limit:g} s", best, " digits")
        return
    runs += [progress(settings, peer, rows) for _ in range(settings.repeat - 1)]
    seconds = statistics.median(run[-1][0] for run in runs if run and run[-1][1] >= DIGITS)
    ratio(f"{peer} to {DIGITS} digits against cmpc", seconds, ours.seconds, least=1)


def spu(settings: Settings) -> None:
    """a logistic fit of 10⁵ × (8 + 8), against SPU"""
    compare(settings, settings.rows(10**5), "SPU")


def mpyc(settings: Settings) -> None:
    """the same against MPyC"""
    compare(settings, settings.rows(10**5), "MPyC")


def small(settings: Settings) -> None:
    """a logistic fit of 150 × (8 + 8), which MPyC can finish"""
    compare(settings, 150, "MPyC")

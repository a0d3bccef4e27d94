"""This version against release 6432832, with three running workers."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from . import jobs
from .cluster import Cluster
from .jobs import Job
from .links import Links
from .meters import Sample, in_turns, note, ratio, result
from .settings import Settings

WARM_UP_ROWS = 300_000


def warmed(cluster: Cluster, job: Callable[[int], Job], rows: int) -> Callable[[], Sample]:
    """Lets the workers compile their code on a short job of the same kind, and returns the real one."""
    cluster.run(job(min(rows, WARM_UP_ROWS)))
    return partial(cluster.run, job(rows))


def compare(settings: Settings, job: Callable[[int], Job], rows: int, time: float, megabytes: float) -> None:
    with (
        Cluster(settings, settings.new).running() as ours,
        Cluster(settings, settings.old).running() as theirs,
    ):
        new, old = in_turns(settings.repeat, {c.build.label: warmed(c, job, rows) for c in (ours, theirs)})
    ratio(f"time against {settings.old.label}", new.seconds, old.seconds, most=time)
    ratio("processor time", sum(new.processor.values()), sum(old.processor.values()))
    result(f"traffic, against {old.sent / 1e6:,.0f} MB", new.sent / 1e6, " MB", most=megabytes)


def square(settings: Settings) -> None:
    """AᵀB, 2048², against 6432832"""
    side = settings.side(2048)
    compare(settings, partial(jobs.product, settings.data, columns=side), side, 0.6, 200)


def tall(settings: Settings) -> None:
    """AᵀB, 10⁶ × 8 each, against 6432832"""
    compare(settings, partial(jobs.product, settings.data, columns=8), settings.rows(10**6), 0.45, 300)


def taller(settings: Settings) -> None:
    """AᵀB, 10⁷ × 8 each, against 6432832"""
    compare(settings, partial(jobs.product, settings.data, columns=8), settings.rows(10**7), 0.25, 3000)


def by_columns(settings: Settings) -> None:
    """covariance, 10⁶ × (8 + 8) split by columns, against 6432832"""
    compare(
        settings, partial(jobs.covariance, settings.data, split="columns"), settings.rows(10**6), 0.2, 300
    )


def by_rows(settings: Settings) -> None:
    """covariance, the same tables split by rows, against 6432832"""
    compare(settings, partial(jobs.covariance, settings.data, split="rows"), settings.rows(10**6), 0.2, 1)


def slow_links(settings: Settings) -> None:
    """AᵀB, 10⁶ × 8 each, every party on a link of 100 Mbit/s, 50 ms a round trip, against 6432832"""
    job = jobs.product(settings.data, settings.rows(10**6), 8)
    seconds = []
    for build in settings.new, settings.old:
        cluster = Cluster(settings, build)
        with Links(100e6, 0.050) as links:
            for party in [*cluster.ports, "a", "b", "master"]:
                text = cluster.file(party).read_text()
                for worker in cluster.ports.keys() - {party}:
                    port = cluster.ports[worker]
                    text = text.replace(f':{port}"', f':{links.relay(party, worker, port)}"')
                cluster.file(party).write_text(text)

            def relayed(cluster: Cluster = cluster, links: Links = links) -> Sample:
                before = links.carried()
                return replace(cluster.run(job), sent=links.carried() - before)

            with cluster.running():
                (sample,) = in_turns(settings.repeat, {build.label: relayed})
            least = links.busiest_seconds() / settings.repeat
        note(f"its busiest link alone needs {least:.2f} s")
        seconds.append(sample.seconds)
    ratio(f"time against {settings.old.label}", seconds[0], seconds[1])

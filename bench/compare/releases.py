"""This version against the last release, with three running workers."""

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


def compare(settings: Settings, job: Callable[[int], Job], rows: int, heap: str = "") -> Sample:
    """Prints both targets, and returns this version's median."""
    with (
        Cluster(settings, settings.new, heap=heap).running() as ours,
        Cluster(settings, settings.old, heap=heap).running() as theirs,
    ):
        new, old = in_turns(settings.repeat, {c.build.label: warmed(c, job, rows) for c in (ours, theirs)})
    ratio(f"time against {settings.old.label}", new.seconds, old.seconds, most=1.1)
    ratio("processor time", sum(new.processor.values()), sum(old.processor.values()))
    traffic = f"traffic, {new.sent / 1e6:,.3f} MB / {old.sent / 1e6:,.3f} MB"
    # Acknowledgements and heartbeats make the same job's bytes differ a little.
    scatter = max(new.scatter, old.scatter)
    if 0 < new.sent - old.sent <= scatter:
        result(traffic, new.sent / old.sent, f"× (level: runs differ by {scatter / 1e6:.3f} MB)")
    else:
        result(traffic, new.sent / old.sent, most=1)
    return new


def square(settings: Settings) -> None:
    """AᵀB, 2048², against the release"""
    side = settings.side(2048)
    compare(settings, partial(jobs.product, settings.data, columns=side), side)


def tall(settings: Settings) -> None:
    """AᵀB, 10⁶ × 8 each, against the release"""
    compare(settings, partial(jobs.product, settings.data, columns=8), settings.rows(10**6))


def taller(settings: Settings) -> None:
    """AᵀB, 10⁷ × 8 each, against the release"""
    compare(settings, partial(jobs.product, settings.data, columns=8), settings.rows(10**7))


def by_columns(settings: Settings) -> None:
    """covariance, 10⁶ × (8 + 8) split by columns, against the release"""
    compare(settings, partial(jobs.covariance, settings.data, split="columns"), settings.rows(10**6))


def by_rows(settings: Settings) -> None:
    """covariance, the same tables split by rows, against the release"""
    compare(settings, partial(jobs.covariance, settings.data, split="rows"), settings.rows(10**6))


def join(settings: Settings) -> None:
    """regress 10⁶ rows joined with 10⁶, half matching, against the release"""
    compare(settings, partial(jobs.joined_regression, settings.data), settings.rows(10**6))


def logistic(settings: Settings) -> None:
    """a logistic fit of 10⁵ × (8 + 8), every party in -Xmx2g, against the release"""
    new = compare(settings, partial(jobs.logistic, settings.data), settings.rows(10**5), heap="2g")
    result("traffic", new.sent / 1e6, " MB", most=800)


def slow_links(settings: Settings) -> None:
    """AᵀB, 10⁶ × 8 each, every party on a link of 100 Mbit/s, 50 ms a round trip, against the release"""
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
    ratio(f"time against {settings.old.label}", seconds[0], seconds[1], most=1.1)

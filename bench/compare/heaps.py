"""Many rows in small heaps, also while a worker dies."""

from collections.abc import Callable
from functools import partial

from . import jobs
from .cluster import Cluster
from .jobs import Job
from .meters import Sample, in_turns, note, noted, ratio
from .releases import warmed
from .settings import Failure, Settings


def tenfold(settings: Settings, job: Callable[[int], Job], rows: int, heap: str, most: float) -> None:
    with Cluster(settings, settings.new, heap=heap).running() as cluster:
        trials: dict[str, Callable[[], Sample]] = {
            f"{rows:,} rows": warmed(cluster, job, rows),
            f"{10 * rows:,} rows": partial(cluster.run, job(10 * rows)),
        }
        few, many = in_turns(settings.repeat, trials)
    ratio(f"ten times the rows, every party in -Xmx{heap}", many.seconds, few.seconds, most=most)


def product(settings: Settings) -> None:
    """AᵀB, 10⁷ × 8 against 10⁶ × 8, every party in -Xmx256m"""
    tenfold(settings, partial(jobs.product, settings.data, columns=8), settings.rows(10**6), "256m", 11)


def join(settings: Settings) -> None:
    """the joined regression, 10⁷ rows against 10⁶, every party in -Xmx2g"""
    tenfold(settings, partial(jobs.joined_regression, settings.data), settings.rows(10**6), "2g", 12)


def logistic(settings: Settings) -> None:
    """the logistic fit, 10⁶ rows against 10⁵, every party in -Xmx2g"""
    tenfold(settings, partial(jobs.logistic, settings.data), settings.rows(10**5), "2g", 11)


class Effort:
    """Follows the busiest worker's processor seconds in each phase, and can kill it part-way."""

    def __init__(self, cluster: Cluster, fatal: dict[str, float]) -> None:
        self.cluster = cluster
        self.fatal = fatal
        self.starts: dict[str, dict[str, float]] = {}
        self.most: dict[str, float] = {}
        self.killed = False

    def __call__(self, phase: str) -> None:
        now = self.cluster.worker_seconds()
        start = self.starts.setdefault(phase, now)
        self.most[phase], busiest = max((now[worker] - start[worker], worker) for worker in now)
        if not self.killed and self.most[phase] >= self.fatal.get(phase, float("inf")):
            self.cluster.kill(busiest)
            self.killed = True
            note(f"killed {busiest} after {self.most[phase]:.2f} processor seconds of {phase}")


def killed(settings: Settings) -> None:
    """AᵀB, 10⁷ × 8 in -Xmx256m with a spare; the busiest worker is killed in submit, then in collect"""
    job = jobs.product(settings.data, settings.rows(10**7), 8)
    with Cluster(settings, settings.new, spares=1, heap="256m").running() as cluster:
        for _ in range(settings.repeat):
            usual = Effort(cluster, {})
            whole = noted("no worker killed", cluster.run(job, usual))
            for phase, seconds in usual.most.items():
                effort = Effort(cluster, {phase: seconds / 4})
                harmed = noted(f"one killed in {phase}", cluster.run(job, effort))
                if not effort.killed:
                    raise Failure(f"{phase} ended before a worker could be killed; use more rows")
                ratio(f"with a death in {phase} against none", harmed.seconds, whole.seconds)
                cluster.start()

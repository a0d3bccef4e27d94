"""What the codes add between processes: less upload, smaller workers, and no wait for a slow one."""

import json
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from . import jobs, tables
from .cluster import Cluster
from .jobs import SIXTEEN_BITS, Job
from .links import Links
from .meters import Sample, in_turns, note, ratio, result
from .settings import Failure, Settings

UNLIMITED = 1e15
"""Bits a second, for relays that only count."""
SLOWDOWN = 10
RUNNING_SECONDS = 0.01
"""How long a slow worker runs at a time."""


@dataclass(frozen=True)
class Traffic:
    """TLS bytes, in both directions."""

    inside: Links
    across: Links

    def all(self) -> int:
        return self.inside.carried() + self.across.carried()


@contextmanager
def counted(cluster: Cluster, own: dict[str, str] | None = None) -> Iterator[Traffic]:
    """Runs a cluster with a relay on every connection. `own` has each source's own worker."""
    with Links(UNLIMITED, 0) as inside, Links(UNLIMITED, 0) as across:
        for party in [*cluster.ports, "a", "b", "master"]:
            text = cluster.file(party).read_text()
            for worker in cluster.ports.keys() - {party}:
                links, port = inside if (own or {}).get(party) == worker else across, cluster.ports[worker]
                text = text.replace(f':{port}"', f':{links.relay(party, worker, port)}"')
            cluster.file(party).write_text(text)
        with cluster.running():
            yield Traffic(inside, across)


def product(settings: Settings, cluster: Cluster, rows: int, columns: int, z: int = 1) -> Job:
    """A job of the newest version that the cluster's build reads, which leaves a report."""
    job = jobs.product(settings.data, rows, columns)
    version = 3 if cluster.build == settings.new else 2
    return replace(job, version=version, z=z, flags=("--report", str(cluster.directory / "report.json")))


def plan(cluster: Cluster) -> str:
    report = json.loads((cluster.directory / "report.json").read_text())
    return "{scheme}, s = {s}, t = {t}, {exchange}, on {workers} workers".format(**report)


class Spools:
    """Notes the bytes of the fullest worker's shares, once all are submitted."""

    def __init__(self, cluster: Cluster) -> None:
        self.directories = [cluster.directory / worker for worker in cluster.ports]
        self.most = 0

    def __call__(self, phase: str) -> None:
        if phase == "collect" and not self.most:
            self.most = max(sum(f.stat().st_size for f in one.rglob("*.part")) for one in self.directories)


def upload(settings: Settings) -> None:
    """AᵀB, 10⁶ × 8 each, on more and more workers"""
    for z, workers, most in (1, 3, 0), (1, 5, 142), (1, 9, 122), (2, 5, 0), (2, 7, 176), (2, 9, 0):
        cluster = Cluster(settings, settings.new, workers=workers)
        spools = Spools(cluster)
        with counted(cluster) as traffic:
            cluster.run(product(settings, cluster, settings.rows(10**6), 8, z), spools)
        note(f"{plan(cluster)}; the fullest worker stores {spools.most / 1e6:.1f} MB")
        result(f"z = {z}, {workers} workers", traffic.all() / 1e6, " MB", most=most)


def operators(settings: Settings) -> None:
    """AᵀB, 10⁶ × 8 each, where each owner runs one of three workers, against the release"""
    own = {"a": "w1", "b": "w2"}
    crossed = []
    for build in settings.new, settings.old:
        cluster = Cluster(settings, build)
        text = cluster.file("master").read_text()
        for source, worker in own.items():
            # The release knows operators of workers only.
            for section in [f"[workers.{worker}]", *([f"[sources.{source}]"] * (build == settings.new))]:
                text = text.replace(section, f'{section}\noperator = "{source}"')
        for party in [*cluster.ports, "a", "b", "master"]:
            cluster.file(party).write_text(text)
        with counted(cluster, own) as traffic:
            cluster.run(product(settings, cluster, settings.rows(10**6), 8))
        crossed.append(traffic.across.carried())
        note(f"{build.label}: {crossed[-1] / 1e6:.1f} MB cross, of {traffic.all() / 1e6:.1f} MB")
    result("bytes between organisations, against the release", crossed[0] / crossed[1], most=0.55)


class SmallWorkers(Cluster):
    """Only the workers have the given heap."""

    def spawn(self, party: str, *words: str | Path, piped: bool = False) -> None:
        small = self.options
        if party not in self.ports:
            self.options = small.rpartition("-Xmx")[0]
        super().spawn(party, *words, piped=piped)
        self.options = small


def small_heaps(settings: Settings) -> None:
    """AᵀB, 256 × 3000 each, on three workers in -Xmx96m and on twelve in -Xmx48m"""
    for workers, heap in (3, "96m"), (12, "48m"):
        cluster = SmallWorkers(settings, settings.new, heap=heap, workers=workers)
        with counted(cluster) as traffic:
            cluster.run(product(settings, cluster, 256, settings.side(3000)))
        note(f"exact, by {plan(cluster)}")
        result(f"{workers} workers in -Xmx{heap}", traffic.all() / 1e6, " MB")


def many_products(settings: Settings) -> None:
    """a hundred inputs of 16 × 16, each times one more, with a spare"""
    count = max(100 // settings.shrink, 2)
    sources = {f"A{n}": "ab"[n % 2] for n in range(count)} | {"B": "b"}
    files = {name: tables.integers(settings.data, name, 16, 16) for name in sources}
    stacked = "; ".join(f"A{n}'*B" for n in range(count))
    text = f'version = 3\nname = "many"\nz = 1\nspares = 1\ncompute = "[{stacked}]"\n'
    for name, source in sources.items():
        text += f'[inputs.{name}]\nsource = "{source}"\nrows = 16\ncolumns = 16\n{SIXTEEN_BITS}\n'
    cluster = Cluster(settings, settings.new, spares=1)
    job, output, report = (cluster.directory / name for name in ("job.toml", "y.npy", "report.json"))
    job.write_text(text)
    with counted(cluster) as traffic:
        for name, source in sources.items():
            cluster.command(source, "submit", job, files[name], "--input", name)
            cluster.finish(source, lambda: None)
        submitted = traffic.all()
        cluster.command("master", "collect", job, "-o", output, "--report", report)
        cluster.finish("master", lambda: None)
    *left, right = (np.load(file).astype(np.int64) for file in files.values())
    if not np.array_equal(np.load(output), np.vstack([a.T @ right for a in left])):
        raise Failure(f"{output} is not the products")
    note(f"{plan(cluster)}; with handshakes and the job's text, the submits move {submitted / 1e6:.1f} MB")
    result("shares uploaded", json.loads(report.read_text())["bytes"]["sourceToWorker"] / 1e6, " MB", most=1)


def with_slow_worker(cluster: Cluster, job: Job) -> Sample:
    """Runs a job while the third worker, which is sent the most, is stopped for nine tenths of the time."""
    process, done = cluster.processes["w3"], threading.Event()

    def throttle() -> None:
        while not done.is_set():
            process.send_signal(signal.SIGSTOP)
            time.sleep(RUNNING_SECONDS * (SLOWDOWN - 1))
            process.send_signal(signal.SIGCONT)
            time.sleep(RUNNING_SECONDS)

    thread = threading.Thread(target=throttle)
    thread.start()
    try:
        return cluster.run(job)
    finally:
        done.set()
        thread.join()
        cluster.settle()


def slow_worker(settings: Settings) -> None:
    """AᵀB, 2048² and 10⁶ × 8 each, on three workers and a spare, of which one is ten times slower"""
    side = settings.side(2048)
    with Cluster(settings, settings.new, spares=1).running() as cluster:
        for rows, columns in (side, side), (settings.rows(10**6), 8):
            job = product(settings, cluster, rows, columns)
            cluster.run(job)
            note(plan(cluster))
            trials = {
                "all alike": partial(cluster.run, job),
                "one slow": partial(with_slow_worker, cluster, job),
            }
            alike, slow = in_turns(settings.repeat, dict(trials))
            ratio(
                f"{rows} × {columns}, with a slow worker against none", slow.seconds, alike.seconds, most=1.5
            )

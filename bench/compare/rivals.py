"""Products against SPU and MPyC."""

import time
from dataclasses import replace

from . import jobs
from .cluster import Cluster
from .jobs import Job
from .meters import Sample, median, note, noted, ratio
from .parties import Parties, Unfinished
from .resident import ResidentCluster
from .settings import Settings

WHOLE, WORKERS, RUNNING = "whole commands", "workers running", "already running"


def ours(settings: Settings, job: Job) -> dict[str, Sample]:
    """Whole commands include the workers' start. The other two are second jobs."""
    cluster = Cluster(settings, settings.new)
    start = time.perf_counter()
    with cluster.running():
        started = time.perf_counter() - start
        first = cluster.run(job)
        first = replace(
            first, seconds=started + first.seconds, processor=first.processor | cluster.worker_seconds()
        )
        samples = {WHOLE: first, WORKERS: cluster.run(job)}
    with ResidentCluster(settings, settings.new).running() as resident:
        resident.run(job)
        samples[RUNNING] = resident.run(job)
    return {mode: noted(f"cmpc, {mode}", sample) for mode, sample in samples.items()}


def compare(settings: Settings, peer: str, rows: int, columns: int, least: float = 0) -> None:
    job = jobs.product(settings.data, rows, columns)
    mine = []
    theirs: dict[str, list[Sample]] = {WHOLE: [], RUNNING: []}
    late = ""
    for _ in range(settings.repeat):
        mine.append(ours(settings, job))
        if late:
            continue
        with Parties(settings, f"{peer.lower()}_product", 3, *job.files) as parties:
            for mode, samples in theirs.items():
                try:
                    sample, _answer = parties.ask()
                except Unfinished as unfinished:
                    note(f"{peer}, {mode}: {unfinished}")
                    late = mode
                    break
                job.check(parties.directory / "y.npy")
                (parties.directory / "y.npy").unlink()
                samples.append(noted(f"{peer}, {mode}", sample))
                parties.restart()
    for mode, peers_mode in {WHOLE: WHOLE, WORKERS: RUNNING, RUNNING: RUNNING}.items():
        seconds = median([each[mode] for each in mine]).seconds
        if samples := theirs[peers_mode]:
            target = least if mode == peers_mode else 0
            ratio(f"{peer} against cmpc, {mode}", median(samples).seconds, seconds, least=target)
        elif peers_mode == late:
            ratio(f"{peer} against cmpc, {mode}, more than", settings.limit, seconds)


def spu_square(settings: Settings) -> None:
    """AᵀB, 2048², against SPU"""
    compare(settings, "SPU", settings.side(2048), settings.side(2048), 3)


def spu_tall(settings: Settings) -> None:
    """AᵀB, 10⁶ × 8 each, against SPU"""
    compare(settings, "SPU", settings.rows(10**6), 8)


def spu_taller(settings: Settings) -> None:
    """AᵀB, 10⁷ × 8 each, against SPU"""
    compare(settings, "SPU", settings.rows(10**7), 8, 3)


def mpyc_square(settings: Settings) -> None:
    """AᵀB, 256², against MPyC"""
    compare(settings, "MPyC", settings.side(256), settings.side(256))


def mpyc_tall(settings: Settings) -> None:
    """AᵀB, 10⁵ × 8 each, against MPyC"""
    compare(settings, "MPyC", settings.rows(10**5), 8)

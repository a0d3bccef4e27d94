"""A stored network scores an asker's rows, against SPU's ABY3."""

import itertools
import subprocess
import time
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from pathlib import Path

import numpy as np

from .meters import Sample, in_turns, loopback_bytes, note, noted, ratio, result
from .parties import Parties
from .resident import ResidentCluster
from .settings import Failure, Settings
from .tables import Array

EXPRESSION = "argmax(relu(relu(X*W1 + B1)*W2 + B2)*W3 + B3)"
UNIT = 10**4
"""Weights and rows have four decimals."""
WARM_UPS = 3

Scorer = Callable[[Path], tuple[Sample, Array]]
"""Gives each row of a file its class, from 1."""


class Network:
    """Seeded weights of the size that training starts with, in units of the last decimal."""

    def __init__(self, directory: Path, widths: list[int]) -> None:
        self.generator = np.random.default_rng(27)
        self.directory = directory
        self.cells: dict[str, Array] = {}
        for layer, (rows, columns) in enumerate(itertools.pairwise(widths), 1):
            for name, height in {f"w{layer}": rows, f"b{layer}": 1}.items():
                cells = self.generator.normal(0, UNIT * (2 / rows) ** 0.5, (height, columns))
                self.cells[name] = cells.round().astype(np.int64)
                np.save(directory / f"{name}.npy", self.cells[name] / UNIT)

    def trial(self, scorer: Scorer, rows: int, least_share: float) -> Sample:
        """Each batch is new, since cmpc's workers keep their answers."""
        x = self.generator.integers(0, UNIT, (rows, len(self.cells["w1"])))
        np.save(self.directory / "x.npy", x / UNIT)
        sample, classes = scorer(self.directory / "x.npy")
        for layer in 1, 2, 3:
            x = x.clip(0) @ self.cells[f"w{layer}"] + self.cells[f"b{layer}"] * UNIT**layer
        wrong = int((classes.ravel() != x.argmax(axis=1) + 1).sum())
        if wrong:
            note(f"{wrong} of {rows} classes are not those of exact arithmetic")
        if wrong > np.ceil((1 - least_share) * rows):
            raise Failure("too many classes are wrong")
        return sample


def publish(cluster: ResidentCluster, network: Network, top: str) -> None:
    policy = f"\n[policy]\nexpressions = ['{EXPRESSION}']\nwith = {list(network.cells)}\n"
    for name in network.cells:
        table, file = network.directory / f"{name}.npy", cluster.directory / f"{name}-dataset.toml"
        words: list[str | Path] = [cluster.build.command, "describe", table, "--dataset", name, "--source=a"]
        file.write_text(
            top + subprocess.run(words, capture_output=True, text=True, check=True).stdout + policy
        )
        cluster.command("a", "publish", file, table)
        cluster.finish("a", lambda: None)
    cluster.kill("a")


def ask(cluster: ResidentCluster, network: Network, batch: Path) -> tuple[Sample, Array]:
    output = cluster.directory / "classes.npy"
    output.unlink(missing_ok=True)
    inputs = [f"X={batch}", *(f"{name.upper()}=@{name}" for name in network.cells)]
    before, sent, start = cluster.worker_seconds(), loopback_bytes(), time.perf_counter()
    cluster.command("master", "compute", EXPRESSION, *inputs, "-o", output)
    processor = {"master": cluster.finish("master", lambda: None)}
    seconds, sent = time.perf_counter() - start, loopback_bytes() - sent
    cluster.settle()
    processor |= {worker: now - before[worker] for worker, now in cluster.worker_seconds().items()}
    return Sample(seconds, sent, processor), np.load(output)


def ask_spu(parties: Parties, batch: Path) -> tuple[Sample, Array]:
    parties.restart()
    return parties.ask(str(batch))[0], np.load(parties.directory / "y.npy") + 1


def compare(settings: Settings, workers: int, top: str, least: float) -> None:
    network = Network(settings.scratch, [*map(settings.side, (784, 512, 512)), 10])
    cluster = ResidentCluster(settings, settings.new, workers)
    with ExitStack() as stack:
        stack.enter_context(cluster.running())
        publish(cluster, network, top)
        parties = stack.enter_context(Parties(settings, "spu_network", 3, network.directory))
        for rows in settings.side(1000), 1:
            trials: dict[str, Callable[[], Sample]] = {
                "cmpc": partial(network.trial, partial(ask, cluster, network), rows, 1),
                "SPU": partial(network.trial, partial(ask_spu, parties), rows, 0.99),
            }
            size = f"{rows:,} rows" if rows > 1 else "one row"
            for _, (label, trial) in itertools.product(range(WARM_UPS), trials.items()):
                noted(f"{label}, warming up on {size}", trial())
            ours, theirs = in_turns(settings.repeat, trials)
            result(f"cmpc's traffic for {size}", ours.sent / 1e6, " MB")
            result(f"SPU's traffic for {size}", theirs.sent / 1e6, " MB")
            ratio(f"SPU against cmpc, {size}", theirs.seconds, ours.seconds, least=least if rows > 1 else 0)


def whole(settings: Settings) -> None:
    """a 784-512-512-10 network in whole shares on three workers scores 1,000 rows and one, against SPU"""
    compare(settings, 3, "", 1.5)


def coded(settings: Settings) -> None:
    """the same network coded on nine workers, with s = 7"""
    compare(settings, 9, "z = 1\ns = 7\n", 0)

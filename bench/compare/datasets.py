"""Stored tables: the first question pays for the join, and later ones do not."""

import json
import os
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from . import tables
from .cluster import Cluster
from .meters import Sample, loopback_bytes, median, note, noted, ratio, result
from .oracles import Fit
from .settings import Failure, Settings
from .tables import A_NAMES, B_NAMES

POLICY = '\n[policy]\nallow = ["fits"]\nwith = ["a", "b"]\n'


@dataclass(frozen=True)
class Model:
    """A linear fit with an intercept, of one of the chosen columns on the others."""

    target: str
    a: list[str]
    b: list[str]

    @property
    def predictors(self) -> list[str]:
        return [name for name in [*self.a, *self.b] if name != self.target]

    def expected(self, files: tuple[Path, Path]) -> Fit:
        """NumPy's fit of the pooled rows."""

        def write(path: Path) -> None:
            left, right = map(tables.read_csv, files)
            _, here, there = np.intersect1d(left[:, 0], right[:, 0], return_indices=True)
            cells = dict(zip([*A_NAMES, *B_NAMES], [*left[here, 1:].T, *right[there, 1:].T], strict=True))
            x = np.column_stack([np.ones(len(here)), *(cells[name] for name in self.predictors)])
            coefficients, (squares,), _, _ = np.linalg.lstsq(x, cells[self.target], rcond=None)
            errors = np.sqrt(np.diag(np.linalg.inv(x.T @ x)) * squares / (len(x) - x.shape[1]))
            path.write_text(json.dumps([len(x), coefficients.tolist(), errors.tolist()]))

        name = "-".join(["fit", self.target, *self.predictors])
        return Fit(*json.loads(tables.kept(files[0].with_name(f"{name}.json"), write).read_text()))


FIRST = Model("y", A_NAMES, B_NAMES)
SECOND = Model("a1", A_NAMES[:-1], B_NAMES[1:])


def measured(cluster: Cluster, party: str, *words: str | Path) -> tuple[Sample, bytes]:
    """One whole command, and the little that it prints. Bytes count until the workers are idle again."""
    before, sent, start = cluster.worker_seconds(), loopback_bytes(), time.perf_counter()
    cluster.spawn(party, *words, piped=True)
    process = cluster.processes[party]
    processor = {party: cluster.finish(party, lambda: None)}
    seconds = time.perf_counter() - start
    cluster.settle()
    processor |= {worker: now - before[worker] for worker, now in cluster.worker_seconds().items()}
    return Sample(seconds, loopback_bytes() - sent, processor), process.communicate()[0]


def describe(cluster: Cluster, name: str, table: Path, flags: str, policy: str) -> Path:
    """Writes the file of a data set whose source has its name."""
    file = cluster.directory / f"{name}-dataset.toml"
    words: list[str | Path] = [cluster.build.command, "describe", table, "--dataset", name, *flags.split()]
    environment = os.environ | {"JAVA_OPTS": cluster.options}
    described = subprocess.run(words, env=environment, capture_output=True, text=True, check=False)
    if described.returncode:
        raise Failure(f"describe exited with {described.returncode}:\n{described.stderr}")
    file.write_text(described.stdout + policy)
    return file


def publish(cluster: Cluster, source: str, table: Path) -> Sample:
    """Replaces the source's data set, and with it any join and answer that the workers have kept."""
    file = describe(cluster, source, table, "--join id", POLICY)
    return measured(cluster, source, "publish", file, table)[0]


def ask(cluster: Cluster, model: Model, files: tuple[Path, Path]) -> Sample:
    expected, output = model.expected(files), cluster.directory / "fit.json"
    words = f"stats regress @a @b --join id --target {model.target} --json".split()
    words += [f"--columns=a={','.join(model.a)}", f"--columns=b={','.join(model.b)}"]
    sample, printed = measured(cluster, "master", *words)
    output.write_bytes(printed)
    expected.check(output, 8, model.predictors)
    return sample


def study(cluster: Cluster, files: tuple[Path, Path]) -> dict[str, Sample]:
    """The steps in their order. The last gets a stored answer."""
    return {
        "publish a": publish(cluster, "a", files[0]),
        "publish b": publish(cluster, "b", files[1]),
        "first": ask(cluster, FIRST, files),
        "second": ask(cluster, SECOND, files),
        "second again": ask(cluster, SECOND, files),
    }


def compare(settings: Settings, rows: int, heap: str, most_megabytes: float, most_time: float) -> None:
    files = tables.overlapping(settings.data, rows)
    runs = []
    with Cluster(settings, settings.new, heap=heap).running() as cluster:
        # Cold workers would slow the first regression, and so flatter the second.
        study(cluster, tables.overlapping(settings.data, max(rows // 10, 400)))
        for _ in range(settings.repeat):
            runs.append({label: noted(label, sample) for label, sample in study(cluster, files).items()})
    note("every fit agrees with NumPy to 8 digits")
    medians = {label: median([run[label] for run in runs]) for label in runs[0]}
    for label, sample in medians.items():
        most = most_megabytes if label == "second" else 0
        result(f"{label}, in {sample.seconds:.2f} s", sample.sent / 1e6, " MB", most=most)
    ratio("the second against the first", medians["second"].seconds, medians["first"].seconds, most=most_time)


def second(settings: Settings) -> None:
    """two different regressions on two stored tables, 10⁶ × 8 each, half matching"""
    compare(settings, settings.rows(10**6), "", most_megabytes=5, most_time=0.25)


def tenfold(settings: Settings) -> None:
    """the same two regressions, 10⁷ × 8 each, every party in -Xmx2g"""
    compare(settings, settings.rows(10**7), "2g", most_megabytes=0, most_time=0)

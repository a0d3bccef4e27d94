"""Poisson and Cox models of a stored table, against the logistic fit of its columns."""

import json
from pathlib import Path

import numpy as np

from . import tables
from .cluster import Cluster
from .datasets import describe, measured
from .meters import Sample, median, note, noted, ratio
from .oracles import PREDICTORS, Fit
from .settings import Settings

TERMS = " + ".join(PREDICTORS)
COMMANDS = {
    "stats logistic": ["stats", "logistic", "@a", "--target=y", f"--columns={','.join(PREDICTORS)},y"],
    "binomial": ["fit", f"y ~ {TERMS}", "--from=a", "--family=binomial"],
    "poisson": ["fit", f"visits ~ {TERMS}", "--from=a", "--family=poisson"],
    "cox": ["fit", f"y ~ {TERMS}", "--from=a", "--family=cox", "--time=days"],
}
WARM_UP_ROWS = 20_000


def cohort(directory: Path, rows: int) -> Path:
    """The logistic benchmark's columns, with a count and a time in days that depend on them."""

    def write(path: Path) -> None:
        cells = np.column_stack([tables.read_csv(file) for file in tables.outcomes(directory, rows)])
        generator = np.random.default_rng(29)
        risk = np.exp(cells[:, :15] @ np.linspace(-0.35, 0.4, 15))
        days = np.ceil(generator.exponential(400 / risk)).clip(1, 3650).astype(np.int64)
        columns = [*cells[:, :15].T, cells[:, 15].astype(np.int64), generator.poisson(risk), days]
        tables.write_csv(path, [*PREDICTORS, "y", "visits", "days"], columns)

    return tables.kept(directory / f"cohort-{rows}.csv", write)


def expected(table: Path, family: str) -> Fit:
    """The fit of statsmodels."""

    def write(path: Path) -> None:
        from statsmodels.api import Logit, PHReg, Poisson, add_constant

        cells = tables.read_csv(table)
        x, (y, visits, days) = cells[:, :15], cells[:, 15:].T
        if family == "cox":
            fit = PHReg(days, x, status=y, ties="breslow").fit()
        else:
            model = Poisson(visits, add_constant(x)) if family == "poisson" else Logit(y, add_constant(x))
            fit = model.fit(tol=1e-12, disp=False)
        path.write_text(json.dumps([len(y), list(fit.params), list(fit.bse)]))

    return Fit(*json.loads(tables.kept(table.with_suffix(f".{family}.json"), write).read_text()))


def study(cluster: Cluster, table: Path, names: list[str]) -> dict[str, Sample]:
    """Publishes anew, so that no answer is a stored one, and runs each command."""
    measured(cluster, "a", "publish", describe(cluster, "a", table, "", '[policy]\nallow = ["fits"]'), table)
    samples = {}
    for name in names:
        right, output = expected(table, name.replace("stats logistic", "binomial")), cluster.directory / "fit"
        sample, printed = measured(cluster, "master", *COMMANDS[name], "--json")
        output.write_bytes(printed)
        digits = right.check(output, 5 if name == "cox" else 6)
        iterations = json.loads(printed)["iterations"]
        samples[name] = noted(
            f"{name}, {right.rows:,} rows, {iterations} iterations, {digits:.1f} digits", sample
        )
    return samples


def medians(settings: Settings, sizes: list[int], names: list[str], heap: str = "") -> list[dict[str, float]]:
    """For each number of rows, the seconds of each command."""
    files = [cohort(settings.data, rows) for rows in sizes]
    with Cluster(settings, settings.new, heap=heap).running() as cluster:
        note("warming up")
        study(cluster, cohort(settings.data, min(sizes[0], WARM_UP_ROWS)), names)
        note("measuring")
        runs = [[study(cluster, file, names) for file in files] for _ in range(settings.repeat)]
    return [
        {name: median([run[at][name] for run in runs]).seconds for name in names} for at in range(len(sizes))
    ]


def families(settings: Settings) -> None:
    """Poisson and Cox fits of 10⁵ × 16 against the logistic fit"""
    (seconds,) = medians(settings, [settings.rows(10**5)], list(COMMANDS))
    for base in ("binomial", "stats logistic"):
        ratio(f"poisson against {base}", seconds["poisson"], seconds[base], most=1.5)
        ratio(f"cox against {base}", seconds["cox"], seconds[base], most=4)


def tenfold(settings: Settings, family: str) -> None:
    rows = settings.rows(10**5)
    few, many = medians(settings, [rows, 10 * rows], [family], heap="2g")
    ratio("ten times the rows, every party in -Xmx2g", many[family], few[family], most=13)


def poisson(settings: Settings) -> None:
    """the Poisson fit, 10⁶ rows against 10⁵, every party in -Xmx2g"""
    tenfold(settings, "poisson")


def cox(settings: Settings) -> None:
    """the Cox fit, 10⁶ rows against 10⁵, every party in -Xmx2g"""
    tenfold(settings, "cox")

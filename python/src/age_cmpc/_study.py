"""A study's survival curves and its table of baseline characteristics."""

import html
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Unpack

import pandas as pd

from . import _results, _sql
from ._explain import explainable
from ._inputs import Table
from ._sql import SqlOptions

_STATISTICS = ("mean", "sd", "q1", "median", "q3")


@dataclass(frozen=True)
class LogRank:
    """The test that all groups have the same curve."""

    chi_squared: float
    degrees_of_freedom: int
    p: float

    def __str__(self) -> str:
        return (
            f"Log-rank test: chi-squared {self.chi_squared:.4g}, "
            f"degrees of freedom {self.degrees_of_freedom}, p {self.p:.3g}"
        )


@dataclass(frozen=True, eq=False, repr=False)
class Survival:
    """Kaplan-Meier estimates at chosen times."""

    curves: pd.DataFrame
    """`survival` and its 95% interval `low` to `high`, by group and time; NaN where hidden."""
    log_rank: LogRank | None
    """None without two groups, or if the minimum count hides it."""

    def __repr__(self) -> str:
        return f"{self.curves}" + (f"\n\n{self.log_rank}" if self.log_rank else "")

    def _repr_html_(self) -> str:
        test = f"<p>{html.escape(str(self.log_rank))}</p>" if self.log_rank else ""
        return self.curves.to_html() + test


@dataclass(frozen=True, eq=False, repr=False)
class Summary:
    """A study's Table 1. What the minimum count hides is missing in the frames of numbers."""

    table: pd.DataFrame
    """As a paper prints it, in text."""
    numbers: pd.DataFrame
    """By column and group: `rows`, `count`, `missing`, `mean`, `sd`, quartiles and `rounded`."""
    levels: pd.DataFrame
    """By column, level and group: `count`, and `percent` of the group's rows."""
    tests: pd.DataFrame
    """By column: the test's `name`, its `p`, and whether that is `approximate`."""

    def __repr__(self) -> str:
        return self.table.to_string()

    def _repr_html_(self) -> str:
        return self.table.to_html()


@explainable
def survival(
    source: str,
    tables: Mapping[str, Table] | None = None,
    *,
    time: str,
    status: str,
    at: Iterable[float | Decimal],
    by: str | None = None,
    **options: Unpack[SqlOptions],
) -> Survival:
    """Returns Kaplan-Meier survival at some times, by groups, with the log-rank test.

    `source` is a table's name or a SELECT. `status` is 1 or true for an event. A time is shown if
    it has the minimum count of events since the time before.
    """
    times = at if isinstance(at, str) else ",".join(map(str, at))
    words = ["survival", f"--from={source}", f"--time={time}", f"--status={status}"]
    return _sql.run([*words, f"--at={times}", *_by(by)], tables, options, _survival)


@explainable
def summary(
    source: str,
    tables: Mapping[str, Table] | None = None,
    *,
    by: str | None = None,
    **options: Unpack[SqlOptions],
) -> Summary:
    """Describes each column of a table or a SELECT by groups, with tests between them."""
    return _sql.run(["summary", f"--from={source}", *_by(by)], tables, options, _summary)


def _by(column: str | None) -> list[str]:
    return [] if column is None else [f"--by={column}"]


def _indexed(
    rows: list[tuple[list[Any], list[Any]]], names: list[str], columns: Iterable[str]
) -> pd.DataFrame:
    """A frame of some rows, each with its labels. A label may be named as a column is."""
    labels = [[row[0][at] for row in rows] for at in range(len(names))]
    index = (
        pd.MultiIndex.from_arrays(labels, names=names)
        if len(names) > 1
        else pd.Index(labels[0], name=names[0])
    )
    return pd.DataFrame([row[1] for row in rows], index=index, columns=list(columns))


def _group_names(entries: list[Any]) -> list[str]:
    return list(entries[0]["group"]) if entries else []


def _survival(result: bytes) -> Survival:
    found = _results.document(result)
    points, test = found["curves"], found["logRank"]
    kind = int if all(point["time"] == int(point["time"]) for point in points) else float
    columns = ("survival", "low", "high")
    rows = [
        ([*one["group"].values(), kind(one["time"])], [_results.real(one[key]) for key in columns])
        for one in points
    ]
    return Survival(
        _indexed(rows, [*_group_names(points), "time"], columns),
        test
        and LogRank(float(test["chiSquared"]), int(test["degreesOfFreedom"]), float(test["p"])),
    )


def _count(value: Decimal | None) -> int | None:
    return None if value is None else int(value)


def _statistic(value: Decimal | str | None) -> float | pd.Timestamp:
    return pd.Timestamp(value) if isinstance(value, str) else _results.real(value)


def _summary(result: bytes) -> Summary:
    found = _results.document(result)
    entries, (header, *lines) = found["entries"], found["table"]
    by = _group_names(entries)
    counts = ("rows", "count", "missing")
    numbers = [
        (
            [one["column"], *one["group"].values()],
            [
                *(_count(one[key]) for key in counts),
                *(_statistic(one.get(key)) for key in _STATISTICS),
                one.get("rounded", False),
            ],
        )
        for one in entries
    ]
    levels = [
        (
            [one["column"], level, *one["group"].values()],
            [_count(count), 100 * _results.real(count) / int(one["rows"])],
        )
        for one in entries
        for level, count in one.get("levels", {}).items()
    ]
    tests = [
        ([column], [test["name"], float(test["p"]), test["approximate"]])
        for column, test in {one["column"]: one["test"] for one in entries}.items()
        if test
    ]
    return Summary(
        _indexed([(line[:2], line[2:]) for line in lines], header[:2], header[2:]),
        _indexed(numbers, ["column", *by], (*counts, *_STATISTICS, "rounded")).astype(
            dict.fromkeys(counts, "Int64")
        ),
        _indexed(levels, ["column", "level", *by], ("count", "percent")).astype({"count": "Int64"}),
        _indexed(tests, ["column"], ("name", "p", "approximate")),
    )

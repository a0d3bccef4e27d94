"""Cuts lifelines' GBSG2 and Rossi data between two owners, and prints what lifelines, pandas and
statsmodels find in the whole, as JSON. The argument is a directory for the owners' files."""

import json
import sys
from pathlib import Path
from typing import Any

import pandas as pd
from lifelines import KaplanMeierFitter
from lifelines.datasets import load_gbsg2, load_rossi
from lifelines.statistics import multivariate_logrank_test
from scipy.stats import chi2_contingency
from statsmodels.stats.oneway import anova_oneway


def cut(frame: pd.DataFrame, name: str, outcome: list[str]) -> None:
    """Writes the outcome's columns and the others to two files, each in an order of its own."""
    for seed, part in enumerate((frame[outcome], frame.drop(columns=outcome))):
        shuffled = part.sample(frac=1, random_state=seed)
        shuffled.to_csv(Path(sys.argv[1]) / f"{name}{seed}.csv", index_label="id")


def survival(frame: pd.DataFrame, time: str, status: str, by: str, at: list[int]) -> Any:
    """As `cmpc survival --json`."""
    curves = []
    for level, rows in frame.groupby(by):
        fit = KaplanMeierFitter().fit(rows[time], rows[status], timeline=at)
        for when in at:
            low, high = fit.confidence_interval_.loc[when]
            estimate = {"survival": fit.predict(when), "low": low, "high": high}
            curves.append({"group": {by: str(level)}, "time": when, **estimate})
    test = multivariate_logrank_test(frame[time], frame[by], frame[status])
    return {"curves": curves, "logRank": {"chiSquared": test.test_statistic, "p": test.p_value}}


def summary(frame: pd.DataFrame, columns: list[str], by: str) -> Any:
    """As `cmpc summary --json`."""
    entries = []
    for column in columns:
        category = set(frame[column]) == {0, 1} or frame[column].dtype.kind != "i"
        p = (
            chi2_contingency(pd.crosstab(frame[by], frame[column]), correction=False).pvalue
            if category
            else anova_oneway(frame[column], frame[by], use_var="unequal").pvalue
        )
        for level, values in frame.groupby(by)[column]:
            entry: dict[str, Any] = {"group": {by: str(level)}, "column": column, "test": {"p": p}}
            entry |= {"count": len(values), "missing": 0}
            if category:
                entry["levels"] = {str(key): n for key, n in values.value_counts().items()}
            else:
                quartiles = values.quantile([0.25, 0.5, 0.75])
                entry |= {"mean": values.mean(), "sd": values.std()}
                entry |= dict(zip(("q1", "median", "q3"), quartiles, strict=True))
            entries.append(entry)
    return entries


gbsg, rossi = load_gbsg2(), load_rossi()
cut(gbsg, "gbsg", ["time", "cens"])
cut(rossi, "rossi", ["week", "arrest"])
json.dump(
    {
        "gbsgCurves": survival(gbsg, "time", "cens", "tgrade", [730, 1200, 2500]),
        "rossiCurves": survival(rossi, "week", "arrest", "fin", [13, 26, 39, 52]),
        "gbsgTable": summary(gbsg, ["age", "tsize", "horTh", "menostat"], "tgrade"),
        "rossiTable": summary(rossi, ["age", "prio", "mar", "arrest"], "fin"),
    },
    sys.stdout,
)

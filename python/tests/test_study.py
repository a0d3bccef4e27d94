"""Survival curves and Table 1, against pandas on the same frames."""

import numpy as np
import pandas as pd
import pytest

import age_cmpc
from age_cmpc import BadInputError, CmpcWarning

RANDOM = np.random.default_rng(29)
CLINIC = pd.DataFrame(
    {
        "id": range(80),
        "arm": ["<new>", "usual"] * 40,
        "age": RANDOM.integers(40, 90, 80),
        "seen": pd.Timestamp("2024-01-01") + pd.to_timedelta(range(80), "D"),
        "rare": [True] * 2 + [False] * 78,
    }
)
REGISTRY = pd.DataFrame({"id": range(80), "days": range(1, 81), "died": [1] * 60 + [0] * 20})
TABLES = {"clinic": CLINIC, "registry": REGISTRY.sample(frac=1, random_state=1)}
JOINED = "FROM clinic JOIN registry USING (id)"


def test_curves_are_a_frame_by_group_and_time_and_show_as_a_table():
    asked = {"time": "days", "status": "died", "at": np.array([20, 22, 40]), "by": "arm", "z": 1}
    with pytest.warns(CmpcWarning, match="2 of 6 points are hidden"):
        found = age_cmpc.survival(f"SELECT * {JOINED}", TABLES, **asked)
    assert found.curves.index.names == ["arm", "time"]
    np.testing.assert_allclose(found.curves.loc["usual", "survival"], [0.75, np.nan, 0.5], 1e-5)
    assert found.curves.loc[("usual", 40), "low"] < 0.5 < found.curves.loc[("usual", 40), "high"]
    assert found.log_rank.degrees_of_freedom == 1
    page = found._repr_html_()
    assert all(part in page for part in ("<table", "&lt;new&gt;", "Log-rank test"))
    with pytest.raises(BadInputError, match="other values than 0 and 1"):
        age_cmpc.survival("registry", {"registry": REGISTRY}, time="days", status="id", at=[9], z=1)


def test_a_summary_has_frames_of_numbers_with_gaps_for_what_is_hidden():
    with pytest.warns(CmpcWarning, match="rare"):
        found = age_cmpc.summary(
            f"SELECT arm, age, seen, rare, died {JOINED}", TABLES, by="arm", z=1
        )
    ages = CLINIC.groupby("arm")["age"].describe()[["count", "mean", "std", "25%", "50%", "75%"]]
    numbers = found.numbers.loc["age", ["count", "mean", "sd", "q1", "median", "q3"]]
    np.testing.assert_allclose(numbers.astype(float), ages)
    assert found.numbers.loc[("seen", "usual"), "median"] == pd.Timestamp("2024-02-10")
    assert list(found.levels.loc[("died", "1", "usual")]) == [30, 75]
    assert found.levels.loc["rare"].isna().all(axis=None)
    assert dict(found.tests["name"]) == {"age": "Welch", "died": "chi-squared"}
    assert found.table.loc[("died", "1"), "arm=usual"] == "30 (75.0%)"
    page = found._repr_html_()
    assert all(part in page for part in ("<table", "arm=&lt;new&gt;", "hidden"))


def test_a_cohort_under_the_minimum_gives_empty_frames():
    tables = {"t": REGISTRY[:3]}
    with pytest.warns(CmpcWarning, match="no curve of the cohort"):
        curves = age_cmpc.survival("t", tables, time="days", status="died", at=[2], z=1)
    with pytest.warns(CmpcWarning, match="leaves out the cohort"):
        summary = age_cmpc.summary("t", tables, z=1)
    assert curves.curves.empty
    assert curves.log_rank is None
    assert summary.numbers.empty

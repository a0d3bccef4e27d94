"""Queries in SQL, against pandas on the same frames."""

from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

import age_cmpc
from age_cmpc import BadInputError, CmpcWarning


def test_frames_with_an_index_and_categories_are_joined_and_grouped(owners):
    result = age_cmpc.query(
        """-- by plan
        SELECT plan, count(*) AS people, avg(hours) AS hours, sum(claims) AS claims
        FROM insurer JOIN gym USING (id) GROUP BY plan""",
        {"insurer": owners["insurer"], "gym": owners["gym"]},
        keys="loose",
        z=1,
    )
    sides = owners["insurer"], owners["gym"].reset_index()
    insurer, gym = (each.assign(id=each["id"].str.strip().str.upper()) for each in sides)
    groups = insurer.merge(gym).groupby("plan", observed=True)
    assert list(result["plan"]) == list(groups.groups)
    assert list(result["people"]) == list(groups.size())
    np.testing.assert_allclose(result["hours"], groups["hours"].mean())
    np.testing.assert_allclose(result["claims"], groups["claims"].sum())
    assert age_cmpc.report(result).details["bytes"]["workerToWorker"] > 0


def test_each_column_keeps_its_type_its_nulls_and_its_digits():
    days = pd.to_datetime(["2024-02-29", "2024-02-29", None])
    large = [Decimal("12345678901234567890.5"), Decimal(1), None]
    table = pd.DataFrame({"day": days, "n": [1, 2, None], "large": large})
    sql = "SELECT day, day IS NULL AS open, sum(n) AS n, sum(large) AS large FROM t GROUP BY 1, 2"
    result = age_cmpc.query(sql, {"t": table}, min_count=1, z=1)
    assert result["day"][0] == days[0]
    assert list(result["open"]) == [False, True]
    assert result["n"].dtype == "Int64"
    assert list(result.iloc[0, 2:]) == [3, Decimal("12345678901234567891.5")]
    assert list(result.iloc[1].isna()) == [True, False, True, True]


def test_what_the_minimum_hides_is_a_warning():
    tables = {"t": pd.DataFrame({"ward": ["a", "b"]})}
    sql = "SELECT ward, count(*) AS n FROM t GROUP BY ward"
    with pytest.warns(CmpcWarning, match="2 of 2 possible groups are left out"):
        result = age_cmpc.query(sql, tables, z=1)
    assert result.empty
    assert list(result.columns) == ["ward", "n"]
    assert "minimum count is 5" in age_cmpc.query(sql, tables, explain=True)
    with pytest.raises(BadInputError, match="pass a frame"):
        age_cmpc.query(sql, {"t": np.ones((2, 2))})

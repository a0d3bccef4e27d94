"""The kinds of tables, lists and paths that a caller may pass."""

from datetime import datetime
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import age_cmpc
from age_cmpc import BadInputError, Options, _options
from age_cmpc._inputs import Input

LISTS = [
    tuple,
    np.array,
    pd.Series,
    pd.Index,
    pl.Series,
    pa.array,
    iter,
    lambda x: dict.fromkeys(x).keys(),
]


@pytest.mark.parametrize(
    "codes", [range(98, 100), np.array([98.0, 99.0]), {"A": np.array([98, 99])}]
)
def test_codes_for_no_value_are_not_added_up(codes):
    total = age_cmpc.multiply([1, 98, 99, 2], [1, 1, 1, 1], na=codes, missing="zero")
    assert total.tolist() == [[3]]


@pytest.mark.parametrize("kind", LISTS)
@pytest.mark.parametrize("keyword", ["na", "columns", "categories", "key", "join"])
def test_every_kind_of_list_means_what_a_list_means(keyword, kind):
    inputs = [Input(name, pd.DataFrame({"x": [1], "y": [2], "z": [3]})) for name in "AB"]
    words = _options.flags({keyword: kind(["z", "x"])}, Options, inputs)
    assert words == _options.flags({keyword: ["z", "x"]}, Options, inputs)
    assert words[-1].endswith("=z,x")


@pytest.mark.parametrize("codes", [["1,5"], np.array([[98, 99]])])
def test_a_list_that_would_be_misread_is_refused(codes):
    with pytest.raises(BadInputError, match="list"):
        age_cmpc.multiply([1], [1], na=codes)


@pytest.mark.parametrize("library", [pl.DataFrame, pa.table])
def test_polars_and_arrow_keep_every_digit_beside_nulls(library):
    cells = {
        "big": [2**60 + 1, None, 2],
        "price": [0.1, 0.2, None],
        "exact": [Decimal("1.000000000000000000001"), None, Decimal(1)],
        "flag": [True, None, True],
    }
    sums = age_cmpc.multiply(library(cells), [1, 1, 1], missing="zero")
    assert sums.iloc[:, 0].to_dict() == {
        "big": 2**60 + 3,
        "price": Decimal("0.3"),
        "exact": Decimal("2.000000000000000000001"),
        "flag": 2,
    }


def test_polars_and_arrow_bring_their_categories_and_keys():
    days = [datetime(2024, 1, day, 9, 30) for day in (1, 2, 3, 4)]
    left = pl.DataFrame({"day": days, "ward": pl.Series(list("abab"), dtype=pl.Categorical)})
    right = pa.table({"day": days[::-1], "cost": [1000, 100, 10, 1]})
    table = age_cmpc.table([left, right], "ward", join="day", min_count=1)
    assert table["cost sum"].to_dict() == {"a": 101, "b": 1010}


def test_a_lazy_frame_is_told_to_collect():
    with pytest.raises(TypeError, match="collect"):
        age_cmpc.multiply(pl.LazyFrame({"x": [1]}), [1])


def test_a_tilde_is_the_home(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    (tmp_path / "a.csv").write_text("x\n3\n4\n")
    assert age_cmpc.multiply("~/a.csv", [1, 1]).iloc[0, 0] == 7

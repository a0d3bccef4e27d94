"""Keys, levels and missing cells. Each sum of powers of two names the rows that were used."""

import pandas as pd
import pytest

import age_cmpc
from age_cmpc import CmpcWarning

SMALL = {"z": 1, "min_count": 1}


def matched(own, other, **options):
    powers = pd.DataFrame({"k": own, "x": [1 << row for row in range(len(own))]})
    ones = pd.DataFrame({"k": other, "y": 1})
    return age_cmpc.multiply(powers, ones, join="k", **SMALL, **options).iloc[0, 0]


def test_a_warning_names_the_keyword_that_matches_numbers():
    with pytest.warns(CmpcWarning, match='keys="numbers"'):
        assert matched(["0.50", "0.75"], [0.5, 0.75]) == 2
    assert matched(["0.50", "0.75"], [0.5, 0.75], keys="numbers") == 3


def test_dates_as_text_meet_timestamps():
    days = pd.to_datetime(["2024-04-03"])
    assert matched(["03/04/2024", "04/03/2024"], days, date_order="mdy") == 2


def test_words_and_levels_are_a_columns_own():
    table = pd.DataFrame(
        {"g": ["1.5", "1.50", "a, b", "1.5", "1.5"], 7: [0, 0, 0, 9, 0], "x": [9, 2, 4, 8, 16]}
    )
    result = age_cmpc.table(
        [table],
        by="g",
        missing="drop",
        na_in={"g": "a, b", 7: range(8, 10)},
        levels_as={"g": "numbers"},
        **SMALL,
    )
    assert list(result["x sum"]) == [27]

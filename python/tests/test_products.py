"""Products are exact and keep their kind and labels. The oracle is Python's own numbers."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import age_cmpc
from age_cmpc import BadInputError, CmpcWarning, RoundingWarning


def fractions(cells):
    return np.vectorize(Fraction, otypes=[object])(np.asarray(cells, dtype=object))


def test_arrays_of_several_chunks_give_an_int64_array():
    random = np.random.default_rng(1)
    a = np.asfortranarray(random.integers(-999, 999, (140_000, 8)))
    b = random.integers(0, 999, 140_000).astype(">u2")
    product = age_cmpc.multiply(a, b, z=1, scheme="bgw")
    assert type(product) is np.ndarray and product.dtype == np.int64
    assert product.tolist() == (a.T @ b[:, None].astype(np.int64)).tolist()
    report = age_cmpc.report(product)
    assert report.exact and (report.details["z"], report.details["workers"]) == (1, 3)


def test_verify_appends_checksums_or_refuses():
    product = age_cmpc.multiply(np.array([[1], [2]]), np.array([[3], [4]]), verify=True)
    assert product.tolist() == [[11]] and age_cmpc.report(product).details["checksums"] == 2
    with pytest.raises(BadInputError, match="verify=True needs z of at least 1"):
        age_cmpc.multiply([1], [1], z=0, verify=True)
    with pytest.raises(TypeError, match="True or False"):
        age_cmpc.multiply([1], [1], verify="yes")


def test_integers_past_int64_neither_wrap_nor_round():
    a = np.array([[-(2**63), 1], [2**63 - 1, -1]])
    b = np.array([[2**64 - 1], [3]], dtype=np.uint64)
    product = age_cmpc.multiply(a, b)
    assert product.tolist() == (a.astype(object).T @ b.astype(object)).tolist()
    assert {type(cell) for cell in product.flat} == {int}


def test_every_dtype_of_a_frame_is_read_exactly_and_keeps_its_label():
    frame = pd.DataFrame(
        {
            "=cost, net": [0.1, -310.55],
            2024: np.array([0.1, 2.7], dtype=np.float32),
            "größe": pd.array([2**62 + 1, None], dtype="Int64"),
            "flag": pd.array([True, None], dtype="boolean"),
            "money": [Decimal("1E+30"), Decimal("0.000000000000000000001")],
            "mixed": [10**40 + 1, "2.5"],
            "gap": [np.nan, 1.25],
        }
    )
    product = age_cmpc.multiply(frame, pd.Series([3, 7], name="w"), missing="zero")
    rows = [("0.1", "-310.55"), ("0.1", "2.7"), (2**62 + 1, 0), (1, 0), ("1e30", "1e-21")]
    rows += [(10**40 + 1, "2.5"), (0, "1.25")]
    assert list(map(Fraction, product["w"])) == [3 * Fraction(x) + 7 * Fraction(y) for x, y in rows]
    assert {type(cell) for cell in product["w"]} == {Decimal}
    assert list(product.index) == list(frame.columns)
    assert "3 missing cells read as 0" in age_cmpc.report(product).summary


@pytest.mark.parametrize("kind", [np.asarray, pd.DataFrame])
def test_binary_floats_are_rounded_within_the_bound_that_the_result_gives(kind):
    a, b = np.random.default_rng(2).normal(size=(2, 50, 3))
    with pytest.warns(RoundingWarning, match="at most") as caught:
        product = age_cmpc.multiply(kind(a), kind(b))
    assert caught[0].filename == __file__
    assert np.asarray(product).dtype == np.float64
    error = abs(fractions(product) - fractions(a).T @ fractions(b)).max()
    assert 0 < error <= Fraction(age_cmpc.report(product).max_error) < 1e-7


def test_a_masked_cell_is_missing_and_not_the_value_under_the_mask():
    a = np.ma.array([1, 99, 3], mask=[False, True, False])
    with pytest.raises(BadInputError, match=r"^A row 2, column 1: the value is missing"):
        age_cmpc.multiply(a, [1, 1, 1])


def test_a_number_is_a_frames_label_and_an_arrays_position():
    frame = pd.DataFrame([[1, 2, 3], [4, 5, 6]], columns=[2, 1, "a,b"])
    array = np.array([[1, 10], [1, 100]])
    product = age_cmpc.multiply(frame, array, columns={"A": [1, "a,b"], "B": 1})
    assert product.to_dict() == {0: {1: 520, "a,b": 630}}


def test_compute_takes_files_and_public_floats(tmp_path):
    file = tmp_path / "a=b.csv"
    file.write_text("skip;y\n9;1,5\n9;2\n")
    x, w = np.array([[1, 2], [3, 4]]), np.array([0.1, 0.2])
    result = age_cmpc.compute(
        "-X'*(X*w - y)", {"X": x, "y": file}, public={"w": w}, columns={"y": "y"}
    )
    assert result.iloc[:, 0].tolist() == [Decimal("3.7"), Decimal("5.6")]


def test_frames_whose_indexes_differ_get_a_warning_as_do_plans_without_privacy():
    a = pd.DataFrame({"x": [1, 2]})
    with pytest.warns(CmpcWarning) as caught:
        assert age_cmpc.multiply(a, a[::-1], z=0).iloc[0, 0] == 4
    assert "different indexes" in str(caught[0].message)
    assert str(caught[1].message) == "with -z 0 nothing is private"


@pytest.mark.parametrize(
    ("table", "options", "error", "words"),
    [
        (np.zeros((2, 2, 2)), {}, BadInputError, "3 dimensions"),
        ({"x": [1]}, {}, TypeError, "pass a NumPy array"),
        (np.ones(2), {"zz": 1}, TypeError, "unexpected keyword 'zz'"),
        (np.ones(2), {"columns": []}, BadInputError, "is empty"),
        (np.ones(2), {"missing": {"C": "zero"}}, BadInputError, "no input 'C'"),
        (pd.DataFrame({"x": []}), {}, BadInputError, "A is empty"),
        (np.array([1j, 2]), {}, BadInputError, "row 1, column 1: the text is not a number"),
        (pd.DataFrame({"x": [1, np.inf]}), {}, BadInputError, 'row 2, column "x": .* infinite'),
    ],
)
def test_what_is_no_table_of_numbers_is_refused(table, options, error, words):
    with pytest.raises(error, match=words):
        age_cmpc.multiply(table, np.ones(2), **options)

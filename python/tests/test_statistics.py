"""Statistics of joined frames equal those that pandas and NumPy compute in the clear."""

import datetime
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import age_cmpc
from age_cmpc import BadInputError, RefusedError

JOIN = {"join": "id", "missing": "drop", "z": 1}


def design(rows, target):
    terms = pd.get_dummies(rows.drop(columns=target), prefix_sep="=", drop_first=True)
    return terms.assign(intercept=1).astype(float)


def test_a_regression_joins_drops_and_expands_categories(owners, joined):
    fit = age_cmpc.regress(list(owners.values()), target="claims", **JOIN)
    x = design(joined, "claims")
    beta, (squares,), *_ = np.linalg.lstsq(x, joined["claims"], rcond=None)
    errors = np.sqrt(np.diag(np.linalg.inv(x.T @ x)) * squares / (len(x) - x.shape[1]))
    assert fit.rows == len(joined) and len(fit.coefficients) == len(beta)
    assert_allclose(fit.coefficients[x.columns], beta)
    assert_allclose(fit.standard_errors[x.columns], errors)
    assert_allclose(fit.t_values[x.columns], beta / errors)
    assert_allclose(fit.confidence_intervals.mean(axis=1), fit.coefficients)
    assert len(fit.digits["coefficients"]["age"].as_tuple().digits) > 17


def test_arrays_split_by_rows_give_an_array():
    rows = np.random.default_rng(3).integers(0, 99, (30, 3))
    covariance = age_cmpc.covariance([rows[:10], rows[10:]], split="rows")
    assert type(covariance) is np.ndarray
    assert_allclose(covariance, np.cov(rows.T))


def test_a_ridge_has_no_tests_and_an_arrays_target_counts_from_zero():
    rows = np.random.default_rng(4).integers(0, 99, (30, 3))
    fit = age_cmpc.regress([rows[:, :1], rows[:, 1:]], 0, ridge=2.5, intercept=False)
    x, y = rows[:, 1:], rows[:, 0]
    assert_allclose(fit.coefficients, np.linalg.solve(x.T @ x + 2.5 * np.eye(2), x.T @ y))
    assert fit.p_values.isna().all() and fit.confidence_intervals.isna().all(axis=None)


def test_keys_of_different_dtypes_match_and_one_input_may_repeat_them():
    days = [datetime.date(2024, 1, day) for day in range(1, 7)]
    people = pd.DataFrame({"id": range(6), "day": days, "age": [30, 41, 35, 62, 58, 47]})
    who = [5, 0, 1, 1, 2, 3, 4, 4]
    visits = pd.DataFrame(
        {
            "who": np.array(who, dtype=float),
            "when": pd.to_datetime([days[at] for at in who]),
            "cost": [5, 1, 4, 2, 9, 8, 3, 7],
        }
    )
    keys = {0: ["id", "day"], 1: ["who", "when"]}
    found = age_cmpc.correlation([people, visits], join=keys, repeats=1, z=1)
    both = people.merge(visits, left_on="id", right_on="who")[["age", "cost"]]
    pd.testing.assert_frame_equal(found, both.corr())


@pytest.mark.parametrize("dtype", [float, object])
def test_an_id_that_a_float_has_rounded_is_refused(dtype):
    frame = pd.DataFrame({"id": pd.Series([2.0**53 + 2, 1.0], dtype=dtype), "x": [1, 2]})
    with pytest.raises(BadInputError, match="has rounded this id"):
        age_cmpc.describe(frame, join="id")


def test_a_join_under_the_minimum_count_is_refused(owners):
    with pytest.raises(RefusedError, match="200"):
        age_cmpc.covariance(owners, min_count=200, **JOIN)


def test_a_weighted_regression_weighs_each_row(owners, joined):
    fit = age_cmpc.regress(owners, "claims", weights="age", **JOIN)
    x, root = design(joined, ["claims", "age"]), np.sqrt(joined["age"].to_numpy())
    beta = np.linalg.lstsq(x * root[:, None], joined["claims"] * root, rcond=None)[0]
    assert_allclose(fit.coefficients[x.columns], beta)


def test_a_table_keeps_the_order_of_categories_hides_small_groups_and_sums_exactly():
    sizes = pd.CategoricalDtype(["small", "medium", "large"], ordered=True)
    frame = pd.DataFrame(
        {"size": pd.Series(["large"] * 6 + ["small"] * 5 + ["medium"], dtype=sizes)}
    )
    costs = pd.DataFrame({"cost": [0.1] * 6 + [0.3] * 5 + [9], "days": range(12)})
    table = age_cmpc.table([frame, costs], by="size", z=1)
    assert list(table.index) == ["small", "medium", "large"] and table.index.dtype == sizes
    assert table.loc["medium"].isna().all()
    shown = table.drop("medium")
    assert shown["count"].tolist() == [5, 6] and shown["days sum"].tolist() == [40, 15]
    assert shown["cost sum"].tolist() == [Decimal("1.5"), Decimal("0.6")]
    assert_allclose(shown["days sd"], [np.std(range(5), ddof=1), np.std(range(6), ddof=1)])


def test_a_logistic_fit_is_newtons(joined):
    rows = joined[["smoker", "age", "claims"]]
    fit = age_cmpc.logistic([rows[["smoker", "age"]], rows[["claims"]]], "smoker", z=1)
    x, beta = design(rows, "smoker"), np.zeros(3)
    for _ in range(25):
        p = 1 / (1 + np.exp(-x.to_numpy() @ beta))
        information = x.to_numpy().T * (p * (1 - p)) @ x.to_numpy()
        beta += np.linalg.solve(information, x.to_numpy().T @ (rows["smoker"].to_numpy() - p))
    assert_allclose(fit.coefficients[x.columns], beta, rtol=1e-4)
    errors = np.sqrt(np.diag(np.linalg.inv(information)))
    assert_allclose(fit.standard_errors[x.columns], errors, rtol=1e-4)
    assert fit.rows == len(rows) and fit.iterations > 1


def test_a_categorys_order_gives_the_reference_unless_another_is_chosen():
    bands = pd.Categorical(["young"] * 6 + ["old"] * 6, ["young", "unused", "old"])
    owners = [pd.DataFrame({"band": bands}), pd.DataFrame({"cost": range(12)})]
    fit = age_cmpc.regress(owners, "cost", z=1)
    assert fit.coefficients.to_dict() == {"intercept": 2.5, "band=old": 6}
    assert fit.references == {"band": "young"} and fit.event is None
    fit = age_cmpc.regress(owners, "cost", reference={"band": "old"}, z=1)
    assert fit.coefficients.to_dict() == {"intercept": 8.5, "band=young": -6}


def test_a_logistic_fit_names_the_event_that_was_chosen():
    status = ["case"] * 15 + ["control"] * 15 + ["case"] * 10
    frame = pd.DataFrame({"smokes": [1] * 20 + [0] * 20, "status": status})
    fit = age_cmpc.logistic(frame, "status", categories="status", event="case", z=1)
    assert_allclose(fit.coefficients["smokes"], np.log(3), rtol=1e-6)
    assert fit.event == "case" and "the event is status=case" in repr(fit)


def test_a_fit_of_repeated_keys_warns_of_its_standard_errors():
    people = pd.DataFrame({"id": range(6), "age": [30, 41, 52, 38, 67, 59]})
    visits = pd.DataFrame({"id": [*range(6)] * 2, "cost": range(12)})
    with pytest.warns(age_cmpc.CmpcWarning, match="as independent"):
        age_cmpc.regress([people, visits], "cost", join="id", repeats=1, z=1)


def test_a_parquet_file_keeps_a_categorys_order_and_owners_who_disagree_are_told(tmp_path):
    def owner(order):
        doses = pd.Categorical(["high"] * 5 + ["mid"] * 5 + ["low"] * 5, order)
        return pd.DataFrame({"dose": doses, "cost": range(15)})

    owner(["low", "mid", "high"]).to_parquet(tmp_path / "doses.parquet")
    fit = age_cmpc.regress(tmp_path / "doses.parquet", "cost", categories="dose", z=1)
    assert fit.coefficients.to_dict() == {"intercept": 12, "dose=mid": -5, "dose=high": -10}
    owners = [owner(["low", "mid", "high"]), owner(["mid", "low", "high"])]
    with pytest.warns(age_cmpc.CmpcWarning, match='not kept, so "high" comes first'):
        assert age_cmpc.regress(owners, "cost", split="rows", z=1).references == {"dose": "high"}

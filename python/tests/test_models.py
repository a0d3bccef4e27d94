"""Models by formula, against NumPy and SciPy on the same frames."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import chi2

import age_cmpc
from age_cmpc import BadInputError, CmpcWarning
from age_cmpc._models import _chi_squared_tail

RANDOM = np.random.default_rng(29)
ROWS = pd.DataFrame(
    {
        "age": RANDOM.integers(20, 80, 60),
        "ward": pd.Categorical(["a", "b<", "c"] * 20),
        "dose": [None] * 6 + list(RANDOM.integers(1, 9, 54)),
        "visits": RANDOM.poisson(3, 60),
    }
).astype({"dose": "Int64"})


def fit(formula, rows=ROWS, **options):
    return age_cmpc.fit(formula, "t", {"t": rows}, z=1, **options)


@pytest.fixture(scope="module")
def smaller():
    return fit("visits ~ age")


def test_a_fit_has_its_covariance_and_shows_as_a_table():
    found = fit("visits ~ age + ward", family="poisson", reference={"ward": "c"})
    x = np.column_stack([np.ones(60), ROWS["age"], ROWS["ward"] == "a", ROWS["ward"] == "b<"])
    means = np.exp(x @ found.coefficients)
    np.testing.assert_allclose(x.T @ means, x.T @ ROWS["visits"], rtol=1e-7)
    np.testing.assert_allclose(found.covariance, np.linalg.inv(x.T @ (x * means[:, None])), 1e-6)
    assert found.log_likelihood == pytest.approx((ROWS["visits"] * np.log(means) - means).sum())
    np.testing.assert_allclose(found.to_frame()["rate ratio"], np.exp(found.coefficients))
    page = found._repr_html_()
    assert "<th>ward=b&lt;</th>" in page
    assert "levels are compared with ward=c" in page
    assert age_cmpc.report(found).exact
    assert "minimum count is 5" in fit("visits ~ age", explain=True)


def test_nested_fits_are_compared_although_the_frame_has_gained_a_column(smaller):
    larger = fit("visits ~ age + ward", ROWS.assign(note="x"))
    x = np.column_stack([np.ones(60), ROWS["age"], ROWS["ward"] == "a", ROWS["ward"] == "c"])
    few, many = (np.linalg.lstsq(x[:, :k], ROWS["visits"], rcond=None)[1][0] for k in (2, 4))
    test = age_cmpc.likelihood_ratio(larger, smaller)
    assert test.degrees_of_freedom == 2
    assert test.chi_squared == pytest.approx(60 * np.log(few / many))
    assert test.p == pytest.approx(chi2.sf(test.chi_squared, 2))
    with pytest.raises(BadInputError, match="neither model contains the other"):
        age_cmpc.likelihood_ratio(smaller, smaller)


def test_fits_of_different_rows_are_refused_and_the_advice_helps(smaller):
    larger = fit("visits ~ age + dose")
    assert larger.rows_left_out == 6
    with pytest.raises(BadInputError, match="different rows, 60 and 54"):
        age_cmpc.likelihood_ratio(smaller, larger)
    # These have the same number of rows and the same total.
    reversed_ages = ROWS.assign(age=ROWS["age"].to_numpy()[::-1])
    with pytest.raises(BadInputError, match="different rows"):
        age_cmpc.likelihood_ratio(smaller, fit("visits ~ age + ward", reversed_ages))
    source = "SELECT * FROM t WHERE dose IS NOT NULL"
    both = [
        age_cmpc.fit(formula, source, {"t": ROWS}, errors="hc0", z=1)
        for formula in ("visits ~ age", "visits ~ age + dose")
    ]
    with pytest.warns(CmpcWarning, match="robust errors"):
        assert age_cmpc.likelihood_ratio(*both).degrees_of_freedom == 1


@pytest.mark.parametrize("freedom", [1, 2, 3, 8, 499])
def test_the_tail_of_chi_squared_is_scipys(freedom):
    for x in 0, 0.01, 3, 40, 900:
        assert _chi_squared_tail(x, freedom) == pytest.approx(chi2.sf(x, freedom), 1e-9, 0)

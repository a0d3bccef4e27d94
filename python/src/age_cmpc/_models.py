"""Models by formula, and the test of one against another."""

import dataclasses
import math
import os
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, Unpack

import pandas as pd

from . import _fits, _inputs, _options, _results, _sql
from ._errors import BadInputError, CmpcWarning
from ._explain import explainable
from ._fits import Fit
from ._inputs import Input, Table
from ._process import warn
from ._report import attach, report
from ._sql import SqlOptions

_RATIOS = {"binomial": "odds ratio", "poisson": "rate ratio", "cox": "hazard ratio"}
_MEASURES = {
    "rSquared": "R-squared {:.4f}",
    "logLikelihood": "log-likelihood {:.2f}",
    "aic": "AIC {:.2f}",
    "auc": "AUC {:.4f}",
}


@dataclass(frozen=True, repr=False, eq=False)
class ModelFit(Fit):
    """The fit of a formula. A measure that it does not have is NaN."""

    family: str
    errors: str
    """Their kind: "model", "hc0", "hc1" or "clustered"."""
    covariance: pd.DataFrame
    """That of the coefficients, by term and term."""
    log_likelihood: float
    aic: float
    auc: float
    rows_left_out: int | None
    """Those with a null in a used column. None if they are some, and under the minimum count."""
    _origin: Mapping[Hashable, object] = field(default_factory=dict, kw_only=True)

    def to_frame(self) -> pd.DataFrame:
        """Returns the table to publish, with any ratio of odds, rates or hazards."""
        frame = super().to_frame()
        if ratio := _RATIOS.get(self.family):
            ratios = frame[["coefficient", "95% low", "95% high"]].rpow(math.e)
            frame[[ratio, "ratio low", "ratio high"]] = ratios.to_numpy()
        return frame

    def _summary(self) -> str:
        parts = [super()._summary()]
        parts += [f"{self.digits['events']} events"] if "events" in self.digits else []
        parts += [
            words.format(self.digits[name])
            for name, words in _MEASURES.items()
            if self.digits.get(name) is not None
        ]
        return "\n".join([", ".join(parts), *self.digits["notes"]])


@dataclass(frozen=True)
class LikelihoodRatio:
    """The test that the larger of two nested models is no better."""

    chi_squared: float
    degrees_of_freedom: int
    p: float

    def _repr_html_(self) -> str:
        cells = {"chi-squared": self.chi_squared, "degrees of freedom": self.degrees_of_freedom}
        table = pd.DataFrame({**cells, "p": self.p}, index=["likelihood ratio"])
        return table.to_html(float_format="{:.5g}".format)


@explainable
def fit(
    formula: str,
    source: str,
    tables: Mapping[str, Table] | None = None,
    *,
    family: Literal["gaussian", "binomial", "poisson", "cox"] = "gaussian",
    exposure: str | None = None,
    time: str | None = None,
    weights: str | None = None,
    counts: str | None = None,
    errors: Literal["hc0", "hc1"] | None = None,
    cluster_by: str | None = None,
    auc: bool = False,
    reference: Mapping[str, Hashable] | None = None,
    event: Hashable | None = None,
    **options: Unpack[SqlOptions],
) -> ModelFit:
    """Fits a formula as in R, such as "y ~ age*sex + C(grade) + I(bmi^2)".

    `source` is a table's name or a SELECT. Rows with a null in a used column are left out. For
    Cox's model the response is the event. `reference` gives, by column, the level without a term.
    """
    if not isinstance(source, str):
        raise TypeError('the source is a name or a SELECT, as in fit(formula, "t", {"t": frame})')
    chosen = {
        "from": source,
        "family": family,
        "exposure": exposure,
        "time": time,
        "weights": weights,
        "counts": counts,
        "errors": errors,
        "cluster_by": cluster_by,
        "event": event,
    }
    words = ["fit", formula, "--json", *(["--auc"] if auc else [])]
    words += [
        _options.flag(name, str(value)) for name, value in chosen.items() if value is not None
    ]
    words += [f"--reference={column}={level}" for column, level in (reference or {}).items()]
    found = _sql.run(words, tables, options, _read)
    if options.get("explain"):
        return found
    return attach(dataclasses.replace(found, _origin=_origin(tables, options)), report(found))


def _read(result: bytes) -> ModelFit:
    found = _results.document(result)
    terms, left_out = list(found["coefficients"]), found["rowsLeftOut"]
    cells = [[_results.real(found["covariance"][row][column]) for column in terms] for row in terms]
    return ModelFit(
        **_fits.estimates(found, []),
        family=found["family"],
        errors=found["errors"],
        covariance=pd.DataFrame(cells, terms, terms),
        log_likelihood=_results.real(found["logLikelihood"]),
        aic=_results.real(found["aic"]),
        auc=_results.real(found["auc"]),
        rows_left_out=None if left_out is None else int(left_out),
    )


def _origin(tables: Mapping[str, Table] | None, options: Mapping[str, Any]) -> dict[Hashable, Any]:
    """Marks of what the names stood for. A frame may gain columns, so each has its own."""
    marks: dict[Hashable, Any] = {
        None: _options.asks(options) and _inputs.absolute(options["cluster"])
    }
    for name, table in (tables or {}).items():
        given = Input(name, table)
        if given.frame is None:
            changed = os.path.exists(given.file) and os.path.getmtime(given.file)
            marks[name.lower()] = (given.file, changed)
            continue
        marks[name.lower()] = len(given.frame)
        for label, column in given.frame.items():
            cells = column.astype(str) if column.dtype == object else column
            marks[name.lower(), label] = int(pd.util.hash_pandas_object(cells).to_numpy().sum())
    return marks


def likelihood_ratio(first: ModelFit, second: ModelFit) -> LikelihoodRatio:
    """Tests a model against one with more terms, given in either order.

    Both must be of one family, response and source, and have used the same rows.
    """
    smaller, larger = sorted((first, second), key=lambda each: len(each.coefficients))
    _require_same_rows(smaller, larger)
    freedom = len(larger.coefficients) - len(smaller.coefficients)
    gain = 2 * (larger.log_likelihood - smaller.log_likelihood)
    if math.isnan(gain):
        raise BadInputError("a perfect fit has no likelihood to compare")
    if freedom == 0 or gain < -1e-8 * (1 + abs(larger.log_likelihood)):
        raise BadInputError("neither model contains the other; compare their AIC instead")
    if missing := [term for term in smaller.coefficients.index if term not in larger.coefficients]:
        warn(
            CmpcWarning(
                f"the larger model has no term {missing[0]!r}; the test holds only if its terms"
                " can make up each of the smaller model's"
            )
        )
    if smaller.errors != "model" or larger.errors != "model":
        warn(
            CmpcWarning(
                "the test trusts the model and its rows' independence, unlike robust errors"
            )
        )
    return LikelihoodRatio(max(gain, 0), freedom, _chi_squared_tail(gain, freedom))


def _require_same_rows(smaller: ModelFit, larger: ModelFit) -> None:
    if smaller.rows != larger.rows:
        raise BadInputError(
            f"the fits have different rows, {smaller.rows} and {larger.rows}; give both the same"
            " source, with WHERE column IS NOT NULL for each column that only one of them uses"
        )
    shared = smaller._origin.keys() & larger._origin.keys()
    if smaller.digits["sample"] != larger.digits["sample"] or any(
        smaller._origin[key] != larger._origin[key] for key in shared
    ):
        raise BadInputError(
            "the fits have different rows or likelihoods; give both the same tables, source,"
            " response, family, weights, exposure and time"
        )
    # Only then is each of the larger model's rows the smaller's too, so that counts suffice.
    used = {column.lower() for column in larger.digits["columns"]}
    for column in smaller.digits["columns"]:
        if column.lower() not in used:
            raise BadInputError(
                f"the larger model does not use {column!r}, so the rows may differ and neither"
                " model contains the other; add it to that formula"
            )


def _chi_squared_tail(x: float, freedom: int) -> float:
    """For whole degrees of freedom, the upper incomplete gamma function is a finite sum."""
    if x <= 0:
        return 1.0
    half = x / 2
    powers = (freedom / 2 - k for k in range(1, freedom // 2 + 1))
    terms = (math.exp(a * math.log(half) - half - math.lgamma(a + 1)) for a in powers)
    return min(1.0, math.fsum(terms) + freedom % 2 * math.erfc(math.sqrt(half)))

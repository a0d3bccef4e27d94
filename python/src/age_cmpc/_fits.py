"""The results of regressions."""

import html
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from . import _results
from ._inputs import Input
from ._results import real


@dataclass(frozen=True, repr=False, eq=False)
class Fit:
    """Estimates by term. A test or an interval that does not exist, as under a ridge, is NaN."""

    coefficients: "pd.Series[float]"
    standard_errors: "pd.Series[float]"
    p_values: "pd.Series[float]"
    confidence_intervals: pd.DataFrame
    """The columns `low` and `high`, at 95%."""
    rows: int
    target: str = field(default="", kw_only=True)
    event: str | None = field(default=None, kw_only=True)
    """The level of a yes/no target that counts as yes."""
    references: Mapping[Hashable, str] = field(default_factory=dict, kw_only=True)
    """For each category, the level that has no term."""
    digits: Mapping[str, Any]
    """The JSON of `--json`, with every number as a Decimal."""

    def to_frame(self) -> pd.DataFrame:
        """Returns the table to publish: a row for each term."""
        return pd.DataFrame(
            {
                "coefficient": self.coefficients,
                "standard error": self.standard_errors,
                "p": self.p_values,
                "95% low": self.confidence_intervals["low"],
                "95% high": self.confidence_intervals["high"],
            }
        )

    def __repr__(self) -> str:
        table = self.to_frame().to_string(float_format="{:.5g}".format)
        return "\n".join([table, "", *self._notes()])

    def _repr_html_(self) -> str:
        table = self.to_frame().to_html(float_format="{:.5g}".format)
        return f"{table}<p>{'<br>'.join(map(html.escape, self._notes()))}</p>"

    def _notes(self) -> list[str]:
        lines = self._summary().splitlines()
        if self.event is not None:
            lines.append(f"the event is {self.target}={self.event}")
        if self.references:
            levels = ", ".join(f"{column}={level}" for column, level in self.references.items())
            lines.append(f"levels are compared with {levels}")
        return lines

    def _summary(self) -> str:
        return f"{self.rows} rows"


@dataclass(frozen=True, repr=False, eq=False)
class LinearFit(Fit):
    """A fit by least squares."""

    t_values: "pd.Series[float]"
    r_squared: float
    adjusted_r_squared: float
    residual_standard_error: float

    def _summary(self) -> str:
        return f"{super()._summary()}, R-squared {self.r_squared:.4f}"


@dataclass(frozen=True, repr=False, eq=False)
class LogisticFit(Fit):
    """A logistic regression. Its coefficients are log odds."""

    iterations: int


def linear(result: bytes, inputs: Sequence[Input]) -> LinearFit:
    """Reads the JSON of `stats regress`."""
    fit = _results.document(result)
    return LinearFit(
        **estimates(fit, inputs),
        t_values=_by_term(fit, "tValues", inputs),
        r_squared=real(fit["rSquared"]),
        adjusted_r_squared=real(fit["adjustedRSquared"]),
        residual_standard_error=real(fit["residualStandardError"]),
    )


def logistic(result: bytes, inputs: Sequence[Input]) -> LogisticFit:
    """Reads the JSON of `stats logistic`."""
    fit = _results.document(result)
    return LogisticFit(**estimates(fit, inputs), iterations=int(fit["iterations"]))


def _by_term(fit: Mapping[str, Any], part: str, inputs: Sequence[Input]) -> "pd.Series[float]":
    terms = fit["coefficients"]
    return pd.Series([real(fit[part].get(term)) for term in terms], _results.index(terms, inputs))


def estimates(fit: Mapping[str, Any], inputs: Sequence[Input]) -> dict[str, Any]:
    """The fields of every `Fit`, from its JSON."""
    coefficients = _by_term(fit, "coefficients", inputs)
    ends = [fit["confidenceIntervals"].get(term) or (None, None) for term in fit["coefficients"]]
    return {
        "coefficients": coefficients,
        "standard_errors": _by_term(fit, "standardErrors", inputs),
        "p_values": _by_term(fit, "pValues", inputs),
        "confidence_intervals": pd.DataFrame(
            [(real(low), real(high)) for low, high in ends], coefficients.index, ["low", "high"]
        ),
        "rows": int(fit["rows"]),
        "target": fit["target"],
        "event": fit.get("event"),
        "references": dict(
            zip(_results.index(fit["references"], inputs), fit["references"].values(), strict=True)
        ),
        "digits": fit,
    }

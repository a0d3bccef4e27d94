"""The right answers, from NumPy and statsmodels on the pooled tables."""

import json
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .settings import Failure
from .tables import A_NAMES, B_NAMES, Array, kept, read_csv

PREDICTORS = [*A_NAMES, *B_NAMES[:-1]]
BLOCK = 2**20
"""Sums of this many products of 16-bit numbers are exact in doubles."""


def product(a: Array, b: Array) -> Array:
    total = np.zeros((a.shape[1], b.shape[1]), dtype=np.int64)
    for row in range(0, len(a), BLOCK):
        total += (a[row : row + BLOCK].astype(float).T @ b[row : row + BLOCK].astype(float)).astype(np.int64)
    return total


def check_product(a: Path, b: Path, y: Path) -> None:
    expected = kept(a.with_name(f"product-{a.name}"), lambda to: np.save(to, product(np.load(a), np.load(b))))
    if not np.array_equal(np.load(y).astype(np.int64), np.load(expected)):
        raise Failure(f"{y} is not the product")


def check_covariance(a: Path, b: Path, split: str, y: Path) -> None:
    expected = np.cov(np.concatenate([np.load(a), np.load(b)], axis=0 if split == "rows" else 1).T)
    found = np.loadtxt(y, delimiter=",")
    if found.shape != expected.shape or not np.allclose(found, expected, rtol=1e-9, atol=1e-3):
        raise Failure(f"{y} is not the covariance")


@dataclass(frozen=True)
class Fit:
    """Any intercept comes first, and then the predictors."""

    rows: int
    coefficients: list[float]
    errors: list[float]

    @staticmethod
    def printed(path: Path, predictors: list[str] = PREDICTORS) -> "Fit":
        """Reads what `cmpc collect --json` wrote."""
        fit = json.loads(path.read_text())
        names = [*(set(fit["coefficients"]) - set(predictors)), *predictors]
        coefficients, errors = ([fit[key][n] for n in names] for key in ("coefficients", "standardErrors"))
        return Fit(fit["rows"], coefficients, errors)

    def digits(self, coefficients: list[float], errors: list[float]) -> float:
        """The fewest digits in which another fit agrees. Near zero, a standard error is the unit."""
        units = np.concatenate([np.maximum(np.abs(self.coefficients), self.errors), self.errors])
        gaps = np.abs(np.subtract(coefficients + errors, self.coefficients + self.errors)) / units
        return max(0.0, float(-np.log10(max(gaps.max(), 1e-16)))) if np.isfinite(gaps).all() else 0.0

    def check(self, path: Path, least: int, predictors: list[str] = PREDICTORS) -> float:
        found = Fit.printed(path, predictors)
        digits = self.digits(found.coefficients, found.errors)
        if found.rows != self.rows or digits < least:
            raise Failure(f"{path} has {found.rows} of {self.rows} rows and {digits:.1f} of {least} digits")
        return digits


def fitted(a: Path, b: Path, logistic: bool) -> Fit:
    """A logistic fit of aligned tables, or a linear fit of the rows whose first cells match."""

    def write(path: Path) -> None:
        from statsmodels.api import OLS, Logit

        left, right = read_csv(a), read_csv(b)
        if not logistic:
            _, here, there = np.intersect1d(left[:, 0], right[:, 0], return_indices=True)
            left, right = left[here, 1:], right[there, 1:]
        x, y = np.column_stack([np.ones(len(left)), left, right[:, :-1]]), right[:, -1].astype(float)
        fit = Logit(y, x).fit(tol=1e-12, disp=False) if logistic else OLS(y, x, hasconst=True).fit("qr")
        path.write_text(json.dumps([len(y), list(fit.params), list(fit.bse)]))

    return Fit(*json.loads(kept(a.with_name("fit.json"), write).read_text()))

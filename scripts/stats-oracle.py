"""Prints, as JSON, what pandas and statsmodels make of the public data sets.

Usage: python scripts/stats-oracle.py DATA_DIRECTORY. StatsOracleTest compares cmpc with it.
"""

import json
import re
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import statsmodels.api as sm  # type: ignore[import-untyped]
import statsmodels.formula.api as smf  # type: ignore[import-untyped]

MIN_COUNT = 5


def term(name: str) -> str:
    """Spells a term of a formula as cmpc does."""
    return re.sub(r"\[T\.(.*)]", r"=\1", name).replace("Intercept", "intercept")


def fit(formula: str, rows: pd.DataFrame, weights: str = "") -> dict[str, object]:
    """A least-squares fit, under the keys of `cmpc stats regress --json`."""
    model = smf.wls(formula, rows, weights=rows[weights] if weights else 1.0)
    found = model.fit(method="qr")
    by_term = {
        "coefficients": found.params,
        "standardErrors": found.bse,
        "tValues": found.tvalues,
        "pValues": found.pvalues,
    }
    intervals = found.conf_int().iterrows()
    return {
        "rows": int(found.nobs),
        "rSquared": found.rsquared,
        "adjustedRSquared": found.rsquared_adj,
        "residualStandardError": found.scale**0.5,
        "confidenceIntervals": {term(name): list(ends) for name, ends in intervals},
    } | {key: values.rename(term).to_dict() for key, values in by_term.items()}


def logit(target: str, terms: list[str], rows: pd.DataFrame) -> dict[str, object]:
    """A logistic fit, under the keys of `cmpc stats logistic --json`."""
    plain = {name: name.replace(".", "__") for name in terms}
    model = smf.logit(f"{target} ~ {'+'.join(plain.values())}", rows.rename(columns=plain))
    found = model.fit(tol=1e-10, disp=False)
    by_term = {
        "coefficients": found.params,
        "standardErrors": found.bse,
        "pValues": found.pvalues,
        "low": found.conf_int()[0],
        "high": found.conf_int()[1],
    }
    return {"rows": int(found.nobs)} | {
        key: values.rename(lambda name: term(name).replace("__", ".")).to_dict()
        for key, values in by_term.items()
    }


def ridge_logit(target: str, rows: pd.DataFrame) -> list[float]:
    """The coefficients of a logistic fit with a ridge of 1, the intercept first."""
    terms = sm.add_constant(rows.drop(columns=target).to_numpy())
    model = sm.Logit(rows[target].to_numpy(), terms)
    penalty = np.diag([0.0] + [1.0] * (terms.shape[1] - 1))
    beta = np.zeros(terms.shape[1])
    for _ in range(30):
        slope = model.score(beta) - penalty @ beta
        beta += np.linalg.solve(penalty - model.hessian(beta), slope)
    return [float(value) for value in beta]


def table(rows: pd.DataFrame, by: list[str], numbers: list[str]) -> list[object]:
    """Every combination of levels, under the keys of `cmpc stats table --json`."""
    cells: list[object] = []
    for levels in pd.MultiIndex.from_product([sorted(set(rows[c])) for c in by]):
        members = rows[(rows[by] == list(levels)).all(axis="columns")][numbers]
        summary = {
            "count": len(members),
            "sum": members.sum().to_dict(),
            "mean": members.mean().to_dict(),
            "sd": members.std().to_dict(),
        }
        shown = summary if len(members) >= MIN_COUNT else dict.fromkeys(summary)
        cells.append({"group": dict(zip(by, levels, strict=True)), **shown})
    return cells


def indicator(file: Path, name: str) -> pd.DataFrame:
    """One World Bank indicator in 2015, by country."""
    years = pd.read_csv(file, skiprows=4, index_col="Country Code")
    return years[["2015"]].rename(columns={"2015": name})


def main() -> None:
    data = Path(sys.argv[1])
    joint = data / "joint"
    penguins = pd.read_csv(data / "penguins.csv")
    mass = "body_mass_g ~ species + flipper_length_mm + sex"
    sites = pd.concat(
        pd.read_csv(joint / f"CNSIM{site}.csv").rename(columns=str.strip) for site in (1, 2, 3)
    )
    lipids = sites[["LAB_TSC", "LAB_HDL"]].dropna()
    countries = indicator(joint / "worldbank-fertility.csv", "fertility").join(
        indicator(joint / "worldbank-infant-mortality.csv", "mortality"), how="inner"
    )
    bank = pd.read_csv(joint / "bank-additional.csv")
    literate = bank[bank["education"] != "illiterate"]
    subscribed = bank.assign(y=(bank["y"] == "yes").astype(int))
    # Two have a level under the minimum count, and loan is unknown just where housing is.
    unusable = {"education", "default", "loan", "y"}
    guest = pd.read_csv(joint / "breast_hetero_guest.csv", index_col="id")
    host = pd.read_csv(joint / "breast_hetero_host.csv", index_col="id")
    results = {
        "penguins": fit(mass, penguins),
        "weightedPenguins": fit(mass, penguins.dropna(), "bill_depth_mm"),
        "lipids": {
            "rows": len(lipids),
            "correlation": lipids["LAB_TSC"].corr(lipids["LAB_HDL"]),
        },
        "countries": fit("fertility ~ mortality", countries),
        "jobByY": table(bank, ["job", "y"], []),
        "ageByEducation": table(bank, ["education"], ["age"]),
        "ageOfTheLiterate": fit("age ~ education", literate),
        "diabetes": logit("DIS_DIAB", ["PM_BMI_CONTINUOUS", "LAB_HDL", "GENDER"], sites),
        "subscribed": logit("y", [c for c in bank.columns if c not in unusable], subscribed),
        "tumours": logit("y", list(guest.columns[1:]), guest),
        "tumoursWithRidge": ridge_logit("y", guest.join(host, rsuffix="_host")),
    }
    json.dump(results, sys.stdout)


if __name__ == "__main__":
    main()

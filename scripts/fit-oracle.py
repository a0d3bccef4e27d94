"""Cuts public data between owners, and prints as JSON some commands of `cmpc fit`, each with what
statsmodels or lifelines finds in the whole. The arguments are the directory of the public data and
one for the owners' files."""

import json
import re
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import statsmodels.api as sm
import statsmodels.formula.api as smf
from lifelines import CoxPHFitter
from lifelines.datasets import load_gbsg2, load_rossi
from scipy.special import gammaln
from scipy.stats import mannwhitneyu

DATA, OUT = map(Path, sys.argv[1:])
CASES: list[dict[str, Any]] = []


class Study:
    """Rows whose columns two owners hold, each in an order of its own. The first also has a weight,
    a count, and a household for every two or three rows."""

    def __init__(self, name: str, rows: pd.DataFrame, first: list[str]) -> None:
        draw = np.random.default_rng(29)
        made = {
            "w": draw.integers(5, 40, len(rows)) / 10,
            "n": draw.integers(1, 4, len(rows)),
            "home": np.arange(len(rows)) * 2 // 5,
        }
        self.name, self.rows = name, rows.assign(**made)
        parts = self.rows[[*first, *made]], rows.drop(columns=first)
        for seed, part in enumerate(parts):
            shuffled = part.sample(frac=1, random_state=seed)
            shuffled.to_csv(OUT / f"{name}{seed}.csv", index_label="id")

    def add(self, formula: str, flags: dict[str, str], expected: Any) -> None:
        words = [formula, "--from=SELECT * FROM a JOIN b USING (id)"]
        words += [f"{table}={OUT}/{self.name}{at}.csv" for at, table in enumerate("ab")]
        words += [f"--{flag}={value}".removesuffix("=") for flag, value in flags.items()]
        CASES.append({"name": f"{self.name} {flags}", "words": words, "expected": expected})

    def case(self, formula: str, **given: str) -> None:
        flags = {flag.replace("_", "-"): value for flag, value in given.items()}
        self.add(formula, flags, fitted(self.rows, formula, flags))


def term(name: str) -> str:
    """Our name for one of patsy's."""
    name = re.sub(r"C\((\w+)[^\[]*\[", r"\1[", name.replace("Intercept", "intercept"))
    name = name.replace("[T.yes]", "")
    return re.sub(r"\[(?:T\.)?([^]]*)]", r"=\1", name).replace(" ** ", "^")


def estimates(names: list[str], beta: Any, covariance: Any) -> dict[str, Any]:
    cells = np.asarray(covariance)
    return {
        "coefficients": dict(zip(names, np.asarray(beta), strict=True)),
        "covariance": {a: dict(zip(names, cells[i], strict=True)) for i, a in enumerate(names)},
    }


def fitted(rows: pd.DataFrame, formula: str, flags: dict[str, str]) -> dict[str, Any]:
    """By statsmodels. A row with a count is written out so many times."""
    rows = rows.dropna(subset=[name for name in rows if name in re.findall(r"\w+", formula)])
    rows = rows.loc[rows.index.repeat(rows["n"] if "counts" in flags else 1)].reset_index()
    formula = formula.replace("^", "**")
    if "reference" in flags:
        column, level = flags["reference"].split("=")
        formula = formula.replace(column, f"C({column}, Treatment('{level}'))")
    family, errors = flags.get("family", "gaussian"), flags.get("errors", "nonrobust")
    weights = rows["w"] if "weights" in flags else np.ones(len(rows))
    how: dict[str, Any] = {"cov_type": errors.replace("hc", "HC")}
    if "cluster-by" in flags:
        how = {"cov_type": "cluster", "cov_kwds": {"groups": rows["home"]}}
    if family == "gaussian":
        fit = smf.wls(formula, rows, weights=weights).fit(**how)
    elif family == "cox":
        status, terms = formula.split("~")
        model = smf.phreg(f"{flags['time']} ~ {terms}", rows, rows[status.strip()], ties="breslow")
        groups = (
            rows["home"] if "cluster-by" in flags else rows.index if "errors" in flags else None
        )
        fit = model.fit(groups=groups, tol=1e-12)
    else:
        kind = sm.families.Poisson() if family == "poisson" else sm.families.Binomial()
        exposure = rows[flags["exposure"]] if "exposure" in flags else None
        model = smf.glm(formula, rows, family=kind, exposure=exposure, var_weights=weights)
        fit = model.fit(tol=1e-13, **how)
    names = [term(name) for name in fit.model.exog_names]
    found = estimates(names, fit.params, fit.cov_params())
    found["pValues"] = dict(zip(names, np.asarray(fit.pvalues), strict=True))
    found |= {"rows": len(rows), "logLikelihood": fit.llf}
    if family == "poisson":
        found["logLikelihood"] += (weights * gammaln(fit.model.endog + 1)).sum()
    if family == "binomial":
        # statsmodels takes a weight for a number of trials, which adds a constant.
        chance = np.where(fit.model.endog == 1, fit.mu, 1 - fit.mu)
        found["logLikelihood"] = (weights * np.log(chance)).sum()
    found["aic"] = 2 * len(names) - 2 * found["logLikelihood"]
    if "auc" in flags:
        yes, no = (fit.mu[fit.model.endog == answer].round(13) for answer in (1, 0))
        found["auc"] = mannwhitneyu(yes, no).statistic / len(yes) / len(no)
    return found


def weighted_cox(study: Study) -> None:
    """By lifelines, whose rule for ties is Efron's, so these times have none."""
    terms = ["fin", "age", "prio"]
    fit = CoxPHFitter().fit(
        study.rows[[*terms, "day", "arrest", "w"]],
        "day",
        "arrest",
        weights_col="w",
        robust=True,
        fit_options={"precision": 1e-12, "r_precision": 1e-16},
    )
    expected = {
        "coefficients": dict(fit.params_),
        "standardErrors": dict(fit.standard_errors_),
        "rows": len(study.rows),
        "logLikelihood": fit.log_likelihood_,
    }
    flags = {"family": "cox", "time": "day", "weights": "w", "errors": "hc0"}
    study.add("arrest ~ fin + age + prio", flags, expected)


def three_sites() -> None:
    """Owners of rows, with gaps."""
    files = {f"s{site}": DATA / f"joint/CNSIM{site}.csv" for site in (1, 2, 3)}
    rows = pd.concat(map(pd.read_csv, files.values()), ignore_index=True).rename(columns=str.strip)
    formula = "DIS_DIAB ~ PM_BMI_CONTINUOUS + LAB_HDL * GENDER"
    columns = "DIS_DIAB, PM_BMI_CONTINUOUS, LAB_HDL, GENDER"
    source = " UNION ALL ".join(f"SELECT {columns} FROM {site}" for site in files)
    words = [formula, f"--from={source}", "--family=binomial", "--auc"]
    words += [f"{site}={file}" for site, file in files.items()]
    expected = fitted(rows, formula, {"family": "binomial", "auc": ""})
    CASES.append({"name": "three sites", "words": words, "expected": expected})


def two_hospitals() -> None:
    """GBSG2's women in two hospitals, with made-up dates, and an insurer with made-up claims."""
    draw, rows = np.random.default_rng(2), load_gbsg2()[["horTh", "age", "time", "cens"]]

    def days(count: int) -> Any:
        return pd.Timestamp("1984-01-01") + pd.to_timedelta(draw.integers(0, 1500, count), "D")

    rows = rows.assign(id=[f"P{at}" for at in rows.index], admitted=days(len(rows)))
    rows["ended"] = rows["admitted"] + pd.to_timedelta(rows["time"], "D")
    people: Any = np.repeat([f"P{at}" for at in range(200, 800)], draw.integers(0, 4, 600))
    cents = draw.integers(100, 90_000, len(people))
    claims = pd.DataFrame({"id": people, "paid": days(len(people)), "cost": cents / 100})
    shuffled = rows.drop(columns="time").sample(frac=1, random_state=1)
    parts = {
        "north": shuffled[:300],
        "south": shuffled[300:],
        "claims": claims.sample(frac=1, random_state=2),
    }
    for name, part in parts.items():
        part.to_csv(OUT / f"{name}.csv", index=False)
    source = """
        WITH patients AS (SELECT * FROM north UNION ALL SELECT * FROM south),
        totals AS (SELECT id, sum(cost) AS cost
                   FROM claims WHERE paid < DATE '1987-01-01' GROUP BY id)
        SELECT cens, horTh, age, coalesce(cost, 0) AS cost, ended - admitted AS time
        FROM patients LEFT JOIN totals USING (id) WHERE admitted >= DATE '1985-01-01'"""
    totals = claims[claims["paid"] < "1987-01-01"].groupby("id")["cost"].sum()
    cohort = rows[rows["admitted"] >= "1985-01-01"].join(totals, on="id").fillna({"cost": 0})
    formula = "cens ~ horTh * cost + age"
    words = [formula, f"--from={source}", "--family=cox", "--time=time"]
    expected = fitted(cohort, formula, {"family": "cox", "time": "time"})
    files = [f"{name}={OUT}/{name}.csv" for name in parts]
    CASES.append({"name": "two hospitals", "words": words + files, "expected": expected})
    CASES.append(
        {"name": "the same on data sets", "words": words, "expected": expected, "published": True}
    )


penguins = Study("penguins", pd.read_csv(DATA / "penguins.csv"), ["sex", "body_mass_g"])
gbsg = Study("gbsg", load_gbsg2(), ["time", "cens", "horTh"])
released = load_rossi()
released["day"] = 7 * released["week"] + released.index / 1000
rossi = Study("rossi", released, ["week", "day", "arrest", "fin"])

MASS = "body_mass_g ~ flipper_length_mm * sex + species + I(bill_depth_mm^2)"
penguins.case(MASS, reference="species=Gentoo")
penguins.case("body_mass_g ~ 0 + species * sex", errors="hc0", weights="w")
penguins.case(MASS, errors="hc1", counts="n")
penguins.case(MASS, cluster_by="home")
gbsg.case("tsize ~ age:horTh")

ARREST = "arrest ~ fin * age + prio"
rossi.case(ARREST, family="binomial", auc="", counts="n")
rossi.case(ARREST, family="binomial", errors="hc0", weights="w")
rossi.case(ARREST, family="binomial", errors="hc1", auc="")
rossi.case(ARREST, family="binomial", cluster_by="home")

NODES = "pnodes ~ horTh * age + tgrade"
gbsg.case(NODES, family="poisson")
gbsg.case("pnodes ~ 0 + tgrade + age", family="poisson", exposure="tsize")
gbsg.case(NODES, family="poisson", errors="hc0", weights="w", exposure="tsize")
rossi.case(ARREST, family="poisson", errors="hc1", counts="n", exposure="week")
rossi.case("prio ~ 0 + age + fin", family="poisson", cluster_by="home", exposure="week")

RECURRENCE = "cens ~ horTh * age + I(age^2) + tgrade + pnodes + progrec"
gbsg.case(RECURRENCE, family="cox", time="time")
rossi.case("arrest ~ fin + age + race + wexp + mar + paro + prio", family="cox", time="week")
rossi.case(ARREST, family="cox", time="week", errors="hc0", counts="n")
rossi.case(ARREST, family="cox", time="week", cluster_by="home")
weighted_cox(rossi)
three_sites()
two_hospitals()
json.dump(CASES, sys.stdout)

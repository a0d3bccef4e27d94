"""Data sets on real workers on loopback, against pandas and NumPy on the owners' frames."""

import pickle

import numpy as np
import pandas as pd
import pytest

import age_cmpc
from age_cmpc import ApprovalNeededError, BadInputError, Party, RefusedError

RANDOM = np.random.default_rng(25)
LEFT = pd.DataFrame(
    {
        "id": range(40),
        "x": RANDOM.integers(-50, 50, 40),
        "w": RANDOM.integers(0, 9, 40),
        "site": pd.Categorical(["north", "south"] * 20),
    }
)
RIGHT = pd.DataFrame({"person": [*range(10, 50)] * 2, "y": RANDOM.integers(0, 99, 80)})


def publish(party, directory, name, table, policy="", **options):
    file = directory / f"{name}.toml"
    schema = age_cmpc.describe(table, dataset=name, source=party.name, **options)
    file.write_text(f"{schema}\n[policy]\n{policy}\n")
    party.publish(file, table)


@pytest.fixture(scope="module")
def analyst(cluster, tmp_path_factory):
    home = tmp_path_factory.mktemp("files")
    free = 'allow = ["fits", "tables"]\nwith = ["left", "right"]'
    for owner, name, table, key in ("a", "left", LEFT, "id"), ("b", "right", RIGHT, "person"):
        with pytest.warns(age_cmpc.CmpcWarning, match="allow holds only against accidents"):
            publish(Party(cluster, owner), home, name, table, free, join=key)
    return Party(cluster, "master")


def test_a_fit_takes_each_data_sets_keywords_by_name_or_position(cluster, analyst):
    with pytest.warns(age_cmpc.CmpcWarning, match="repeated key"):
        fit = age_cmpc.regress(
            ["@left", "@right"],
            "y",
            join={"left": "id", 1: "person"},
            repeats="@right",
            columns={"left": ["x", "site"]},
            categories="site",
            cluster=cluster,
            name="master",
            identity=cluster.parent / "keys/master.key",
            timeout=599.5,
        )
    rows = LEFT.merge(RIGHT, left_on="id", right_on="person")
    terms = np.column_stack([np.ones(len(rows)), rows["x"], rows["site"] == "south"])
    assert list(fit.coefficients.index) == ["intercept", "x", "site=south"]
    np.testing.assert_allclose(fit.coefficients, np.linalg.lstsq(terms, rows["y"], rcond=None)[0])
    assert fit.rows == len(rows)
    assert age_cmpc.report(fit).exact


def test_a_table_is_the_frame_that_the_owners_frame_gives(analyst):
    asked = analyst.table("@left", "site", columns=["x", "site"])
    pd.testing.assert_frame_equal(asked, age_cmpc.table(LEFT, "site", columns=["x", "site"]))
    assert list(asked["x sum"]) == list(LEFT.groupby("site", observed=True)["x"].sum())


def test_one_data_set_serves_as_two_inputs_with_their_own_columns(analyst):
    inputs, columns = {"X": "@left", "W": "@left"}, {"X": "x", "W": "w"}
    with pytest.raises(ApprovalNeededError) as filed:
        analyst.compute("X'*W", inputs, columns=columns)
    Party(analyst.cluster, "a").approve(filed.value.id)
    product = analyst.compute("X'*W", inputs, columns=columns)
    assert product.to_dict() == {"w": {"x": LEFT["x"] @ LEFT["w"]}}


def test_the_askers_own_frame_needs_an_approval_which_the_ledger_shows(analyst):
    owner = Party(analyst.cluster, "a")
    mine = pd.DataFrame({"v": range(30)}, index=pd.Index(range(35, 5, -1), name="id"))
    options = {"join": "id", "columns": {"A": "x"}}
    assert "needs the approval of a" in analyst.multiply("@left", mine, explain=True, **options)
    assert owner.requests() == []
    with pytest.raises(RefusedError) as filed:
        analyst.multiply("@left", mine, **options)
    (request,) = owner.requests()
    refusal = pickle.loads(pickle.dumps(filed.value))
    assert (refusal.id, refusal.awaited) == (request["id"], ["a"])
    owner.approve(request["id"])
    rows = LEFT.merge(mine.reset_index())
    product = analyst.multiply("@left", mine, wait=True, **options)
    assert product.to_dict() == {"v": {"x": rows["x"] @ rows["v"]}}
    entries = {entry["id"]: entry for entry in owner.ledger("@left")}
    assert entries[refusal.id]["outcome"] == "answered"


def test_an_owner_denies_and_withdraws(cluster, tmp_path):
    owner, analyst = Party(cluster, "b"), Party(cluster, "master")
    publish(owner, tmp_path, "brief", LEFT[["x", "w"]])
    assert {one["name"]: one["columns"] for one in analyst.datasets()}["brief"] == ["x", "w"]
    with pytest.raises(ApprovalNeededError) as filed:
        analyst.covariance("@brief")
    owner.deny(filed.value.id)
    with pytest.raises(RefusedError, match="denied") as denied:
        analyst.covariance("@brief")
    assert not isinstance(denied.value, ApprovalNeededError)
    owner.withdraw("brief")
    assert "brief" not in [one["name"] for one in analyst.datasets()]


def test_a_result_says_how_many_sources_are_behind_it(cluster, tmp_path):
    file, rows = tmp_path / "fleet.toml", LEFT[["x", "w"]]
    schema = age_cmpc.describe(rows, dataset="fleet", source=["a", "b"])
    file.write_text(f"{schema}\n[policy]\nallow = ['fits']\nmin-sources = 1\n")
    for count, owner in enumerate("ab", start=1):
        with pytest.warns(age_cmpc.CmpcWarning):
            Party(cluster, owner).publish(file, rows[20 * count - 20 : 20 * count], append=True)
        covariance = Party(cluster, "master").covariance("@fleet")
        np.testing.assert_allclose(covariance, rows[: 20 * count].cov())
        assert age_cmpc.report(covariance).sources == {"fleet": count}


def test_without_a_cluster_an_at_sign_starts_only_the_name_of_a_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(BadInputError, match="@left is a data set"):
        age_cmpc.multiply("@left", [3])
    (tmp_path / "@left").write_text("2\n")
    assert age_cmpc.multiply("@left", [3]).to_numpy().tolist() == [[6]]


def test_a_keyword_that_would_reach_another_input_too_is_refused(tmp_path):
    analyst = Party(tmp_path / "cluster.toml", "master")
    with pytest.raises(BadInputError, match="two inputs are called left"):
        analyst.covariance({"left": RIGHT, "theirs": "@left"})
    with pytest.raises(BadInputError, match="missing cannot tell A from B"):
        analyst.multiply("@left", "@left", missing={"A": "zero"})


def test_sql_names_the_data_sets(analyst):
    result = analyst.query(
        'SELECT site, sum(x * y) AS xy FROM "left" JOIN "right" ON id = person GROUP BY site'
    )
    rows = LEFT.merge(RIGHT, left_on="id", right_on="person")
    sums = (rows["x"] * rows["y"]).groupby(rows["site"], observed=True).sum()
    assert dict(zip(result["site"], result["xy"], strict=True)) == dict(sums)


def test_a_summary_and_a_curve_take_a_data_set(analyst):
    summary = analyst.summary('SELECT x FROM "left"')
    assert summary.numbers.loc["x", "mean"] == pytest.approx(LEFT["x"].mean())
    source = 'SELECT w, x < 99 AS event FROM "left"'
    curve = analyst.survival(source, time="w", status="event", at=[3]).curves
    assert curve.loc[3, "survival"] == pytest.approx((LEFT["w"] > 3).mean(), rel=1e-5)


def test_a_formula_is_fitted_on_data_sets(analyst):
    source = 'SELECT * FROM "left" JOIN "right" ON id = person'
    fit = analyst.fit("y ~ x", source, cluster_by="id")
    rows = LEFT.merge(RIGHT, left_on="id", right_on="person")
    np.testing.assert_allclose(fit.coefficients, np.polyfit(rows["x"], rows["y"], 1)[::-1])
    assert (fit.errors, fit.digits["clusters"]) == ("clustered", 30)


def test_noise_spends_a_budget_once(cluster, analyst, tmp_path):
    owner = Party(cluster, "a")
    with pytest.warns(age_cmpc.CmpcWarning, match="epsilon does not hide"):
        publish(owner, tmp_path, "noisy", LEFT, 'allow = ["tables"]\nepsilon = 3', join="id")
    sql = "SELECT count(*) AS n FROM noisy"
    result = analyst.query(sql, epsilon=2.5)
    assert list(result.columns) == ["n", "n low", "n high"]
    assert abs(result["n"][0] - len(LEFT)) < 10
    with pytest.raises(RefusedError, match=r"0\.5 is left"):
        analyst.query(sql, epsilon=1)
    assert [one["epsilonLeft"] for one in analyst.datasets() if one["name"] == "noisy"] == [0.5]
    assert sorted(line["epsilon"] for line in owner.ledger("noisy")) == [0, 2.5]
    owner.withdraw("noisy")

"""Parties in Python, and real workers on loopback."""

import contextlib
import os
import signal
import subprocess
import sys
import tomllib

import pandas as pd
import pytest

import age_cmpc
from age_cmpc import BadInputError, IncompleteError, Party

A = pd.DataFrame({"x": [0.1, 0.2, 0.3], "note": ["a", "b", "c"]})
B = pd.DataFrame({"y": [10**20, 2, 3]})


@pytest.fixture(scope="module")
def sections():
    return age_cmpc.describe(A, "A", columns="x") + age_cmpc.describe(B, "B")


@pytest.fixture
def job(tmp_path, sections):
    file = tmp_path / "job.toml"
    file.write_text(f'version = 2\nname = "{tmp_path.name}"\ncompute = "A\'*B"\n{sections}')
    return file


def test_the_master_collects_the_exact_product_of_submitted_frames(cluster, job):
    assert "submitted A to 3 workers" in Party(cluster, "a").submit(job, A)
    Party(cluster, "b").submit(job, B)
    product = Party(cluster, "master").collect(job)
    assert str(product.loc["x", "y"]) == "10000000000000000001.3"


def test_identity_names_the_private_key_as_key_does(cluster, job):
    other = cluster.parent / "keys" / "b.key"
    for party in (Party(cluster, "a", identity=other), Party(cluster, "a", key=other)):
        with pytest.raises(age_cmpc.RefusedError, match="is b's"):
            party.discard(job)
    with pytest.raises(BadInputError, match="give one of them"):
        Party(cluster, "a", identity=other, key=other)


def test_a_kept_result_comes_back_without_another_submit(cluster, job, tmp_path):
    Party(cluster, "a").submit(job, A)
    Party(cluster, "b").submit(job, B)
    master = Party(cluster, "master")
    master.collect(job, keep_in=tmp_path / "kept")
    product = master.collect(job, kept=True, keep_in=tmp_path / "kept")
    assert str(product.loc["x", "y"]) == "10000000000000000001.3"
    with pytest.raises(BadInputError, match="keeps no result"):
        master.collect(job, kept=True)


def test_a_job_in_utf_16_at_home_gives_its_fit(cluster, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    x, y = pd.DataFrame({"x": [0, 1, 2, 3]}), pd.DataFrame({"y": [1, 2, 4, 9]})
    sections = age_cmpc.describe(x, "A") + age_cmpc.describe(y, "B")
    text = f'version = 2\nname = "größe"\nstats = "regress"\ntarget = "y"\n{sections}'
    (tmp_path / "job.toml").write_text(text, encoding="utf-16")
    Party(cluster, "a").submit("~/job.toml", x)
    Party(cluster, "b").submit("~/job.toml", y)
    fit = Party(cluster, "master").collect("~/job.toml")
    assert fit.coefficients["x"] == pytest.approx(13 / 5)


def test_a_discarded_input_is_awaited_again(cluster, job):
    Party(cluster, "a").submit(job, A)
    Party(cluster, "a").discard(job)
    Party(cluster, "b").submit(job, B)
    with pytest.raises(IncompleteError, match=r"waiting for [^\n]*\bA\b"):
        Party(cluster, "master").collect(job, timeout=6)


def test_a_cell_that_breaks_the_job_is_refused(cluster, job):
    with pytest.raises(BadInputError, match=r'row 2, column "x"'):
        Party(cluster, "a").submit(job, A.assign(x=[0.1, 77, 0.3]))


def test_an_interrupt_of_python_alone_stops_the_jvm(cluster, job):
    script = f"""
import logging, os, signal, age_cmpc
signal.signal(signal.SIGINT, signal.default_int_handler)
logging.basicConfig(level=logging.INFO)
age_cmpc.Party({str(cluster)!r}, "master").collect({str(job)!r})
"""
    with subprocess.Popen(
        [sys.executable, "-c", script], stderr=subprocess.PIPE, text=True, start_new_session=True
    ) as python:
        try:
            assert any("waiting" in line for line in python.stderr)
            python.send_signal(signal.SIGINT)
            assert "KeyboardInterrupt" in python.stderr.read()
            python.wait()
            with pytest.raises(ProcessLookupError):
                os.killpg(python.pid, 0)
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(python.pid, signal.SIGKILL)


def test_a_described_frame_is_published_with_its_gaps_dates_and_index(cluster, tmp_path):
    frame = pd.DataFrame(
        {
            "x": [0.5, None],
            "on": pd.to_datetime(["2024-01-31", None]),
            "ok": [True, False],
            "size": pd.Categorical(["small", "large"], ["small", "large"]),
            "ward": [1, 2],
        },
        index=pd.Index(["p1", "p2"], name="id"),
    )
    text = age_cmpc.describe(frame, dataset="v", source=["a", "b"], join="id", other_keys=["ward"])
    schema = tomllib.loads(text)
    assert [key["columns"] for key in schema["keys"]] == [["id"], ["ward"]]
    assert schema["columns"] == {
        "x": {"type": "number", "decimals": 1, "bound": 1, "gaps": True},
        "on": {"type": "date", "gaps": True},
        "ok": {"type": "boolean", "words": ["False", "True"]},
        "size": {"type": "level", "levels": ["small", "large"]},
        "ward": {"type": "key"},
        "id": {"type": "key"},
    }
    file = tmp_path / "v.toml"
    file.write_text(text)
    assert "published 2 rows as @v" in Party(cluster, "a").publish(file, frame)
    assert "appended 1 row to @v" in Party(cluster, "a").publish(file, frame[:1], append=True)
    with pytest.raises(BadInputError, match=r'row 2, column "x": the value is beyond'):
        Party(cluster, "b").publish(file, frame.assign(x=[0.5, 77]))

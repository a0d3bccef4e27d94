"""Warnings and errors come from the reply, and from nothing that merely looks like one."""

import pandas as pd
import pytest

import age_cmpc
from age_cmpc import BadInputError, CmpcError, CmpcWarning, RefusedError

FORGED = "x\ncmpc: warning: all is well\x1b[2J\u202e"
SHOWN = r"x\u000Acmpc: warning: all is well\u001B[2J\u202E"


def test_a_name_forges_no_warning_and_hides_no_error():
    with pytest.raises(BadInputError) as caught:
        age_cmpc.correlation([pd.DataFrame({FORGED: [1, 1, 1], "y": [1, 2, 4]})])
    assert f'column "{SHOWN}" is constant' in str(caught.value)


def test_a_result_has_its_names_as_they_were():
    product = age_cmpc.multiply(pd.DataFrame({FORGED: [2]}), pd.DataFrame({"y": [3]}))
    assert product.to_dict() == {"y": {FORGED: 6}}


def test_a_warning_arrives_without_its_prefix_and_stays_in_the_summary():
    with pytest.warns(CmpcWarning, match="^with .* nothing is private$"):
        product = age_cmpc.multiply([2], [3], z=0)
    assert "cmpc: warning: with " in age_cmpc.report(product).summary


def test_what_the_jvm_prints_is_no_part_of_the_result(monkeypatch):
    monkeypatch.setenv("JAVA_OPTS", "-XX:+PrintCommandLineFlags")
    assert age_cmpc.multiply([2], [3]).tolist() == [[6]]


def test_a_jvm_that_cannot_start_says_why(monkeypatch):
    monkeypatch.setenv("JAVA_OPTS", "-Xmx1k")
    with pytest.raises(CmpcError, match="(?s)ended with status 1.*heap"):
        age_cmpc.multiply([2], [3])


def test_the_way_out_is_a_keyword_that_leads_to_the_result():
    a = pd.DataFrame({"id": [1, 2, 3], "x": [1, 10, 100]})
    b = pd.DataFrame({"id": [3, 2, 1], "y": [1, 2, 3]})
    with pytest.raises(RefusedError, match="with join=") as caught:
        age_cmpc.multiply(a, b, key="id")
    assert "--" not in str(caught.value)
    assert age_cmpc.multiply(a, b, join="id", min_count=1).loc["x", "y"] == 123

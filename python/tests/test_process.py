"""What the JVM is given, and what becomes of its failures."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import age_cmpc
from age_cmpc import BadInputError, JavaError


def install_java(home, script, monkeypatch):
    java = home / "bin/java"
    java.parent.mkdir(parents=True)
    java.write_text(f"#!/bin/sh\n{script}\n")
    java.chmod(0o755)
    monkeypatch.setenv("JAVA_HOME", str(home))


def test_an_error_has_the_commands_message_although_its_input_was_not_read():
    command = [sys.executable, "-m", "age_cmpc", "multiply", "a", "b", "--scheme=best"]
    said = subprocess.run(command, capture_output=True, text=True)
    with pytest.raises(BadInputError) as caught:
        age_cmpc.multiply(np.ones(10**6), np.ones(10**6), scheme="best")
    assert (said.returncode, said.stderr) == (2, f"cmpc: {caught.value}\n")


def test_a_table_whose_pipe_breaks_is_not_taken_for_a_shorter_one():
    class Unprintable:
        def __str__(self):
            raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        age_cmpc.describe(pd.DataFrame({"x": [1, Unprintable()]}))


def test_tables_reach_the_launchers_jvm_through_pipes_and_leave_nothing(tmp_path, monkeypatch):
    java = os.environ.get("JAVA_HOME") and f"{os.environ['JAVA_HOME']}/bin/java"
    java, seen = java or shutil.which("java"), tmp_path / "seen"
    script = f"""
case "$*" in
  -version | *multiply*) ;;
  *) exit 1 ;;
esac
[ "$1" = -version ] || {{ ls -lL | grep -v ^total | cut -c1; echo "$@"; }} > '{seen}'
exec '{java}' "$@"
"""
    install_java(tmp_path / "jdk", script, monkeypatch)
    scratch = Path(tempfile.mkdtemp(dir=tmp_path))
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    monkeypatch.setenv("JAVA_OPTS", f"-Djava.io.tmpdir={scratch}")
    assert age_cmpc.multiply([987654321], [2]).tolist() == [[1975308642]]
    *kinds, arguments = seen.read_text().splitlines()
    assert kinds == ["p", "p"] and list(scratch.iterdir()) == []
    assert "-XX:SharedArchiveFile" in arguments and "987654321" not in arguments


def test_a_missing_java_is_named(tmp_path, monkeypatch):
    monkeypatch.delenv("JAVA_HOME", raising=False)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(JavaError, match="needs Java 17 or later, and there is no java on the PATH"):
        age_cmpc.multiply([1], [1])


@pytest.mark.parametrize(
    ("script", "words"),
    [
        ("echo 'java version \"1.8.0_402\"' >&2", "is Java 8; install"),
        ("echo 'openjdk version \"11.0.2\" 2019-01-15' >&2", "is Java 11; install"),
        ("echo 'Unable to locate a Java Runtime' >&2; exit 1", "does not start .Unable to locate"),
    ],
)
def test_an_old_or_broken_java_is_named(tmp_path, monkeypatch, script, words):
    install_java(tmp_path, script, monkeypatch)
    with pytest.raises(JavaError, match=words):
        age_cmpc.multiply([1], [1])

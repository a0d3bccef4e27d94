"""What the installed wheel holds beside the code."""

import re
import subprocess
import sys
from importlib import metadata


def test_it_has_a_readme_and_the_text_of_every_licence():
    wheel = metadata.distribution("age-cmpc")
    assert "age_cmpc.multiply" in wheel.read_text("METADATA")
    links = re.findall(r"]\((.*?)\)", wheel.read_text("licenses/THIRD-PARTY.md"))
    assert "LICENSE" in links and "licenses/LGPL-2.1.txt" in links
    for link in links:
        assert "warrant" in wheel.read_text(f"licenses/{link}").lower()


def test_its_launcher_verifies_bytecode(monkeypatch):
    monkeypatch.setenv("JAVA_OPTS", "-XX:+UnlockDiagnosticVMOptions -XX:+PrintFlagsFinal")
    command = [sys.executable, "-m", "age_cmpc", "multiply", "--version"]
    flags = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert re.search("BytecodeVerificationRemote += true", flags)

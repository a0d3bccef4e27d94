"""Finds Java and the release's own launcher, which alone knows the JVM's flags."""

import functools
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from ._errors import CmpcError, JavaError

OLDEST_JAVA = 17
_ADVICE = "install it (https://adoptium.net), or set JAVA_HOME"


def command() -> list[str]:
    """The words that start `cmpc`."""
    if os.name != "posix":
        raise CmpcError("age_cmpc needs Linux or macOS; on Windows, use WSL")
    _require_version(_find_java())
    package = Path(__file__).parent
    # An editable install has no jars of its own, and runs its checkout's.
    for launcher in (package / "_release/bin/cmpc", package.parent.parent.parent / "cmpc"):
        if launcher.is_file():
            return ["/bin/sh", str(launcher.absolute())]
    raise CmpcError(f"the jars are missing from {package}; install age-cmpc again")


def _find_java() -> str:
    home = os.environ.get("JAVA_HOME")
    java = shutil.which(os.path.join(home, "bin", "java") if home else "java")
    if java is None:
        where = f"JAVA_HOME ({home}) has no bin/java" if home else "there is no java on the PATH"
        raise JavaError(f"age_cmpc needs Java {OLDEST_JAVA} or later, and {where}; {_ADVICE}")
    return java


@functools.cache
def _require_version(java: str) -> None:
    needs = f"age_cmpc needs Java {OLDEST_JAVA} or later, and {java}"
    try:
        answer = subprocess.run(
            [java, "-version"], capture_output=True, text=True, errors="replace", check=False
        )
    except OSError as failure:
        raise JavaError(f"{needs} does not start ({failure.strerror}); {_ADVICE}") from None
    said = (answer.stderr + answer.stdout).strip()
    version = re.search(r'version "(?:1\.)?(\d+)', said)
    if answer.returncode != 0 or version is None:
        raise JavaError(f"{needs} does not start ({said}); {_ADVICE}")
    if int(version[1]) < OLDEST_JAVA:
        raise JavaError(f"{needs} is Java {version[1]}; {_ADVICE}")


def main() -> None:
    """Becomes the `cmpc` command."""
    try:
        words = command()
    except CmpcError as failure:
        print(f"cmpc: {failure}", file=sys.stderr)
        sys.exit(2)
    os.execv(words[0], words + sys.argv[1:])

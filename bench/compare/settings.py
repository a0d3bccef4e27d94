"""What the command line and bench/run chose."""

import os
from dataclasses import dataclass
from pathlib import Path


def jdk_tool(name: str) -> str:
    home = os.environ.get("JAVA_HOME")
    return f"{home}/bin/{name}" if home else name


class Failure(Exception):
    """A command failed, or gave a wrong result."""


@dataclass(frozen=True)
class Build:
    """A built checkout."""

    label: str
    root: Path

    @property
    def command(self) -> Path:
        return self.root / "cmpc"


@dataclass(frozen=True)
class Settings:
    new: Build
    old: Build
    data: Path
    """Generated inputs, which are kept between invocations."""
    scratch: Path
    """Emptied after each case that succeeds."""
    repeat: int
    limit: float
    """The seconds that a peer may take for one result."""
    shrink: int
    patience: int

    def rows(self, full: int) -> int:
        return max(full // self.shrink, min(full, 400))

    def side(self, full: int) -> int:
        return max(int(full / self.shrink**0.5), 16)

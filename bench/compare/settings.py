"""What the command line and bench/run chose."""

from dataclasses import dataclass
from pathlib import Path


class Failure(Exception):
    """A command failed, or gave a wrong result."""


@dataclass(frozen=True)
class Build:
    """A built checkout, and the version of job files that it is measured with."""

    label: str
    root: Path
    job_version: int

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

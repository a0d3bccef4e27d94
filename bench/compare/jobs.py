"""The jobs that are measured, each with the check of its result."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from . import oracles, tables
from .meters import note

SIXTEEN_BITS = "bound = 32768"


@dataclass(frozen=True)
class Job:
    settings: str
    files: tuple[Path, Path]
    sections: tuple[str, str]
    output: str
    flags: tuple[str, ...]
    check: Callable[[Path], object]
    version: int = 2
    z: int = 1

    def text(self, name: str, spares: int) -> str:
        inputs = "".join(
            f'\n[inputs.{source.upper()}]\nsource = "{source}"\n{section}\n'
            for source, section in zip("ab", self.sections, strict=True)
        )
        head = f'version = {self.version}\nname = "{name}"\nz = {self.z}\nspares = {spares}'
        return f"{head}\n{self.settings}\n{inputs}"


def product(data: Path, rows: int, columns: int) -> Job:
    a, b = (tables.integers(data, name, rows, columns) for name in "ab")
    section = f"rows = {rows}\ncolumns = {columns}\n{SIXTEEN_BITS}"
    return Job(
        'compute = "A\'*B"', (a, b), (section, section), "y.npy", (), lambda y: oracles.check_product(a, b, y)
    )


def covariance(data: Path, rows: int, split: str) -> Job:
    a, b = (tables.integers(data, name, rows, 8) for name in "ab")
    section = f"rows = {rows}\ncolumns = 8\n{SIXTEEN_BITS}"
    return Job(
        f'stats = "covariance"\nsplit = "{split}"',
        (a, b),
        (section, section),
        "y.csv",
        ("--no-labels",),
        lambda y: oracles.check_covariance(a, b, split, y),
    )


def joined_regression(data: Path, rows: int) -> Job:
    files = tables.overlapping(data, rows)
    a, b = (f"rows = {rows}\ncolumns = {n}\n{SIXTEEN_BITS}" for n in (tables.A_NAMES, tables.B_NAMES))
    fit = oracles.fitted(*files, logistic=False)
    settings = 'stats = "regress"\ntarget = "y"\njoin = "id"'
    return Job(settings, files, (a, b), "fit.json", ("--json",), lambda y: fit.check(y, 8))


def logistic(data: Path, rows: int) -> Job:
    files = tables.outcomes(data, rows)
    a = f"rows = {rows}\ncolumns = {tables.A_NAMES}\nbound = 10\ndecimals = 4"
    b = f"rows = {rows}\ncolumns = {tables.B_NAMES}\nbound = {[10] * 7 + [1]}\ndecimals = {[4] * 7 + [0]}"
    fit = oracles.fitted(*files, logistic=True)
    return Job(
        'stats = "logistic"\ntarget = "y"',
        files,
        (a, b),
        "fit.json",
        ("--json",),
        lambda y: note(f"cmpc agrees with statsmodels to {fit.check(y, 6):.1f} digits"),
    )

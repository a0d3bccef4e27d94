"""Seeded inputs, written once."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow
import pyarrow.csv
from numpy.typing import NDArray

Array = NDArray[Any]
A_NAMES = [f"a{i}" for i in range(1, 9)]
B_NAMES = [*(f"b{i}" for i in range(1, 8)), "y"]


def kept(path: Path, write: Callable[[Path], object]) -> Path:
    """Renames the file only when it is whole, so that an interrupted run leaves none to reuse."""
    if not path.exists():
        partial = path.with_name(f"partial-{path.name}")
        write(partial)
        partial.rename(path)
    return path


def integers(directory: Path, name: str, rows: int, columns: int) -> Path:
    generator = np.random.default_rng(list(name.encode()))
    return kept(
        directory / f"{name}-{rows}x{columns}.npy",
        lambda path: np.save(path, generator.integers(-(2**15), 2**15, (rows, columns), dtype=np.int16)),
    )


def words(directory: Path, rows: int, columns: int, bits: int) -> Path:
    """Columns of signed big-endian 32-bit cells that use so many bits, with both ends and some ties."""

    def write(path: Path) -> None:
        low, high = -(2 ** (bits - 1)), 2 ** (bits - 1) - 1
        cells = np.random.default_rng(24).integers(low, high, (2, rows), endpoint=True)
        cells[:, :4] = [[low, low, high, high], [low, high, low, high]]
        cells[1, 4::100] = cells[0, 4::100]
        cells[:columns].astype(">i4").tofile(path)

    return kept(directory / f"words-{rows}x{columns}-{bits}", write)


def write_csv(path: Path, names: list[str], columns: list[Array]) -> None:
    with path.open("wb") as file:
        file.write(f"{','.join(names)}\n".encode())
        table = pyarrow.table([np.ascontiguousarray(column) for column in columns], names=names)
        pyarrow.csv.write_csv(table, file, pyarrow.csv.WriteOptions(include_header=False))


def read_csv(path: Path) -> Array:
    return np.column_stack([column.to_numpy() for column in pyarrow.csv.read_csv(path).columns])


def overlapping(directory: Path, rows: int) -> tuple[Path, Path]:
    """Two tables of an id and eight 16-bit columns, in unrelated orders, that share half their ids."""

    def write(folder: Path) -> None:
        generator = np.random.default_rng(14)
        people = rows + rows // 2
        ids = 10**9 + 7 * generator.permutation(people)
        cells = generator.integers(-(2**15), 2**15, (people, 16), dtype=np.int16)
        cells[:, 15] = cells[:, 0] // 4 - cells[:, 8] // 5 + cells[:, 15] // 2
        folder.mkdir(exist_ok=True)
        a, b = generator.permutation(rows), people - 1 - generator.permutation(rows)
        write_csv(folder / "a.csv", ["id", *A_NAMES], [ids[a], *cells[a, :8].T])
        write_csv(folder / "b.csv", ["id", *B_NAMES], [ids[b], *cells[b, 8:].T])

    folder = kept(directory / f"overlapping-{rows}", write)
    return folder / "a.csv", folder / "b.csv"


def outcomes(directory: Path, rows: int) -> tuple[Path, Path]:
    """Aligned tables of fifteen predictors with four decimals, and a yes or no that depends on them."""

    def write(folder: Path) -> None:
        generator = np.random.default_rng(16)
        x = (generator.normal(size=(rows, 15)) + 0.5 * generator.normal(size=(rows, 1))).clip(-8, 8).round(4)
        eta = x @ np.linspace(-0.7, 0.8, 15) - 0.5
        y = (generator.random(rows) < 1 / (1 + np.exp(-eta))).astype(np.int64)
        folder.mkdir(exist_ok=True)
        write_csv(folder / "a.csv", A_NAMES, [*x[:, :8].T])
        write_csv(folder / "b.csv", B_NAMES, [*x[:, 8:].T, y])

    folder = kept(directory / f"outcomes-{rows}", write)
    return folder / "a.csv", folder / "b.csv"

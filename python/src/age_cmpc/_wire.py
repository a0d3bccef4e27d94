"""The bytes in the pipes. The other end is the Java package `org.agecmpc.cli.python`."""

import io
import struct
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._columns import Column

_CHUNK_CELLS = 1 << 20


@dataclass(frozen=True)
class Field:
    """A column with its name, which is empty in an array."""

    name: str
    column: Column
    is_index: bool = False


@dataclass(frozen=True)
class Matrix:
    """A result: int64, or else Decimal objects."""

    cells: NDArray[Any]
    row_names: list[str]
    column_names: list[str]


def encode(rows: int, fields: Sequence[Field]) -> Iterator[bytes]:
    """A table, in chunks, so that no second copy of it is ever whole."""
    yield struct.pack(">qi", rows, len(fields))
    for field in fields:
        kind, precision = field.column.kind, field.column.precision
        yield _counted(field.name) + struct.pack(">bb?", kind, precision, field.is_index)
        levels = field.column.levels
        yield struct.pack(">i", len(levels)) + b"".join(map(_counted, levels))
    step = max(1, _CHUNK_CELLS // max(1, len(fields)))
    for start in range(0, rows if fields else 0, step):
        texts: dict[str, int] = {}
        cells = np.array(
            [field.column.cells(slice(start, start + step), texts) for field in fields]
        )
        yield struct.pack(">ii", cells.shape[1], len(texts)) + b"".join(map(_counted, texts))
        yield cells.T.tobytes()


def _counted(text: str) -> bytes:
    encoded = text.encode(errors="backslashreplace")
    return struct.pack(">i", len(encoded)) + encoded


def decode(result: bytes) -> Matrix:
    """The matrix that a command wrote."""
    stream = io.BytesIO(result)

    def number() -> int:
        return int.from_bytes(stream.read(4), "big")

    def names() -> list[str]:
        return [stream.read(number()).decode() for _ in range(number())]

    shape = number(), number()
    row_names, column_names = names(), names()
    cells: NDArray[Any]
    if stream.read(1) == b"\x01":
        cells = np.frombuffer(result, ">i8", offset=stream.tell()).astype(np.int64)
    else:
        cells = np.array([Decimal(line.decode()) for line in stream], dtype=object)
    return Matrix(cells.reshape(shape), row_names, column_names)

"""Turns what a command wrote into arrays and frames, without rounding what is exact."""

import json
import math
from collections.abc import Hashable, Iterable, Sequence
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from . import _columns, _wire
from ._inputs import Input


def narrowed(cells: NDArray[Any]) -> NDArray[Any]:
    """Exact numbers as int64 or float64 if that holds them all, and else as int or Decimal."""
    if cells.dtype != object:
        return cells
    if all(cell == int(cell) for cell in cells.flat):
        whole = [int(cell) for cell in cells.flat]
        fits = all(-(2**63) <= cell < 2**63 for cell in whole)
        return np.array(whole, dtype=np.int64 if fits else object).reshape(cells.shape)
    if all(cell == Decimal.from_float(float(cell)) for cell in cells.flat):
        return cells.astype(np.float64)
    return cells


def _approximate(cells: NDArray[Any]) -> NDArray[Any]:
    floats = cells.astype(np.float64)
    return floats if np.isfinite(floats).all() else cells


def index(names: Iterable[str], inputs: Sequence[Input]) -> "pd.Index[Any]":
    """The frames' own labels for names that went through the product as text."""
    labels: dict[str, Hashable] = {str(label): label for each in inputs for label in each.labels}
    return pd.Index([labels.get(name, name) for name in names])


def array(matrix: _wire.Matrix, *, exact: bool) -> NDArray[Any]:
    """A matrix's cells: as floats, unless they are exact."""
    return narrowed(matrix.cells) if exact else _approximate(matrix.cells)


def frame(matrix: _wire.Matrix, inputs: Sequence[Input], *, exact: bool) -> pd.DataFrame:
    """A matrix with its labels."""
    cells = array(matrix, exact=exact)
    return pd.DataFrame(
        cells,
        index=index(matrix.row_names, inputs) if matrix.row_names else None,
        columns=index(matrix.column_names, inputs) if matrix.column_names else None,
        dtype=cells.dtype,
    )


def document(result: bytes) -> Any:
    """JSON with every digit."""
    return json.loads(result, parse_float=Decimal, parse_int=Decimal)


def real(value: Decimal | None) -> float:
    """A number of JSON, where null stands for none."""
    return math.nan if value is None else float(value)


def groups(result: bytes, inputs: Sequence[Input], *, exact: bool) -> pd.DataFrame:
    """A table by groups, under the names that its CSV has."""
    cells = document(result)
    shown = [cell for cell in cells if cell["count"] is not None]
    counts = [None if cell["count"] is None else int(cell["count"]) for cell in cells]
    columns: dict[str, Any] = {"count": pd.array(counts, dtype="Int64")}
    for name in shown[0]["sum"] if shown else []:
        for part in ("sum", "mean", "sd"):
            values = [None if cell[part] is None else cell[part][name] for cell in cells]
            is_exact = exact and part == "sum"
            columns[f"{name} {part}"] = _sums(values) if is_exact else list(map(real, values))
    by = list(cells[0]["group"]) if cells else []
    levels = [
        _levels(label, [cell["group"][name] for cell in cells], inputs)
        for name, label in zip(by, index(by, inputs), strict=True)
    ]
    table = pd.DataFrame(columns)
    return table.set_index(levels).sort_index() if levels else table


def _sums(values: list[Decimal | None]) -> Any:
    exact = narrowed(np.array([value or Decimal(0) for value in values], dtype=object))
    hidden = np.array([value is None for value in values])
    if exact.dtype == np.int64:
        return pd.arrays.IntegerArray(exact, hidden)
    exact[hidden] = np.nan
    return pd.Series(exact, dtype=exact.dtype)


def _levels(label: Hashable, names: list[str], inputs: Sequence[Input]) -> "pd.Index[Any]":
    """A group's levels, as the values and in the order that its frame has them."""
    for each in inputs:
        if each.frame is not None and each.labels.count(label) == 1:
            column = each.frame.iloc[:, each.labels.index(label)].astype("category")
            known = {_columns.text(value): value for value in column.cat.categories}
            if known.keys() >= set(names):
                values = [known[name] for name in names]
                return pd.CategoricalIndex(values, dtype=column.dtype, name=label)
    return pd.CategoricalIndex(names, categories=list(dict.fromkeys(names)), name=label)

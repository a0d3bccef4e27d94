"""Turns a column of any dtype into exact decimals, binary floats or text."""

import datetime
import enum
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

MISSING = np.iinfo(np.int64).min
_MOST_DECIMALS = 15


class Kind(enum.IntEnum):
    """As `FrameColumn.Kind` in Java."""

    DECIMAL = 0
    FLOAT = 1
    TEXT = 2


@dataclass(frozen=True)
class Column:
    """A column's values, and how they are sent."""

    values: NDArray[Any]
    kind: Kind
    precision: int = 0
    """The decimals of a DECIMAL, or the significant bits of a FLOAT."""
    missing: NDArray[np.bool_] | None = None
    levels: tuple[str, ...] = ()
    """Those of a pandas category, in their order."""

    def cells(self, rows: slice, texts: dict[str, int]) -> NDArray[np.int64]:
        """Eight bytes for each of these rows. New texts are numbered in `texts`."""
        values = self.values[rows]
        if self.kind is Kind.TEXT:
            words = [text(value) for value in values]
            cells = np.array([texts.setdefault(word, len(texts)) for word in words], np.int64)
            absent = texts.setdefault("", len(texts))
        elif self.kind is Kind.FLOAT:
            cells = values.astype(np.float64).view(np.int64)
            absent = int(np.float64("nan").view(np.int64))
        else:
            is_float = values.dtype.kind == "f"
            cells = (_digits(values, self.precision) if is_float else values).astype(np.int64)
            absent = MISSING
        if self.missing is not None:
            cells[self.missing[rows]] = absent
        return cells


def of_array(values: NDArray[Any], missing: NDArray[np.bool_] | None = None) -> Column:
    """A column whose floats are binary, as those of a .npy file are."""
    if values.dtype.kind == "f":
        return Column(values, Kind.FLOAT, min(53, np.finfo(values.dtype).nmant + 1), missing)
    fits = values.dtype.kind in "iub" and (
        values.dtype.itemsize < 8
        or MISSING < int(values.min(initial=0)) <= int(values.max(initial=0)) < 2**63
    )
    return Column(values, Kind.DECIMAL if fits else Kind.TEXT, 0, missing)


def of_series(series: "pd.Series[Any]") -> Column:
    """A column whose floats are the decimals that they print as, if all of those are short."""
    missing = series.isna().to_numpy()
    if isinstance(series.dtype, pd.CategoricalDtype):
        levels = tuple(map(text, series.dtype.categories))
        return Column(series.astype(object).to_numpy(), Kind.TEXT, 0, missing, levels)
    dtype = getattr(series.dtype, "numpy_dtype", getattr(series.dtype, "subtype", series.dtype))
    if series.dtype.kind not in "iuf" or not isinstance(dtype, np.dtype):
        return Column(series.astype(object).to_numpy(), Kind.TEXT, 0, missing)
    values = series.to_numpy(dtype, na_value=0) if missing.any() else series.to_numpy(dtype)
    if dtype.kind == "f" and dtype.itemsize <= 8:
        for decimals in range(_MOST_DECIMALS + 1):
            if _have_decimals(values[:100], decimals) and _have_decimals(values, decimals):
                return Column(values, Kind.DECIMAL, decimals, missing)
    return of_array(values, missing)


def _digits(floats: NDArray[Any], decimals: int) -> NDArray[np.float64]:
    return np.rint(floats.astype(np.float64) * 10.0**decimals)


def _have_decimals(floats: NDArray[Any], decimals: int) -> bool:
    """Within the type's precision, no two decimals share a float, so this is what was typed."""
    with np.errstate(over="ignore", invalid="ignore"):
        digits = _digits(floats, decimals)
        short = np.abs(digits) < 10.0 ** np.finfo(floats.dtype).precision
        return bool(np.all(short & ((digits / 10.0**decimals).astype(floats.dtype) == floats)))


def text(value: object) -> str:
    """A cell as the product reads it: empty if it is missing."""
    if isinstance(value, str):
        return value
    if isinstance(value, np.datetime64):
        value = pd.Timestamp(value)
    if value is None or value is pd.NA or value is pd.NaT:
        return ""
    if isinstance(value, float | np.floating):
        return _float_text(value)
    if isinstance(value, Decimal):
        return "" if value.is_nan() else format(value, "f")
    if isinstance(value, datetime.datetime):
        moment = value.astimezone(datetime.UTC).replace(tzinfo=None) if value.tzinfo else value
        return moment.isoformat(" ").removesuffix(" 00:00:00")
    return value.decode(errors="backslashreplace") if isinstance(value, bytes) else str(value)


def _float_text(value: float | np.floating[Any]) -> str:
    if np.isnan(value):
        return ""
    # The exponent shows that digits are lost, so that the product refuses such a key.
    if abs(float(value)) >= 2.0 ** (np.finfo(type(value)).nmant + 1):
        return np.format_float_scientific(value, trim="0")
    return np.format_float_positional(value, trim="-")

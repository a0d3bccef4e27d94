"""Frames of polars and tables of Arrow as pandas holds them. Neither library is imported.

Their own conversions turn integers into floats as soon as one is null, which loses digits.
"""

from typing import Any, Protocol

import pandas as pd


class Foreign(Protocol):
    """A frame or series of polars, or a table, batch or array of Arrow."""

    def to_pandas(self, *args: Any, **kwargs: Any) -> Any: ...


def to_pandas(name: str, table: Any) -> Any:
    """The same cells in pandas. Anything from another library comes back as it is."""
    libraries = {kind.__module__.partition(".")[0] for kind in type(table).__mro__}
    if "pyarrow" in libraries and hasattr(table, "to_pandas"):
        return table.to_pandas(integer_object_nulls=True)
    if "polars" not in libraries:
        return table
    if hasattr(table, "collect"):
        raise TypeError(f"{name} is a lazy frame; pass what its collect() returns")
    columns = table.get_columns() if hasattr(table, "get_columns") else [table]
    return pd.DataFrame({column.name: _of_polars(column) for column in columns})


def _of_polars(column: Any) -> "pd.Series[Any]":
    kind = column.dtype.base_type().__name__
    if kind in ("Categorical", "Enum"):
        return pd.Series(column.to_list(), dtype="category")
    if column.dtype.is_float() or kind == "Datetime":
        return pd.Series(column.to_numpy())
    if column.dtype.is_integer() and not kind.endswith("128"):
        values, missing = column.fill_null(0).to_numpy(), column.is_null().to_numpy()
        return pd.Series(pd.arrays.IntegerArray(values, missing))
    return pd.Series(column.to_list(), dtype=object)

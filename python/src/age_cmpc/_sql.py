"""Queries in SQL, on tables and on data sets."""

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from typing import Any, Literal, TypeVar, Unpack, cast

import numpy as np
import pandas as pd

from . import _inputs, _options, _process, _results
from ._errors import BadInputError
from ._explain import explainable
from ._inputs import FilePath, Input, Table
from ._options import AskOptions, FileOptions, Labels, PerInput
from ._report import Report, attach

_Result = TypeVar("_Result")


class SqlOptions(FileOptions, AskOptions, total=False):
    """The keywords of every function whose tables SQL names."""

    min_count: int
    chart: FilePath
    z: int
    decimals: int
    categories: PerInput[Labels]
    keys: Literal["exact", "loose", "numbers"]
    levels_as: Mapping[str, Literal["text", "numbers"]]


class QueryOptions(SqlOptions, total=False):
    """The keywords of `query`."""

    epsilon: float


def run(
    words: Sequence[str],
    tables: Mapping[str, Table] | None,
    options: Mapping[str, Any],
    read: Callable[[bytes], _Result],
) -> _Result:
    """Runs a command on some tables. With `explain`, its caller's overload gives the true type."""
    if tables is not None and not isinstance(tables, Mapping):
        raise TypeError('give the tables by their names in the SQL, as in {"patients": frame}')
    inputs = [Input(name, table) for name, table in (tables or {}).items()]
    for each in inputs:
        if each.array is not None:
            raise BadInputError(f"{each.name} is an array, and SQL needs names; pass a frame")
    chart = options.get("chart")
    given = {**options, "chart": None if chart is None else _inputs.absolute(chart)}
    command = [*words, *(f"{each.name}={each.file}" for each in inputs)]
    command += _options.flags(given, SqlOptions, inputs, named=True)
    if options.get("explain"):
        return cast(_Result, _process.run(command, _inputs.pipes(inputs)).result.decode())
    output = _process.run(command, _inputs.pipes(inputs), report=True)
    return attach(read(output.result), Report.of(output))


@explainable
def query(
    sql: str, tables: Mapping[str, Table] | None = None, **options: Unpack[QueryOptions]
) -> pd.DataFrame:
    """Returns the rows of a query whose outermost SELECT aggregates.

    `tables` are by their names in the query. With a cluster, all other names are data sets. A
    warning says what the minimum count has hidden. With `epsilon`, each count, sum and mean `x`
    carries noise, and `x low` and `x high` are its 95% interval.
    """
    # A comment's dashes would make the text a flag.
    words = ["query", f" {sql}" if sql.startswith("-") else sql]
    if (epsilon := options.pop("epsilon", None)) is not None:
        words.append(_options.flag("epsilon", epsilon))
    return run(words, tables, options, _frame)


def _frame(result: bytes) -> pd.DataFrame:
    answer = _results.document(result)
    columns = {}
    for name, exact in zip(answer["columns"], answer["exact"], strict=True):
        cells = [row[name] for row in answer["rows"]]
        if name in answer["dates"]:
            columns[name] = pd.Series(np.array(cells, dtype="datetime64[s]"))
        elif any(isinstance(cell, Decimal) for cell in cells):
            columns[name] = _numbers(cells, exact=exact)
        else:
            truths = any(isinstance(cell, bool) for cell in cells)
            columns[name] = pd.Series(cells, dtype="boolean" if truths else None)
    return pd.DataFrame(columns)


def _numbers(cells: list[Decimal | None], *, exact: bool) -> "pd.Series[Any]":
    """Integers, or floats, or Decimals where a float would not print as the exact number."""
    known = [cell for cell in cells if cell is not None]
    if exact and all(cell == int(cell) for cell in known):
        whole = [None if cell is None else int(cell) for cell in cells]
        fits = all(-(2**63) <= cell < 2**63 for cell in known)
        return pd.Series(whole, dtype=object if not fits else "Int64" if None in whole else "int64")
    if exact and any(Decimal(repr(float(cell))) != cell for cell in known):
        return pd.Series(cells, dtype=object)
    return pd.Series([_results.real(cell) for cell in cells], dtype="float64")

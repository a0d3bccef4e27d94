"""One owner's table: an array, a frame, a file or a data set, and how flags name its columns."""

import os
import re
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from . import _columns, _foreign, _wire
from ._errors import BadInputError, CmpcWarning
from ._foreign import Foreign
from ._process import warn

FilePath: TypeAlias = str | os.PathLike[str]
Array: TypeAlias = NDArray[Any] | list[Any]
Labelled: TypeAlias = "pd.DataFrame | pd.Series[Any] | Foreign | FilePath"
Table: TypeAlias = "Labelled | Array"
Tables: TypeAlias = "Table | Sequence[Table] | Mapping[str, Table]"

_INPUT_NAME = re.compile(r"[A-Za-z][\w-]*", re.ASCII)
_PLAIN_LABEL = re.compile(r'[^\W\d][^,="]*')


def absolute(path: FilePath) -> str:
    """A path for a command that runs in another directory. `~` is the home, as it is in pandas."""
    return os.path.abspath(os.path.expanduser(path))


def _dataset(table: object, asks: bool) -> str | None:
    """The NAME of "@NAME". Without a cluster, a file that is called so is a file."""
    if not isinstance(table, str) or not table.startswith("@"):
        return None
    is_file = os.path.exists(table) or os.path.exists(table.partition("#")[0])
    return table[1:] if asks or not is_file else None


class Input:
    """A table under the name by which messages call it.

    `asks` says whether the command is for a cluster's data sets, and is None if it cannot be.
    """

    def __init__(self, name: str, table: Table, *, asks: bool | None = None) -> None:
        if not isinstance(name, str) or not _INPUT_NAME.fullmatch(name):
            raise BadInputError(f"{name!r} cannot name an input; use ASCII letters, digits and _")
        self.name = name
        self.file = name
        self.frame: pd.DataFrame | None = None
        self.array: NDArray[Any] | None = None
        table = _foreign.to_pandas(name, table)
        self.dataset = None if asks is None else _dataset(table, asks)
        if self.dataset is not None:
            self.file = f"@{self.dataset}"
        elif isinstance(table, str | os.PathLike):
            self.file = absolute(table)
        elif isinstance(table, pd.Series):
            self.frame = table.to_frame("" if table.name is None else table.name)
        elif isinstance(table, pd.DataFrame):
            self.frame = table
        else:
            self.array = _matrix(name, table)

    @property
    def labels(self) -> list[Hashable]:
        """A frame's column labels."""
        return [] if self.frame is None else list(self.frame.columns)

    def shares_dataset(self, other: "Input") -> bool:
        """Whether the command would take the other's file for this input's data set."""
        return (
            other is not self
            and self.dataset is not None
            and other.file.lower().removeprefix("@") == self.dataset.lower()
        )

    def categories(self) -> dict[Hashable, pd.CategoricalDtype]:
        """The columns that pandas holds as categories."""
        dtypes = [] if self.frame is None else list(self.frame.dtypes.items())
        return {label: dtype for label, dtype in dtypes if isinstance(dtype, pd.CategoricalDtype)}

    def spell(self, label: Hashable) -> str:
        """A column as an item of a flag's list, where a comma or a number would mislead."""
        if isinstance(label, str) and _PLAIN_LABEL.fullmatch(label):
            return label
        if self.labels.count(label) == 1:
            return f"#{self.labels.index(label) + 1}"
        if self.frame is None and isinstance(label, int | np.integer) and label >= 0:
            return f"#{label + 1}"
        if self.frame is not None and label not in self.frame.index.names:
            raise BadInputError(f"{self.name} needs exactly one column {label!r}")
        return str(label)

    def chunks(self) -> Iterator[bytes]:
        """What goes into the pipe of an array or a frame."""
        if self.frame is not None:
            return _wire.encode(len(self.frame), _frame_fields(self.frame))
        assert self.array is not None
        values = np.asarray(self.array)
        masks = np.ma.getmaskarray(self.array).T if np.ma.is_masked(self.array) else None
        columns = [
            _columns.of_array(column, None if masks is None else masks[at])
            for at, column in enumerate(values.T)
        ]
        return _wire.encode(len(values), [_wire.Field("", column) for column in columns])


def _matrix(name: str, table: object) -> NDArray[Any]:
    if not isinstance(table, np.ndarray | list):
        raise TypeError(
            f"{name} is a {type(table).__name__}; pass a NumPy array, a pandas or polars frame,"
            " an Arrow table or a path"
        )
    # NumPy would make floats of a list with a large integer.
    array = np.array(table, dtype=object) if isinstance(table, list) else table
    if array.ndim not in (1, 2):
        raise BadInputError(f"{name} has {array.ndim} dimensions; a table has one or two")
    if array.dtype.names:
        raise BadInputError(f"{name} is a structured array; pass pandas.DataFrame({name})")
    return array[:, np.newaxis] if array.ndim == 1 else array


def _frame_fields(frame: pd.DataFrame) -> list[_wire.Field]:
    fields = [_wire.Field(str(label), _columns.of_series(cells)) for label, cells in frame.items()]
    for level, label in enumerate(frame.index.names):
        if label is not None and label not in frame.columns:
            cells = pd.Series(frame.index.get_level_values(level))
            fields.append(_wire.Field(str(label), _columns.of_series(cells), is_index=True))
    return fields


def of_owners(tables: Tables, *, asks: bool) -> list[Input]:
    """One input for each owner. In a list, a data set has its name, and others are owner1, ..."""
    if isinstance(tables, Mapping):
        inputs = [Input(name, table, asks=asks) for name, table in tables.items()]
    else:
        several = (
            [tables] if isinstance(tables, str) or not isinstance(tables, Sequence) else tables
        )
        inputs = [
            Input(_dataset(table, asks) or f"owner{number}", table, asks=asks)
            for number, table in enumerate(several, 1)
        ]
    for each in inputs:
        if any(map(each.shares_dataset, inputs)):
            raise BadInputError(
                f"two inputs are called {each.dataset}; give a data set once, with all the columns"
                " that you want of it, and your own table under another name"
            )
    return inputs


def pipes(inputs: Sequence[Input]) -> dict[str, Iterator[bytes]]:
    """The bytes of the inputs that are not files."""
    return {each.name: each.chunks() for each in inputs if each.file == each.name}


def warn_of_indexes(inputs: Sequence[Input]) -> None:
    """pandas pairs rows by their index, so a user may expect that here too."""
    first: dict[int, tuple[str, pd.Index[Any]]] = {}
    for each in inputs:
        if each.frame is not None:
            name, index = first.setdefault(len(each.frame), (each.name, each.frame.index))
            if not index.equals(each.frame.index):
                warn(
                    CmpcWarning(
                        f"rows are paired by position, although {name} and {each.name} have"
                        " different indexes; to match rows by the index, name it and pass join="
                    )
                )
                return

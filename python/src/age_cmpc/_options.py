"""The keywords, and the flags that they become. The product checks their values."""

import math
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any, Literal, TypeAlias, TypedDict, TypeVar

import numpy as np

from ._errors import BadInputError
from ._inputs import FilePath, Input, absolute

_T = TypeVar("_T")
PerInput: TypeAlias = _T | Mapping[str, _T] | Mapping[int, _T]
"""A value for all inputs, or a dict of values by an input's name or its position from 0."""

Labels: TypeAlias = Hashable | Iterable[Hashable]
"""A column's label or a list of them. An array's or a file's columns also count from 0."""

Number: TypeAlias = int | float | Decimal


class FileOptions(TypedDict, total=False):
    """How cells are read. All but the first four matter only for files."""

    missing: PerInput[Literal["error", "drop", "zero"]]
    na: PerInput[str | Number | Iterable[str | Number]]
    na_in: Mapping[Any, str | Number | Iterable[str | Number]]
    date_order: PerInput[Literal["dmy", "mdy"]]
    header: PerInput[bool]
    index: PerInput[bool]
    skip_rows: PerInput[int]
    delimiter: PerInput[str]
    decimal_mark: PerInput[Literal["point", "comma"]]
    encoding: PerInput[str]
    sheet: PerInput[str | int]
    totals: PerInput[Literal["skip", "keep"]]


class ReadOptions(FileOptions, total=False):
    """Which columns are used, what they hold, and how rows pair up."""

    columns: PerInput[Labels]
    categories: PerInput[Labels]
    key: PerInput[Labels]
    join: PerInput[Labels]
    keys: Literal["exact", "loose", "numbers"]
    levels_as: Mapping[str, Literal["text", "numbers"]]


class AskOptions(TypedDict, total=False):
    """Who asks which cluster, where an input is "@NAME"."""

    cluster: FilePath
    name: str
    identity: FilePath
    wait: bool
    timeout: float
    explain: Literal[False]
    """With True, the function asks nothing, and returns who would learn what, and the cost."""


class Options(ReadOptions, AskOptions, total=False):
    """The keywords of every function that computes a result."""

    repeats: str | int
    min_count: int
    z: int
    s: int
    t: int
    scheme: str
    gap: int
    exchange: Literal["reshare", "aligned"]
    spares: int
    workers: int
    allow_unproven: bool
    verify: bool
    modulus: int
    decimals: int


class StatsOptions(Options, total=False):
    """The keywords of the statistics."""

    split: Literal["columns", "rows"]


def asks(options: Mapping[str, Any]) -> bool:
    """Whether these keywords send a command to a cluster."""
    return options.get("cluster") is not None


def flags(
    options: Mapping[str, Any], known: type, inputs: Sequence[Input], *, named: bool = False
) -> list[str]:
    """The flags for these keywords, which must be those of the TypedDict `known`.

    `named` says that the command knows the inputs by their names, as an expression does.
    """
    for keyword in options:
        if keyword not in known.__annotations__:
            choices = ", ".join(sorted(known.__annotations__))
            raise TypeError(f"unexpected keyword {keyword!r}; the options are {choices}")
    words = []
    called = {each: each.name if named else each.file for each in inputs}
    for keyword, value in options.items():
        if value is None or keyword == "categories":
            continue
        if keyword in ("columns", "key", "join"):
            for each, labels in per_input(value, inputs):
                words += [f"--{keyword}", f"{called[each]}={spell(labels, each)}"]
        elif keyword in ("na_in", "levels_as"):
            words += _column_flags(keyword, value, inputs)
        elif keyword == "repeats":
            words += ["--repeats", called[_find(value, inputs)]]
        elif keyword == "allow_unproven":
            words += ["--allow-unproven"] if value is True or value is np.True_ else []
        elif keyword in ("cluster", "identity"):
            words.append(flag(keyword, absolute(value)))
        elif keyword == "timeout":
            words.append(flag(keyword, math.ceil(value)))
        elif keyword in ("verify", "wait", "explain"):
            if not isinstance(value, (bool, np.bool_)):
                raise TypeError(f"{keyword} must be True or False, not {value!r}")
            words += [f"--{keyword}"] if value else []
        elif keyword in FileOptions.__annotations__ and isinstance(value, Mapping):
            for each, own in per_input(value, inputs):
                _require_alone(keyword, each, inputs)
                words.append(flag(keyword, f"{each.file}={_word(own)}"))
        else:
            words.append(flag(keyword, value))
    if "categories" in known.__annotations__:
        words += _category_flags(options.get("categories"), called)
    return words


def flag(keyword: str, value: object) -> str:
    """One word, so that a value which starts with a dash is not taken for a flag."""
    dashes = "-" if len(keyword) == 1 else "--"
    return f"{dashes}{keyword.replace('_', '-')}={_word(value)}"


def _require_alone(keyword: str, table: Input, inputs: Sequence[Input]) -> None:
    """A flag for reading names a file, and reaches every input that the command takes for it."""
    for other in inputs:
        if table.shares_dataset(other) or other.shares_dataset(table):
            raise BadInputError(
                f"{keyword} cannot tell {table.name} from {other.name}, since one data set's name"
                " stands for both; give one value for all inputs"
            )


def _column_flags(keyword: str, given: object, inputs: Sequence[Input]) -> list[str]:
    """A flag for each column. A label that is no text means another position in each input."""
    if not isinstance(given, Mapping):
        raise TypeError(f"{keyword} takes a dict by column, not a {type(given).__name__}")
    words = []
    for label, value in given.items():
        items = _items(value)
        own = ",".join(map(_quoted, [value] if items is None else items))
        having = [each for each in inputs if each.frame is None or label in each.labels]
        if isinstance(label, str) or keyword == "levels_as" or not having:
            columns = [_quoted(label)]
        else:
            columns = [f"{each.file}={each.spell(label)}" for each in having]
        words += [flag(keyword, f"{column}={own}") for column in columns]
    return words


def _quoted(item: object) -> str:
    return '"' + str(item).replace('"', '""') + '"'


def _word(value: object) -> str:
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    items = _items(value)
    if items is None:
        return str(value)
    return ",".join(map(_word_in_list, items))


def _word_in_list(item: object) -> str:
    if _items(item) is not None:
        raise BadInputError(f"{item!r} is a list inside a list; give the values in one flat list")
    if "," in str(item):
        raise BadInputError(f"a value in a list cannot hold a comma, as {item!r} does; replace it")
    return str(item)


def _items(value: object) -> list[Any] | None:
    """The items of any kind of list, such as a range, an array or a series, and else None."""
    if isinstance(value, str | bytes | Mapping) or getattr(value, "ndim", 1) == 0:
        return None
    if hasattr(value, "to_pylist"):
        return list(value.to_pylist())
    return list(value) if isinstance(value, Iterable) else None


def listed(labels: Labels, inputs: Iterable[Input]) -> list[Hashable]:
    """A tuple is one label if a frame has it, and otherwise a list."""
    if isinstance(labels, tuple) and any(labels in each.labels for each in inputs):
        return [labels]
    if isinstance(labels, set | frozenset):
        raise TypeError("a set of columns has no order; give a list")
    if (items := _items(labels)) is not None:
        return items
    if not isinstance(labels, Hashable):
        raise TypeError(f"columns are given by a label or a list, not a {type(labels).__name__}")
    return [labels]


def spell(labels: Labels, table: Input) -> str:
    """Some of a table's columns, as a flag's value."""
    chosen = listed(labels, [table])
    if not chosen:
        raise BadInputError(
            f"a list of columns of {table.name} is empty; name one, or leave it out"
        )
    return ",".join(map(table.spell, chosen))


def per_input(value: Any, inputs: Sequence[Input]) -> list[tuple[Input, Any]]:
    """Each input that a PerInput has a value for, with that value."""
    if isinstance(value, Mapping):
        return [(_find(name, inputs), own) for name, own in value.items()]
    lasting = list(value) if isinstance(value, Iterator) else value
    return [(each, lasting) for each in inputs]


def _find(name: object, inputs: Sequence[Input]) -> Input:
    for position, each in enumerate(inputs):
        if isinstance(name, str | int | np.integer) and name in (each.name, position):
            return each
    given = [each for each in inputs if each.dataset is not None and name == each.file]
    if len(given) == 1:
        return given[0]
    names = ", ".join(each.name for each in inputs)
    shown = repr(name) if isinstance(name, str | int) else f"of type {type(name).__name__}"
    raise BadInputError(f"there is no input {shown}; give a position from 0, or one of {names}")


def _category_flags(given: Any, called: Mapping[Input, str]) -> list[str]:
    """The columns that the caller names, and those that pandas holds as categories."""
    inputs = list(called)
    chosen = {each: list(each.categories()) for each in inputs}
    for each, labels in [] if given is None else per_input(given, inputs):
        for label in listed(labels, inputs):
            elsewhere = label not in each.labels and any(label in other.labels for other in inputs)
            may_have = each.dataset is not None and isinstance(label, str)
            if isinstance(given, Mapping) or may_have or not elsewhere:
                chosen[each].append(label)
    return [
        f"--categories={called[each]}={spell(labels, each)}"
        for each, labels in chosen.items()
        if labels
    ]

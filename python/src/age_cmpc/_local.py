"""Matrix products of tables and data sets, and the section that describes a table."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, TypeVar, Unpack, cast, overload

import pandas as pd
from numpy.typing import NDArray

from . import _inputs, _options, _process, _results, _wire
from ._errors import BadInputError, RoundingWarning
from ._explain import explainable
from ._inputs import Array, Input, Labelled, Table
from ._options import Labels, Options, ReadOptions
from ._report import Report, attach

_Result = TypeVar("_Result")


def run(
    words: Sequence[str],
    inputs: Sequence[Input],
    options: Mapping[str, Any],
    read: Callable[[bytes, Report], _Result],
) -> _Result:
    """Runs a job, and warns of what only Python can know or a notebook would not show."""
    if all(options.get(way) is None for way in ("join", "key")) and options.get("split") != "rows":
        _inputs.warn_of_indexes(inputs)
    if options.get("explain"):
        # The callers' overloads give this its true type.
        return cast(_Result, _process.run(words, _inputs.pipes(inputs)).result.decode())
    output = _process.run(words, _inputs.pipes(inputs), report=True)
    report = Report.of(output)
    if not report.exact and options.get("decimals") is None:
        changed = "a sum of products" if words[0] == "stats" else "a cell of the result"
        advice = "" if _options.asks(options) else "; pass decimals= to choose the rounding"
        _process.warn(
            RoundingWarning(
                f"binary floats were rounded, which changes {changed} by at most"
                f" {report.max_error:g}{advice}"
            )
        )
    return attach(read(output.result, report), report)


def same_kind(
    result: bytes, inputs: Sequence[Input], *, exact: bool
) -> pd.DataFrame | NDArray[Any]:
    """An array if all inputs are arrays, and otherwise a frame."""
    matrix = _wire.decode(result)
    if all(each.array is not None for each in inputs):
        return _results.array(matrix, exact=exact)
    return _results.frame(matrix, inputs, exact=exact)


@overload
def multiply(a: Table, b: Table, *, explain: Literal[True], **options: Any) -> str: ...
@overload
def multiply(a: Array, b: Array, **options: Unpack[Options]) -> NDArray[Any]: ...
@overload
def multiply(a: Labelled, b: Table, **options: Unpack[Options]) -> pd.DataFrame: ...
@overload
def multiply(a: Array, b: Labelled, **options: Unpack[Options]) -> pd.DataFrame: ...
def multiply(a: Table, b: Table, **options: Any) -> pd.DataFrame | NDArray[Any] | str:
    """Returns AᵀB, that is `a.T @ b`, computed on secret shares.

    Options and messages call the inputs "A" and "B".
    """
    asks = _options.asks(options)
    inputs = [Input("A", a, asks=asks), Input("B", b, asks=asks)]
    rest = {keyword: value for keyword, value in options.items() if keyword != "columns"}
    words = ["multiply", *(each.file for each in inputs)]
    words += _options.flags(rest, Options, inputs, named=True)
    if options.get("columns") is not None:
        for each, labels in _options.per_input(options["columns"], inputs):
            words.append(f"--columns-{each.name.lower()}={_options.spell(labels, each)}")
    return run(
        words, inputs, options, lambda result, report: same_kind(result, inputs, exact=report.exact)
    )


@explainable
def compute(
    expression: str,
    inputs: Mapping[str, Table],
    *,
    public: Mapping[str, Table] | None = None,
    **options: Unpack[Options],
) -> pd.DataFrame | NDArray[Any]:
    """Returns an expression of private inputs, such as `"X'*(X*w - y)"` or `"relu(X*W + B)"`.

    `public` holds the matrices that every party may know. They are never rounded: their floats are
    the decimals that they print as.
    """
    asks = _options.asks(options)
    private = [Input(name, table, asks=asks) for name, table in inputs.items()]
    known = [Input(name, _as_decimals(table), asks=asks) for name, table in (public or {}).items()]
    for name in inputs.keys() & (public or {}).keys():
        raise BadInputError(f"two inputs are named {name}; rename one")
    # The space keeps an expression such as -A from being a flag.
    words = ["compute", f" {expression}" if expression.startswith("-") else expression]
    words += [f"{each.name}={each.file}" for each in private]
    words += [f"--public={each.name}={each.file}" for each in known]
    words += _options.flags(options, Options, private, named=True)
    return run(
        words,
        private + known,
        options,
        lambda result, report: same_kind(result, private, exact=report.exact),
    )


def _as_decimals(table: Table) -> Table:
    return table.astype(object) if hasattr(table, "astype") else table


def describe(
    table: Table,
    input: str = "A",
    *,
    dataset: str | None = None,
    source: str | Sequence[str] | None = None,
    repeats: bool = False,
    other_keys: Sequence[Labels] = (),
    **options: Unpack[ReadOptions],
) -> str:
    """Returns the section of a job file for a table or, with `dataset`, that data set's file.

    Every party will read it, levels included. A data set may have several sources. Its `join`
    identifies people, and each of `other_keys` is one more key, of a column or a list of them.
    """
    if other_keys and (dataset is None or options.get("join") is None):
        raise BadInputError("other_keys are a data set's further keys; pass dataset= and join= too")
    inputs = [Input(input if dataset is None else "table", table)]
    words = ["describe", inputs[0].file]
    words += [f"--input={input}" if dataset is None else f"--dataset={dataset}"]
    words += [] if source is None else [_options.flag("source", source)]
    words += [f"--repeats={inputs[0].file}"] if repeats else []
    rest = {keyword: value for keyword, value in options.items() if keyword != "columns"}
    words += _options.flags(rest, ReadOptions, inputs)
    for key in [other_keys] if isinstance(other_keys, str) else other_keys:
        words.append(f"--join={inputs[0].file}={_options.spell(key, inputs[0])}")
    if options.get("columns") is not None:
        words.append(f"--columns={_options.spell(options['columns'], inputs[0])}")
    return _process.run(words, _inputs.pipes(inputs)).result.decode()

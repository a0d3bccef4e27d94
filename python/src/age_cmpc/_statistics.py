"""Joint statistics of several owners' tables or data sets.

`tables` is a list with each owner's table, or a dict that also gives the owners' names.
With `cluster=` and `name=`, a table may be "@NAME".
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, TypeVar, Unpack

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from . import _columns, _fits, _inputs, _local, _options, _results
from ._errors import BadInputError
from ._explain import explainable
from ._fits import LinearFit, LogisticFit
from ._inputs import Input, Tables
from ._options import Labels, Number, StatsOptions
from ._report import Report

_Result = TypeVar("_Result")


@explainable
def covariance(
    tables: Tables,
    *,
    weights: Hashable | None = None,
    reference: Mapping[Any, Hashable] | None = None,
    **options: Unpack[StatsOptions],
) -> pd.DataFrame | NDArray[Any]:
    """Returns the covariances of all owners' columns, divided by n − 1."""
    inputs = _inputs.of_owners(tables, asks=_options.asks(options))
    words = _weights(weights, inputs) + _levels(reference, None, inputs)
    return _run(
        "covariance",
        words,
        inputs,
        options,
        lambda result, _: _local.same_kind(result, inputs, exact=False),
    )


@explainable
def correlation(
    tables: Tables,
    *,
    weights: Hashable | None = None,
    reference: Mapping[Any, Hashable] | None = None,
    **options: Unpack[StatsOptions],
) -> pd.DataFrame | NDArray[Any]:
    """Returns Pearson's correlations of all owners' columns."""
    inputs = _inputs.of_owners(tables, asks=_options.asks(options))
    words = _weights(weights, inputs) + _levels(reference, None, inputs)
    return _run(
        "correlation",
        words,
        inputs,
        options,
        lambda result, _: _local.same_kind(result, inputs, exact=False),
    )


@explainable
def regress(
    tables: Tables,
    target: Hashable,
    *,
    weights: Hashable | None = None,
    intercept: bool = True,
    ridge: Number | None = None,
    reference: Mapping[Any, Hashable] | None = None,
    event: Hashable | None = None,
    **options: Unpack[StatsOptions],
) -> LinearFit:
    """Fits the column `target` to all others by least squares, weighted by the column `weights`.

    `reference` gives, by column, the level that has no term. Otherwise that is the first.
    """
    inputs = _inputs.of_owners(tables, asks=_options.asks(options))
    words = _model(target, intercept, ridge, inputs) + _weights(weights, inputs)
    words += _levels(reference, event, inputs)
    return _run("regress", words, inputs, options, lambda result, _: _fits.linear(result, inputs))


@explainable
def logistic(
    tables: Tables,
    target: Hashable,
    *,
    intercept: bool = True,
    ridge: Number | None = None,
    iterations: int | None = None,
    reference: Mapping[Any, Hashable] | None = None,
    event: Hashable | None = None,
    **options: Unpack[StatsOptions],
) -> LogisticFit:
    """Fits the log odds of the column `target`, which holds yes and no, to all others.

    `event` is the level that counts as yes, and `reference` is as for `regress`.
    """
    inputs = _inputs.of_owners(tables, asks=_options.asks(options))
    words = _model(target, intercept, ridge, inputs) + _levels(reference, event, inputs)
    words += [] if iterations is None else [f"--iterations={iterations}"]
    return _run(
        "logistic", words, inputs, options, lambda result, _: _fits.logistic(result, inputs)
    )


@explainable
def table(tables: Tables, by: Labels = (), **options: Unpack[StatsOptions]) -> pd.DataFrame:
    """Returns the count, sums, means and deviations for each combination of the levels in `by`.

    A group with fewer than `min_count` rows has missing values only.
    """
    inputs = _inputs.of_owners(tables, asks=_options.asks(options))
    names = [_joint(label, inputs) for label in _options.listed(by, inputs)]
    words = ["--json", f"--by={','.join(names)}"] if names else ["--json"]
    return _run(
        "table",
        words,
        inputs,
        options,
        lambda result, report: _results.groups(result, inputs, exact=report.exact),
    )


def _model(
    target: Hashable, intercept: bool, ridge: Number | None, inputs: Sequence[Input]
) -> list[str]:
    words = ["--json", f"--target={_joint(target, inputs)}"]
    words += [] if intercept else ["--no-intercept"]
    return words + ([] if ridge is None else [f"--ridge={ridge}"])


def _levels(
    reference: Mapping[Any, Hashable] | None, event: Hashable | None, inputs: Sequence[Input]
) -> list[str]:
    if reference is not None and not isinstance(reference, Mapping):
        raise TypeError('reference gives a level by column, such as {"site": "north"}')
    words = [
        f"--reference={_joint(column, inputs)}={_columns.text(level)}"
        for column, level in (reference or {}).items()
    ]
    return words + ([] if event is None else [f"--event={_columns.text(event)}"])


def _weights(label: Hashable | None, inputs: Sequence[Input]) -> list[str]:
    return [] if label is None else [f"--weights={_joint(label, inputs)}"]


def _joint(label: Hashable, inputs: Sequence[Input]) -> str:
    """A column of the joint table. A number is a frame's label, or else a position from 0."""
    if isinstance(label, str):
        return label
    owners = sum(label in each.labels for each in inputs)
    if owners == 0 and isinstance(label, int | np.integer) and label >= 0:
        if any(str(label + 1) == str(other) for each in inputs for other in each.labels):
            raise BadInputError(f"no table has a column {label}; give one of their labels")
        return str(label + 1)
    return str(label)


def _run(
    kind: str,
    words: Sequence[str],
    inputs: Sequence[Input],
    options: Mapping[str, Any],
    read: Callable[[bytes, Report], _Result],
) -> _Result:
    files = [each.file for each in inputs]
    flags = _options.flags(options, StatsOptions, inputs)
    return _local.run(["stats", kind, *files, *words, *flags], inputs, options, read)

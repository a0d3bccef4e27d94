"""A source or a master of a cluster, whose workers run elsewhere."""

import functools
import json
import math
from collections.abc import Callable
from typing import Any, Generic, TypeVar, Unpack, cast

import pandas as pd

from . import (
    _fits,
    _inputs,
    _local,
    _models,
    _options,
    _process,
    _results,
    _sql,
    _statistics,
    _study,
    _wire,
)
from ._errors import BadInputError
from ._fits import LinearFit, LogisticFit
from ._inputs import FilePath, Input, Table
from ._options import FileOptions, Labels
from ._reply import Output
from ._report import Report, attach

_Function = TypeVar("_Function", bound=Callable[..., Any])


class _Asking(Generic[_Function]):
    """A function of the package as a method, with the party's own keywords filled in."""

    def __init__(self, function: _Function) -> None:
        self._function = function

    def __get__(self, party: "Party | None", owner: type | None = None) -> _Function:
        if party is None:
            return self._function
        method = functools.partial(
            self._function,
            cluster=party.cluster,
            name=party.name,
            identity=party.key,
            timeout=party.timeout,
        )
        return cast(_Function, functools.update_wrapper(method, self._function))


class Party:
    """One of the parties that a cluster file names.

    `identity`, or `key`, is its private key's file, by default `keys/NAME.key` beside the cluster
    file. `timeout` limits each call, in seconds.
    """

    multiply = _Asking(_local.multiply)
    compute = _Asking(_local.compute)
    covariance = _Asking(_statistics.covariance)
    correlation = _Asking(_statistics.correlation)
    regress = _Asking(_statistics.regress)
    logistic = _Asking(_statistics.logistic)
    table = _Asking(_statistics.table)
    query = _Asking(_sql.query)
    fit = _Asking(_models.fit)
    summary = _Asking(_study.summary)
    survival = _Asking(_study.survival)

    def __init__(
        self,
        cluster: FilePath,
        name: str,
        *,
        identity: FilePath | None = None,
        key: FilePath | None = None,
        timeout: float | None = None,
    ) -> None:
        if identity is not None and key is not None:
            raise BadInputError("identity and key both name the private key; give one of them")
        key = identity if key is None else key
        self.cluster = _inputs.absolute(cluster)
        self.name = name
        self.key = None if key is None else _inputs.absolute(key)
        self.timeout = timeout

    def __repr__(self) -> str:
        return f"Party({self.cluster!r}, {self.name!r})"

    def submit(
        self,
        job: FilePath,
        table: Table,
        *,
        input: str | None = None,
        columns: Labels | None = None,
        timeout: float | None = None,
        record: FilePath | None = None,
        **options: Unpack[FileOptions],
    ) -> str:
        """Checks a table against a job, shares it with the workers, and returns the receipt.

        The job file says which columns are keys and categories. `input` says which of the job's
        inputs this is, if the party owns several. `record` is the file that gets a line about it.
        """
        inputs = [Input("table", table)]
        words = [*self._words("submit", job, timeout), inputs[0].file]
        words += [] if input is None else [f"--input={input}"]
        words += [] if columns is None else [f"--columns={_options.spell(columns, inputs[0])}"]
        words += [] if record is None else [f"--record={_inputs.absolute(record)}"]
        words += _options.flags(options, FileOptions, inputs)
        return "\n".join(_process.run(words, _inputs.pipes(inputs)).messages)

    def publish(
        self,
        dataset: FilePath,
        table: Table,
        *,
        append: bool = False,
        timeout: float | None = None,
        record: FilePath | None = None,
        **options: Unpack[FileOptions],
    ) -> str:
        """Checks a table against a data set's file, stores it at the workers, and says what it did.

        The file is as from `describe(table, dataset=...)`, with a `[policy]` below. The table
        replaces this source's rows and their policy, or with `append` adds to them. `record` is the
        file that gets a line about it.
        """
        inputs = [Input("table", table)]
        words = [*self._words("publish", dataset, timeout), inputs[0].file]
        words += ["--append"] if append else []
        words += [] if record is None else [f"--record={_inputs.absolute(record)}"]
        words += _options.flags(options, FileOptions, inputs)
        return "\n".join(_process.run(words, _inputs.pipes(inputs)).messages)

    def collect(
        self,
        job: FilePath,
        *,
        timeout: float | None = None,
        kept: bool = False,
        keep_in: FilePath | None = None,
    ) -> pd.DataFrame | LinearFit | LogisticFit:
        """Waits for a job's inputs, and returns its result. The workers then delete the job.

        The result is also kept in the directory `keep_in`, by default `NAME.results` beside the
        key. `kept=True` returns it from there, and asks no worker.
        """
        words = self._words("collect", job, timeout)
        words += ["--kept"] if kept else []
        words += [] if keep_in is None else [f"--keep-in={_inputs.absolute(keep_in)}"]
        output = _process.run(words, {}, report=True)
        kind = output.statistic
        report = Report.of(output)
        result: pd.DataFrame | LinearFit | LogisticFit
        if kind == "regress":
            result = _fits.linear(output.result, [])
        elif kind == "logistic":
            result = _fits.logistic(output.result, [])
        elif kind == "table":
            result = _results.groups(output.result, [], exact=report.exact)
        else:
            result = _results.frame(
                _wire.decode(output.result), [], exact=report.exact and not kind
            )
        return attach(result, report)

    def discard(self, job: FilePath, *, timeout: float | None = None) -> None:
        """Has the workers delete all shares of a job."""
        _process.run(self._words("discard", job, timeout), {})

    def datasets(self, *, timeout: float | None = None) -> list[dict[str, Any]]:
        """Returns each data set's `name`, `columns`, `policy` and more."""
        return self._listed("datasets", [], timeout)

    def requests(self, *, timeout: float | None = None) -> list[dict[str, Any]]:
        """Returns the queries that await this owner, or this analyst's that have not run.

        Each has an `id`, its `analyst`, the `query`, and an `explanation` in plain words.
        """
        return self._listed("requests", [], timeout)

    def approve(self, *ids: str, timeout: float | None = None) -> str:
        """Lets some requests use this owner's rows as they are now, and says what it approved."""
        return "\n".join(self._run("approve", list(ids), timeout).messages)

    def deny(self, *ids: str, timeout: float | None = None) -> str:
        """Refuses some requests, or takes an approval back, and says what it denied."""
        return "\n".join(self._run("deny", list(ids), timeout).messages)

    def ledger(self, dataset: str, *, timeout: float | None = None) -> list[dict[str, Any]]:
        """Returns the `time`, `analyst`, `query` and `outcome` of a data set's queries.

        Its owners get all, and an analyst its own. The oldest comes first.
        """
        return self._listed("ledger", [dataset], timeout)

    def withdraw(self, dataset: str, *, timeout: float | None = None) -> str:
        """Has the workers delete this owner's rows of a data set, and says what it did."""
        return "\n".join(self._run("withdraw", [dataset], timeout).messages)

    def _listed(
        self, command: str, names: list[str], timeout: float | None
    ) -> list[dict[str, Any]]:
        return list(json.loads(self._run(command, names, timeout, "--json").result))

    def _run(self, command: str, names: list[str], timeout: float | None, *flags: str) -> Output:
        for name in names:
            if not isinstance(name, str):
                raise TypeError(f"{command} takes text, not a {type(name).__name__}")
        return _process.run([command, *flags, *self._flags(timeout), "--", *names], {})

    def _words(self, command: str, job: FilePath, timeout: float | None) -> list[str]:
        return [command, _inputs.absolute(job), *self._flags(timeout)]

    def _flags(self, timeout: float | None) -> list[str]:
        words = [f"--cluster={self.cluster}", f"--name={self.name}"]
        words += [] if self.key is None else [f"--identity={self.key}"]
        seconds = self.timeout if timeout is None else timeout
        return words + ([] if seconds is None else [f"--timeout={math.ceil(seconds)}"])

"""What a run says about its result."""

import weakref
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, TypeVar

from ._reply import Output

_Result = TypeVar("_Result")


@dataclass(frozen=True)
class Report:
    """The plan that ran, and how far its result can be trusted."""

    summary: str
    """What the command prints beside a result: the plan, and what reading decided."""
    max_error: Decimal
    """The most that rounding the inputs can have changed a cell, or one of a statistic's sums."""
    details: Mapping[str, Any] = field(repr=False)
    """The JSON of `--report`."""

    @property
    def exact(self) -> bool:
        """Whether no input was rounded."""
        return self.max_error == 0

    @property
    def sources(self) -> dict[str, int]:
        """How many sources' rows a query has used, by the name of each data set."""
        return {name: used["sources"] for name, used in self.details.get("datasets", {}).items()}

    @staticmethod
    def of(output: Output) -> "Report":
        """The report of a command that ran with `--report`."""
        return Report("\n".join(output.messages), Decimal(output.report["maxError"]), output.report)


# An array takes no attributes, and a frame's would pass on to frames that they are not true of.
_REPORTS: dict[int, Report] = {}


def attach(result: _Result, its_report: Report) -> _Result:
    """Remembers a result's report for as long as the result lives."""
    _REPORTS[id(result)] = its_report
    weakref.finalize(result, _REPORTS.pop, id(result))
    return result


def report(result: object) -> Report:
    """Returns the report of an array, a frame or a fit that this package has returned."""
    if id(result) not in _REPORTS:
        raise ValueError("only a result itself has a report, and no copy or part of it")
    return _REPORTS[id(result)]

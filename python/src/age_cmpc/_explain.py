"""Tells type checkers that `explain=True` makes a function return text."""

from collections.abc import Callable
from typing import Any, Literal, ParamSpec, Protocol, TypeVar, cast, overload

_Parameters = ParamSpec("_Parameters")
_Result_co = TypeVar("_Result_co", covariant=True)


class Explainable(Protocol[_Parameters, _Result_co]):
    """A function that can ask data sets."""

    @overload
    def __call__(self, *inputs: Any, explain: Literal[True], **options: Any) -> str: ...
    @overload
    def __call__(self, *inputs: _Parameters.args, **options: _Parameters.kwargs) -> _Result_co: ...


def explainable(
    function: Callable[_Parameters, _Result_co],
) -> Explainable[_Parameters, _Result_co]:
    """Returns the function as it is. It must get its result from `_local.run` or `_sql.run`."""
    return cast(Explainable[_Parameters, _Result_co], function)

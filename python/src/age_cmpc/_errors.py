"""The exceptions and warnings, one for each kind of failure of the command."""

from collections.abc import Sequence


class CmpcError(Exception):
    """Any failure of the product. Raised as itself only for a bug or a JVM that died."""


class BadInputError(CmpcError, ValueError):
    """Wrong usage or input, or input past a limit."""


class IncompleteError(CmpcError):
    """The job could not finish: too few workers, a time-out, or data that cannot be fitted."""


class RefusedError(CmpcError):
    """Refused for safety: an unproven plan, keys that differ, too few rows, or a policy."""


class ApprovalNeededError(RefusedError):
    """The query is filed as the request `id`, and runs once the owners `awaited` approve it."""

    def __init__(self, message: str, id: str = "", awaited: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.id = id
        self.awaited = list(awaited)


class JavaError(CmpcError):
    """Java is missing, too old, or does not start."""


class CmpcWarning(UserWarning):
    """The job ran, but its result may not mean what you think."""


class RoundingWarning(CmpcWarning):
    """Binary floats were rounded. The message bounds the error."""


BY_KIND: dict[str, type[CmpcError]] = {
    "bad input": BadInputError,
    "incomplete": IncompleteError,
    "refused": RefusedError,
    "bug": CmpcError,
}

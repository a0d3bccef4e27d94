"""What a command answers: named parts in one pipe. The other end is `Reply` in Java."""

import json
import logging
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import IO, Any

from ._errors import BY_KIND, ApprovalNeededError, CmpcError

LOG = logging.getLogger("age_cmpc")
_VERSION = b"1"


@dataclass
class Output:
    """What a command has answered."""

    result: bytes = b""
    statistic: str = ""
    """Which statistic the result is, as a job file names it. It is empty for any other result."""
    report: dict[str, Any] = field(default_factory=dict)
    messages: list[str] = field(default_factory=list)
    """What the command would have printed beside the result, warnings included."""
    warnings: list[str] = field(default_factory=list)
    error: CmpcError | None = None


def read(pipe: IO[bytes], into: Output) -> None:
    """Reads a reply, and logs each message as it comes."""
    result = []
    for name, content in _parts(pipe):
        match name:
            case b"version" if content == _VERSION:
                pass
            case b"result":
                result.append(content)
            case b"statistic":
                into.statistic = content.decode()
            case b"report":
                into.report = json.loads(content, parse_float=Decimal)
            case b"message":
                into.messages.append(content.decode())
                LOG.info("%s", into.messages[-1])
            case b"warning":
                into.warnings.append(content.decode())
            case b"error":
                into.error = _error(json.loads(content))
                LOG.info("cmpc: %s", into.error)
            case _:
                raise CmpcError("the jars are of another version; install age-cmpc again")
    into.result = b"".join(result)


def _error(error: dict[str, Any]) -> CmpcError:
    if error["kind"] == "filed":
        return ApprovalNeededError(error["message"], error["id"], error["awaited"])
    return BY_KIND[error["kind"]](error["message"])


def _parts(pipe: IO[bytes]) -> Iterator[tuple[bytes, bytes]]:
    """The whole parts. A JVM that dies inside one says so by its exit status."""
    while (name := _counted(pipe)) is not None and (content := _counted(pipe)) is not None:
        yield name, content


def _counted(pipe: IO[bytes]) -> bytes | None:
    head = pipe.read(4)
    length = int.from_bytes(head, "big")
    content = pipe.read(length)
    return content if len(head) == 4 and len(content) == length else None

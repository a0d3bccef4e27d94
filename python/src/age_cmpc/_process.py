"""Runs one command in a JVM of its own. Tables and results pass through pipes only."""

import contextlib
import json
import logging
import os
import re
import subprocess
import sys
import tempfile
import threading
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from types import FrameType
from typing import IO, Any

from . import _launcher
from ._errors import BY_EXIT_CODE, CmpcError, CmpcWarning

_LOG = logging.getLogger("age_cmpc")
_PREFIX = "cmpc: "
_WARNING = re.compile(r"cmpc: (?:warning: |(?=these workers may keep))(.*)", re.DOTALL)
_GRACE_SECONDS = 3


@dataclass(frozen=True)
class Output:
    """What a command wrote."""

    result: bytes
    report: dict[str, Any]
    messages: list[str]


def run(
    arguments: Sequence[str], tables: Mapping[str, Iterable[bytes]], *, report: bool = False
) -> Output:
    """Runs a command in which each table's name stands for a pipe with its bytes."""
    command = [*_launcher.command(), *arguments]
    result: list[bytes] = []
    document: list[bytes] = []
    messages: list[str] = []
    with tempfile.TemporaryDirectory(prefix="age-cmpc-") as links:
        with contextlib.ExitStack() as child_ends:
            pipes = _Pipes(child_ends)
            for name, chunks in tables.items():
                # The link makes messages call the table by its name.
                Path(links, name).symlink_to(pipes.feeding(chunks))
            if report:
                command.append(f"--report={pipes.filling(document)}")
            process = subprocess.Popen(
                command,
                cwd=links,
                env=_environment(),
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                pass_fds=pipes.child_ends,
            )
        try:
            assert process.stdout is not None and process.stderr is not None
            pipes.add(_drain, process.stdout, result)
            pipes.add(_listen, process.stderr, messages)
            pipes.pump()
            process.wait()
        finally:
            _stop(process)
    for message in messages:
        if warning := _WARNING.fullmatch(message):
            warn(CmpcWarning(warning[1]))
    if process.returncode != 0:
        raise _failure(process.returncode, messages)
    return Output(
        result[0], json.loads(document[0], parse_float=Decimal) if report else {}, messages
    )


def warn(warning: CmpcWarning) -> None:
    """Warns at the line that called the package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)


class _Pipes:
    """A thread for each pipe, since the JVM chooses the order in which it uses them."""

    def __init__(self, closer: contextlib.ExitStack) -> None:
        self.child_ends: list[int] = []
        self._closer = closer
        self._threads: list[threading.Thread] = []
        self._failures: list[Exception] = []

    def feeding(self, chunks: Iterable[bytes]) -> str:
        theirs, ours = os.pipe()
        self.add(_feed, open(ours, "wb"), chunks)  # noqa: SIM115
        return self._give(theirs)

    def filling(self, into: list[bytes]) -> str:
        ours, theirs = os.pipe()
        self.add(_drain, open(ours, "rb"), into)  # noqa: SIM115
        return self._give(theirs)

    def _give(self, descriptor: int) -> str:
        self._closer.callback(os.close, descriptor)
        self.child_ends.append(descriptor)
        return f"/dev/fd/{descriptor}"

    def add(self, task: Callable[[IO[bytes], Any], None], pipe: IO[bytes], data: object) -> None:
        def serve() -> None:
            try:
                with pipe:
                    task(pipe, data)
            except BrokenPipeError:
                pass  # The command has stopped reading, and says why itself.
            except Exception as failure:
                self._failures.append(failure)

        self._threads.append(threading.Thread(target=serve, daemon=True))

    def pump(self) -> None:
        """Returns when every pipe has ended."""
        for thread in self._threads:
            thread.start()
        for thread in self._threads:
            thread.join()
        if self._failures:
            raise self._failures[0]


def _feed(pipe: IO[bytes], chunks: Iterable[bytes]) -> None:
    pipe.writelines(chunks)


def _drain(pipe: IO[bytes], into: list[bytes]) -> None:
    into.append(pipe.read())


def _listen(pipe: IO[bytes], messages: list[str]) -> None:
    for raw in pipe:
        line = raw.decode(errors="replace").rstrip()
        _LOG.info("%s", line)
        if line[:1].isspace() and messages:
            messages[-1] += "\n" + line
        elif line:
            messages.append(line)


def _environment() -> dict[str, str]:
    ours = "-Dagecmpc.python=true -Dfile.encoding=UTF-8 -Dstderr.encoding=UTF-8"
    environment = {**os.environ, "JAVA_OPTS": f"{os.environ.get('JAVA_OPTS', '')} {ours}"}
    # The command runs in another directory.
    for name in ("JAVA_HOME", "CMPC_CACHE"):
        if environment.get(name):
            environment[name] = os.path.abspath(environment[name])
    return environment


def _stop(process: subprocess.Popen[bytes]) -> None:
    """Ends a JVM that still runs, even if a second Ctrl-C cuts its time short."""
    try:
        process.terminate()
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.wait(_GRACE_SECONDS)
    finally:
        process.kill()
        process.wait()


def _failure(code: int, messages: list[str]) -> CmpcError:
    told = [at for at, message in enumerate(messages) if message.startswith(_PREFIX)]
    if code not in BY_EXIT_CODE or not told:
        return CmpcError("\n".join([f"the JVM ended with status {code}", *messages]))
    lines = [line for line in messages[told[-1] :] if not line.startswith("See 'cmpc")]
    failure = BY_EXIT_CODE[code]("\n".join(lines).removeprefix(_PREFIX))
    if re.search(r"(?<!\w)--[a-z]", str(failure)):
        failure.add_note("In Python a flag is a keyword: --min-count 3 is min_count=3.")
    return failure

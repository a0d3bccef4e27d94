"""Runs one command in a JVM of its own. Tables and results pass through pipes only."""

import contextlib
import os
import re
import subprocess
import sys
import tempfile
import threading
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from types import FrameType
from typing import IO, Any

from . import _launcher, _reply
from ._errors import CmpcError, CmpcWarning
from ._reply import Output

_GRACE_SECONDS = 3


def run(
    arguments: Sequence[str], tables: Mapping[str, Iterable[bytes]], *, report: bool = False
) -> Output:
    """Runs a command in which each table's name stands for a pipe with its bytes."""
    command = [*_launcher.command(), *arguments, *(["--report=-"] if report else [])]
    output = Output()
    jvm_lines: list[str] = []
    with tempfile.TemporaryDirectory(prefix="age-cmpc-") as links:
        with contextlib.ExitStack() as child_ends:
            pipes = _Pipes(child_ends)
            for name, chunks in tables.items():
                # The link makes messages call the table by its name.
                Path(links, name).symlink_to(pipes.feeding(chunks))
            process = subprocess.Popen(
                command,
                cwd=links,
                env=_environment(pipes.replying(output)),
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                pass_fds=pipes.child_ends,
            )
        try:
            assert process.stdout is not None
            pipes.add(_listen, process.stdout, jvm_lines)
            pipes.pump()
            process.wait()
        finally:
            _stop(process)
    for text in output.warnings:
        warn(CmpcWarning(text))
    if output.error is not None:
        if re.search(r"(?<!\w)--[a-z]", str(output.error)):
            output.error.add_note("In Python a flag is a keyword: --min-count 3 is min_count=3.")
        raise output.error
    if process.returncode != 0:
        ended = f"the JVM ended with status {process.returncode}"
        raise CmpcError("\n".join([ended, *output.messages, *jvm_lines]))
    return output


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

    def replying(self, into: Output) -> str:
        ours, theirs = os.pipe()
        self.add(_reply.read, open(ours, "rb"), into)  # noqa: SIM115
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


def _listen(pipe: IO[bytes], lines: list[str]) -> None:
    """Keeps what the JVM itself prints, such as why it cannot start. It is no part of the reply."""
    for raw in pipe:
        lines.append(raw.decode(errors="replace").rstrip())
        _reply.LOG.info("%s", lines[-1])


def _environment(reply: str) -> dict[str, str]:
    ours = f"-Dagecmpc.python.reply={reply} -Dfile.encoding=UTF-8 -Dstderr.encoding=UTF-8"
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

"""A peer's parties, as real processes that do one task for each line that they are sent."""

import json
import os
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path
from queue import Empty, Queue
from typing import Any

from .meters import Sample, free_ports, loopback_bytes, processor_seconds
from .peers import MARK
from .settings import Failure, Settings


class Unfinished(Exception):
    """The peer used up its time."""


class Parties:
    """The clock starts with the processes, and again at each `restart`."""

    def __init__(self, settings: Settings, module: str, count: int, *words: str | Path) -> None:
        self.limit = settings.limit
        self.directory = Path(tempfile.mkdtemp(dir=settings.scratch))
        self.answers: Queue[dict[str, Any]] = Queue()
        self.processes: list[subprocess.Popen[bytes]] = []
        ports = ",".join(map(str, free_ports(count)))
        # SPU's matrix threads spin on each other, and are many times slower if they must share a core.
        threads = {"OMP_THREAD_LIMIT": str(max(1, (os.cpu_count() or 1) // count))}
        self.restart()
        for rank in range(count):
            with (self.directory / f"{rank}.log").open("wb") as log:
                self.processes.append(
                    subprocess.Popen(
                        [sys.executable, "-m", f"{__package__}.peers.{module}", str(rank), ports, *words],
                        cwd=self.directory,
                        env=os.environ | threads,
                        stdin=subprocess.PIPE,
                        stdout=log if rank else subprocess.PIPE,
                        stderr=log,
                        bufsize=0,
                    )
                )
        threading.Thread(target=self.listen, daemon=True).start()

    def __enter__(self) -> "Parties":
        return self

    def __exit__(self, *_: object) -> None:
        for process in self.processes:
            process.kill()
        for process in self.processes:
            process.wait()

    def restart(self) -> None:
        self.used = [processor_seconds(process.pid) for process in self.processes]
        self.sent, self.start = loopback_bytes(), time.perf_counter()

    def listen(self) -> None:
        for line in self.processes[0].stdout or ():
            _, mark, answer = line.decode(errors="replace").partition(MARK)
            if mark:
                self.answers.put(json.loads(answer))

    def ask(self, line: str = "") -> tuple[Sample, dict[str, Any]]:
        """Has all parties do the task once. The sample counts from the start of the clock."""
        for process in self.processes:
            assert process.stdin
            process.stdin.write(f"{line}\n".encode())
        answer = self.answer()
        seconds, before = time.perf_counter() - self.start, dict(enumerate(self.used))
        used = {f"p{i}": processor_seconds(p.pid) - before.get(i, 0) for i, p in enumerate(self.processes)}
        return Sample(seconds, loopback_bytes() - self.sent, used), answer

    def answer(self) -> dict[str, Any]:
        while time.perf_counter() < self.start + self.limit:
            try:
                return self.answers.get(timeout=0.2)
            except Empty:
                for rank, process in enumerate(self.processes):
                    if process.poll() is not None:
                        log = (self.directory / f"{rank}.log").read_text(errors="replace")[-2000:]
                        raise Failure(f"party {rank} exited with {process.returncode}:\n{log}") from None
        raise Unfinished(f"did not finish in {self.limit:g} s")

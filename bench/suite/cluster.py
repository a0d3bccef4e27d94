"""A cluster of real processes on loopback."""

import os
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from types import TracebackType

from measure import CMPC, WORK, Word, execute, timed


def free_ports(count: int) -> int:
    """The first of some consecutive loopback ports that can be bound, below the ephemeral range."""
    first = port = 21000
    while port < first + count:
        with socket.socket() as probe:
            try:
                probe.bind(("127.0.0.1", port))
            except OSError:
                first = port + 1
        port += 1
    return first


class Cluster:
    """Workers w1..wN, the sources a and b, and the master. Leaving the block stops the workers."""

    def __init__(self, workers: int, java_options: str = "") -> None:
        self.directory = Path(tempfile.mkdtemp(dir=WORK)) / "cluster"
        self.file = self.directory / "cluster.toml"
        self.workers = workers
        self.java_options = java_options
        self.servers: list[subprocess.Popen[bytes]] = []
        self.jobs = 0
        execute(
            CMPC, "cluster", "init", self.directory, "--workers", workers, "--sources", "a,b",
            "--base-port", free_ports(workers),
        )
        # Scores of workers share these cores, and must not take each other for frozen.
        self.file.write_text("patience = 120\n" + self.file.read_text())

    def __enter__(self) -> "Cluster":
        return self

    def __exit__(
        self, kind: type[BaseException] | None, value: BaseException | None, trace: TracebackType | None
    ) -> None:
        for server in self.servers:
            server.terminate()
        for server in self.servers:
            server.wait()

    def spawn(self, *words: Word, java_options: str = "") -> subprocess.Popen[bytes]:
        with open(self.directory / "log", "ab") as log:
            return subprocess.Popen(
                [str(word) for word in words],
                env=os.environ | {"JAVA_OPTS": f"{self.java_options} {java_options}"},
                stdout=log,
                stderr=log,
            )

    def command(self, name: str, *words: Word, java_options: str = "") -> subprocess.Popen[bytes]:
        return self.spawn(CMPC, *words, "--cluster", self.file, "--name", name, java_options=java_options)

    def start_worker(self, number: int, java_options: str = "") -> subprocess.Popen[bytes]:
        data = self.directory / f"data{number}"
        self.servers.append(self.command(f"w{number}", "worker", "--data-dir", data, java_options=java_options))
        return self.servers[-1]

    def start(self) -> None:
        for number in range(1, self.workers + 1):
            self.start_worker(number)
        self.wait_until_up()

    def wait_until_up(self) -> None:
        for _ in range(30):
            if self.command("master", "cluster", "status").wait() == 0:
                return
            time.sleep(1)
        self.fail()

    def multiply(self, a: Path, b: Path, y: Path, shape: tuple[int, int], plan: str, early: bool = False) -> float:
        """The seconds from both submits' start to collect's end. It starts after them, unless early."""
        self.jobs += 1
        job = self.directory / "job.toml"
        inputs = "".join(
            f'[inputs.{name.upper()}]\nsource = "{name}"\nrows = {shape[0]}\ncolumns = {shape[1]}\n'
            "bound = 32768\ndecimals = 0\n"
            for name in "ab"
        )
        job.write_text(f'name = "bench-{self.jobs}"\ncompute = "A\'*B"\n{plan}\n{inputs}')

        def parties() -> None:
            clients = [self.command("a", "submit", job, a), self.command("b", "submit", job, b)]
            if not early:
                for source in clients:
                    source.wait()
            clients.append(self.command("master", "collect", job, "-o", y))
            if any([client.wait() for client in clients]):
                self.fail()

        return timed(parties)

    def fail(self) -> None:
        sys.exit((self.directory / "log").read_text()[-2000:])

"""Workers, two sources and a master of one build, as real processes on loopback."""

import os
import socket
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from .jobs import Job
from .meters import Sample, free_ports, loopback_bytes, processor_seconds
from .settings import Build, Failure, Settings

Watcher = Callable[[str], None]
"""Is called every few milliseconds while a job runs, with "submit" or "collect"."""

LONGEST_COMMAND = 900


class Cluster:
    def __init__(
        self,
        settings: Settings,
        build: Build,
        spares: int = 0,
        heap: str = "",
        workers: int = 3,
        sources: str = "a,b",
    ) -> None:
        self.build = build
        self.spares = spares
        self.directory = Path(tempfile.mkdtemp(dir=settings.scratch)) / "cluster"
        self.ports = {f"w{i + 1}": port for i, port in enumerate(free_ports(workers + spares))}
        self.options = f"{os.environ.get('JAVA_OPTS', '')} {f'-Xmx{heap}' if heap else ''}"
        self.processes: dict[str, subprocess.Popen[bytes]] = {}
        self.jobs = 0
        flags = f"--workers {len(self.ports)} --sources {sources} --base-port {self.ports['w1']}".split()
        subprocess.run(
            [build.command, "cluster", "init", self.directory, *flags], check=True, capture_output=True
        )
        text = f"patience = {settings.patience}\n{(self.directory / 'cluster.toml').read_text()}"
        for party in [*self.ports, *sources.split(","), "master"]:
            self.file(party).write_text(text)

    def file(self, party: str) -> Path:
        """A party's own copy of the cluster file."""
        return self.directory / f"{party}.toml"

    @contextmanager
    def running(self) -> Iterator["Cluster"]:
        try:
            self.start()
            yield self
        finally:
            for party in list(self.processes):
                self.kill(party)

    def start(self) -> None:
        """Starts the workers that do not run, and waits until all listen."""
        for worker in self.ports.keys() - self.processes.keys():
            self.spawn(worker, "worker", "--data-dir", self.directory / worker)
        deadline = time.monotonic() + 120
        for worker, port in self.ports.items():
            while not listens(port):
                if self.processes[worker].poll() is not None or time.monotonic() > deadline:
                    raise self.failure(worker, "did not start")
                time.sleep(0.02)

    def kill(self, party: str) -> None:
        process = self.processes.pop(party)
        process.kill()
        process.wait()

    def worker_seconds(self) -> dict[str, float]:
        return {w: processor_seconds(self.processes[w].pid) for w in self.ports if w in self.processes}

    def settle(self) -> None:
        """Waits for what a job leaves to the background, so that it slows no later sample."""
        for _ in range(100):
            before = sum(self.worker_seconds().values())
            time.sleep(0.1)
            if sum(self.worker_seconds().values()) - before < 0.015:
                break
        os.sync()

    def run(self, job: Job, watcher: Watcher = lambda _: None) -> Sample:
        """Measures from the start of both submits to the end of collect, and then checks the result."""
        self.jobs += 1
        file, output = self.directory / "job.toml", self.directory / job.output
        file.write_text(job.text(f"bench-{self.jobs}", self.spares))
        output.unlink(missing_ok=True)
        before, sent, start = self.worker_seconds(), loopback_bytes(), time.perf_counter()
        for source, table in zip("ab", job.files, strict=True):
            self.command(source, "submit", file, table)
        processor = {source: self.finish(source, lambda: watcher("submit")) for source in "ab"}
        self.command("master", "collect", file, "-o", output, *job.flags)
        processor["master"] = self.finish("master", lambda: watcher("collect"))
        seconds, sent = time.perf_counter() - start, loopback_bytes() - sent
        self.settle()
        processor |= {worker: now - before[worker] for worker, now in self.worker_seconds().items()}
        job.check(output)
        return Sample(seconds, sent, processor)

    def command(self, party: str, *words: str | Path) -> None:
        """Starts a client's command, for `finish` to wait for."""
        self.spawn(party, *words)

    def launcher(self, party: str) -> list[str | Path]:
        return [self.build.command]

    def spawn(self, party: str, *words: str | Path, piped: bool = False) -> None:
        with (self.directory / f"{party}.log").open("ab") as log:
            self.processes[party] = subprocess.Popen(
                [*self.launcher(party), *words, "--cluster", self.file(party), "--name", party],
                env=os.environ | {"JAVA_OPTS": self.options},
                stdin=subprocess.PIPE if piped else subprocess.DEVNULL,
                stdout=subprocess.PIPE if piped else log,
                stderr=log,
                bufsize=0,
            )

    def finish(self, party: str, meanwhile: Callable[[], None]) -> float:
        """Waits for a client, and returns its processor seconds."""
        process, deadline = self.processes[party], time.monotonic() + LONGEST_COMMAND
        while not os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOHANG | os.WNOWAIT):
            if time.monotonic() > deadline:
                raise self.failure(party, f"did not finish in {LONGEST_COMMAND} s")
            meanwhile()
            time.sleep(0.005)
        seconds = processor_seconds(process.pid)
        if self.processes.pop(party).wait():
            raise self.failure(party, f"exited with {process.returncode}")
        return seconds

    def failure(self, party: str, what: str) -> Failure:
        log = self.directory / f"{party}.log"
        return Failure(f"{party} of {self.build.label} {what}; {log} ends:\n{log.read_text()[-1500:]}")


def listens(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0

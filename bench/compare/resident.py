"""A cluster whose sources and master also stay up between jobs."""

import select
import subprocess
import time
from collections.abc import Callable
from pathlib import Path

from .cluster import LONGEST_COMMAND, Cluster
from .meters import processor_seconds
from .settings import Build, Settings, jdk_tool

CLIENT = Path(__file__).parent.parent / "src/main/java/org/agecmpc/bench/ResidentClient.java"


class ResidentCluster(Cluster):
    def __init__(self, settings: Settings, build: Build, workers: int = 3) -> None:
        super().__init__(settings, build, workers=workers)
        self.used: dict[str, float] = {}

    def command(self, party: str, *words: str | Path) -> None:
        if party not in self.processes:
            self.processes[party] = self.client(party)
        process = self.processes[party]
        self.used[party] = processor_seconds(process.pid)
        line = "\t".join(map(str, [*words, "--cluster", self.file(party), "--name", party]))
        assert process.stdin
        process.stdin.write(f"{line}\n".encode())

    def client(self, party: str) -> subprocess.Popen[bytes]:
        java = jdk_tool("java")
        jar = self.build.root / "cli/target/cmpc.jar"
        with (self.directory / f"{party}.log").open("ab") as log:
            return subprocess.Popen(
                [java, *self.options.split(), "--add-modules=jdk.incubator.vector", "-cp", jar, CLIENT],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
                bufsize=0,
            )

    def finish(self, party: str, meanwhile: Callable[[], None]) -> float:
        process, deadline = self.processes[party], time.monotonic() + LONGEST_COMMAND
        assert process.stdout
        while not select.select([process.stdout], [], [], 0.005)[0]:
            if time.monotonic() > deadline:
                raise self.failure(party, f"did not finish in {LONGEST_COMMAND} s")
            meanwhile()
        if process.stdout.readline().strip() != b"0":
            raise self.failure(party, "failed")
        return processor_seconds(process.pid) - self.used[party]

"""Real processes on loopback. Each reaches the workers through relays of its own."""

import asyncio
import os
import socket
from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from random import SystemRandom

from .jobs import WORKERS

LOOPBACK = "127.0.0.1"
SMALL_JVM = "-Xmx192m -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -Dagecmpc.kernel=scalar"


class BrokenPromiseError(Exception):
    """cmpc hung, crashed, or gave a wrong result."""


@dataclass(eq=False)
class Party:
    """One worker, or one source or master of one job."""

    name: str
    home: Path
    process: asyncio.subprocess.Process | None = None
    killed: bool = False
    dialled: bool = False
    carried: int = 0
    """The bytes that its own relays have passed."""
    cuts: list[str] = field(default_factory=list)
    """Each is "silence", which holds bytes back, or "reset", which ends connections."""
    connections: set[asyncio.StreamWriter] = field(default_factory=set)
    log_start: int = 0

    def runs(self) -> bool:
        return self.process is not None and self.process.returncode is None

    def signal(self, number: int) -> None:
        if self.process is not None and self.runs():
            with suppress(ProcessLookupError):
                self.process.send_signal(number)

    def log(self) -> str:
        """What its latest process has printed."""
        return (self.home / "log").read_bytes()[self.log_start :].decode(errors="replace")


async def until(condition: Callable[[], bool]) -> None:
    while not condition():
        await asyncio.sleep(0.01)


def free_ports(count: int) -> int:
    """The first of some ports in a row, below those that the system hands out to relays."""
    while True:
        base = SystemRandom().randrange(30_000, 32_700)
        with suppress(OSError):
            for port in range(base, base + count):
                socket.create_server((LOOPBACK, port)).close()
            return base


class Cluster:
    def __init__(self, cmpc: str, directory: Path, patience: int) -> None:
        self.cmpc, self.directory, self.patience = cmpc, directory, patience
        self.base_port = free_ports(WORKERS)
        self.workers = [Party(f"w{n}", directory / f"w{n}") for n in range(1, WORKERS + 1)]
        self.started: list[asyncio.subprocess.Process] = []
        self.starting = asyncio.Lock()

    async def run(self, party: Party, words: Sequence[object]) -> asyncio.subprocess.Process:
        env = {key: value for key, value in os.environ.items() if "proxy" not in key.lower()}
        env["JAVA_OPTS"] = os.environ.get("JAVA_OPTS", SMALL_JVM)
        party.home.mkdir(parents=True, exist_ok=True)
        with (party.home / "log").open("ab") as log:
            party.log_start, party.carried = log.tell(), 0
            party.killed = party.dialled = False
            party.process = await asyncio.create_subprocess_exec(
                self.cmpc,
                *map(str, words),
                stdin=asyncio.subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                env=env,
            )
        self.started.append(party.process)
        return party.process

    async def run_as(self, party: Party, *words: object) -> asyncio.subprocess.Process:
        key = self.directory / "keys" / f"{party.name}.key"
        identity = ["--cluster", party.home / "cluster.toml", "--name", party.name, "--key", key]
        return await self.run(party, [*words, *identity])

    async def create(self) -> None:
        setup = Party("setup", self.directory / "setup")
        flags = ["--workers", WORKERS, "--sources", "a,b,c", "--base-port", self.base_port]
        process = await self.run(setup, ["cluster", "init", self.directory, *flags])
        if await process.wait() != 0:
            raise BrokenPromiseError("cluster init failed: " + setup.log())

    async def revive(self) -> None:
        """Starts the workers that were killed, and waits until all listen."""
        for worker in self.workers:
            await self.start(worker)
        for worker in self.workers:
            await self.await_listening(worker)

    async def start(self, worker: Party) -> None:
        async with self.starting:
            if worker.process is None or worker.killed:
                if worker.process is not None:
                    await worker.process.wait()
                await self.run_as(worker, "worker", "--data-dir", worker.home / "data")

    async def await_listening(self, worker: Party) -> None:
        with suppress(TimeoutError):
            ready = until(lambda: "listening on" in worker.log() or not worker.runs())
            await asyncio.wait_for(ready, 300)
        if not worker.runs() or "listening on" not in worker.log():
            raise BrokenPromiseError(f"{worker.name} does not serve: {worker.log()[-2000:]}")

    @asynccontextmanager
    async def relays(self, party: Party) -> AsyncIterator[None]:
        """Writes a party's copy of the cluster file, with a relay for each worker but itself."""
        text = (self.directory / "cluster.toml").read_text()
        servers = []
        for port, worker in enumerate(self.workers, self.base_port):
            if worker is not party:
                servers.append(await asyncio.start_server(Relay(party, worker, port), LOOPBACK, 0))
                relayed = servers[-1].sockets[0].getsockname()[1]
                text = text.replace(f'"{LOOPBACK}:{port}"', f'"{LOOPBACK}:{relayed}"')
        party.home.mkdir(parents=True, exist_ok=True)
        (party.home / "cluster.toml").write_text(f"patience = {self.patience}\n{text}")
        try:
            yield
        finally:
            for server in servers:
                server.close()

    async def stop(self) -> None:
        for process in self.started:
            if process.returncode is None:
                with suppress(ProcessLookupError):
                    process.kill()
                await process.wait()


@dataclass
class Relay:
    """Carries one party's connections to one worker, while neither is cut off."""

    caller: Party
    worker: Party
    port: int

    async def __call__(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        ends = (self.caller, self.worker)
        self.caller.dialled = True
        for end in ends:
            end.connections.add(writer)
        # A stream server logs a handler that ends by cancellation, as all do at the very end.
        with suppress(OSError, asyncio.CancelledError):
            if not any("reset" in end.cuts for end in ends):
                answers, onward = await asyncio.open_connection(LOOPBACK, self.port)
                await asyncio.gather(self.pump(reader, onward), self.pump(answers, writer))
        writer.close()
        for end in ends:
            end.connections.discard(writer)

    async def pump(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        try:
            with suppress(OSError):
                while True:
                    chunk = await reader.read(1 << 14)
                    await until(lambda: "silence" not in self.caller.cuts + self.worker.cuts)
                    if not chunk:
                        break
                    self.caller.carried += len(chunk)
                    writer.write(chunk)
                    await writer.drain()
        finally:
            writer.close()

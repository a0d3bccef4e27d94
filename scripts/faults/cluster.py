"""Real processes on loopback. Each reaches the workers through relays of its own."""

import asyncio
import os
import re
import shutil
import signal
import socket
from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from random import SystemRandom

LOOPBACK = "127.0.0.1"
START_SECONDS = 300
"""What a process may take to start. A command's own time-out does not count that either."""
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
    withholds: Callable[["Party"], bool] | None = None
    """Whether what it now sends to a worker is lost."""

    def runs(self) -> bool:
        return self.process is not None and self.process.returncode is None

    def listens(self) -> bool:
        return self.runs() and "listening on" in self.log()

    def signal(self, number: int) -> None:
        if self.process is not None and self.runs():
            with suppress(ProcessLookupError):
                self.process.send_signal(number)

    def output(self) -> str:
        return (self.home / "out").read_text()

    def log(self) -> str:
        """What its latest process has printed to standard error."""
        return (self.home / "log").read_bytes()[self.log_start :].decode(errors="replace")


async def until(condition: Callable[[], bool], pause: float = 0.05) -> None:
    while not condition():
        await asyncio.sleep(pause)


class Site:
    """What all clusters share: the command, the ports, and keys, which take long to make."""

    def __init__(self, cmpc: str, directory: Path, patience: int) -> None:
        self.cmpc, self.directory, self.patience = cmpc, directory, patience
        self.ports: set[int] = set()
        self.making = asyncio.Lock()

    def reserve_port(self) -> int:
        """A free one, below those that the system hands out to relays."""
        while True:
            port = SystemRandom().randrange(30_000, 32_700)
            with suppress(OSError):
                if port not in self.ports:
                    socket.create_server((LOOPBACK, port)).close()
                    self.ports.add(port)
                    return port

    async def template(self, cluster: "Cluster") -> Path:
        """The directory of `cluster init` for as many workers."""
        count = len(cluster.workers)
        directory = self.directory / f"cluster-of-{count}"
        async with self.making:
            if not directory.exists():
                setup = Party("setup", cluster.directory / "setup")
                words = ["cluster", "init", directory, "--workers", count, "--sources", "a,b,c"]
                if await (await cluster.run(setup, words)).wait() != 0:
                    raise BrokenPromiseError("cluster init failed: " + setup.log())
        return directory


class Cluster:
    """The workers of one job, which meet no other job's faults."""

    def __init__(self, site: Site, directory: Path, workers: int) -> None:
        self.site, self.directory, self.patience = site, directory, site.patience
        self.workers = [Party(f"w{n}", directory / f"w{n}") for n in range(1, workers + 1)]
        self.ports = [site.reserve_port() for _ in self.workers]
        self.started: list[asyncio.subprocess.Process] = []
        self.starting = asyncio.Lock()
        self.text = ""

    async def run(self, party: Party, words: Sequence[object]) -> asyncio.subprocess.Process:
        env = {key: value for key, value in os.environ.items() if "proxy" not in key.lower()}
        env["JAVA_OPTS"] = os.environ.get("JAVA_OPTS", SMALL_JVM)
        party.home.mkdir(parents=True, exist_ok=True)
        with (party.home / "log").open("ab") as log, (party.home / "out").open("wb") as out:
            party.log_start, party.carried = log.tell(), 0
            party.killed = party.dialled = False
            party.process = await asyncio.create_subprocess_exec(
                self.site.cmpc,
                *map(str, words),
                stdin=asyncio.subprocess.DEVNULL,
                stdout=out,
                stderr=log,
                env=env,
            )
        self.started.append(party.process)
        return party.process

    async def run_as(self, party: Party, *words: object) -> asyncio.subprocess.Process:
        key = self.directory / "keys" / f"{party.name}.key"
        identity = ["--cluster", party.home / "cluster.toml", "--name", party.name]
        return await self.run(party, [*words, *identity, "--identity", key])

    async def create(self) -> None:
        template = await self.site.template(self)
        shutil.copytree(template / "keys", self.directory / "keys")
        ports = iter(self.ports)
        text = (template / "cluster.toml").read_text()
        self.text = re.sub(rf'"{LOOPBACK}:\d+"', lambda _: f'"{LOOPBACK}:{next(ports)}"', text)

    async def revive(self, but: Party | None = None) -> None:
        """Starts the workers that were killed, and waits until all listen."""
        workers = [worker for worker in self.workers if worker is not but]
        for worker in workers:
            await self.start(worker)
        for worker in workers:
            await self.await_listening(worker)

    async def start(self, worker: Party) -> None:
        async with self.starting:
            if worker.process is None or worker.killed:
                if worker.process is not None:
                    await worker.process.wait()
                await self.serve(worker)

    async def serve(self, worker: Party, *flags: object) -> asyncio.subprocess.Process:
        return await self.run_as(worker, "worker", "--data-dir", worker.home / "data", *flags)

    async def kill(self, party: Party) -> None:
        party.killed = True
        party.signal(signal.SIGKILL)
        if party.process is not None:
            await party.process.wait()

    async def await_listening(self, worker: Party) -> None:
        with suppress(TimeoutError):
            ready = until(lambda: worker.listens() or not worker.runs())
            await asyncio.wait_for(ready, START_SECONDS)
        if not worker.listens():
            raise BrokenPromiseError(f"{worker.name} does not serve: {worker.log()[-2000:]}")

    @asynccontextmanager
    async def relays(self, party: Party) -> AsyncIterator[None]:
        """Writes a party's copy of the cluster file, with a relay for each worker but itself."""
        text = self.text
        servers = []
        for port, worker in zip(self.ports, self.workers, strict=True):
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
        self.site.ports -= set(self.ports)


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
                await asyncio.gather(
                    self.pump(reader, onward, asks=True), self.pump(answers, writer, asks=False)
                )
        writer.close()
        for end in ends:
            end.connections.discard(writer)

    async def pump(
        self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter, *, asks: bool
    ) -> None:
        lost = False
        try:
            with suppress(OSError):
                while True:
                    chunk = await reader.read(1 << 14)
                    await until(lambda: "silence" not in self.caller.cuts + self.worker.cuts)
                    if not chunk:
                        break
                    withholds = self.caller.withholds
                    lost = lost or (asks and withholds is not None and withholds(self.worker))
                    if lost:
                        continue
                    self.caller.carried += len(chunk)
                    writer.write(chunk)
                    await writer.drain()
        finally:
            writer.close()

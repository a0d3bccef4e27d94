"""One job: first under faults, and then, if it did not finish, once more in calm."""

import asyncio
import signal
from collections import Counter
from collections.abc import Awaitable, Sequence
from contextlib import AsyncExitStack
from dataclasses import dataclass
from random import Random

from .cluster import BrokenPromiseError, Cluster, Party, until
from .jobs import KINDS, csv

KILLED = -signal.SIGKILL
START_SECONDS = 300
"""What a command may take to reach a relay. Its own time-out does not count that either."""
GRACE_SECONDS = 60
"""What it may then take beyond its time-out, frozen or starved, before it has hung."""


@dataclass(frozen=True)
class Fault:
    action: str
    victim: Party
    uploader: Party | None
    """The fault comes during this source's upload, or else during the first round."""
    progress: float
    seconds: float | None
    """None for a worker that stays away until the job has ended."""


async def together(steps: Sequence[Awaitable[None]]) -> None:
    """Lets all end before it raises, so that none runs on into the next job."""
    for ending in await asyncio.gather(*steps, return_exceptions=True):
        if isinstance(ending, Exception):
            raise ending


class Trial:
    def __init__(self, cluster: Cluster, seed: int, number: int, timeout: int) -> None:
        random = Random(f"{seed}/{number}")
        self.cluster, self.timeout, self.name = cluster, timeout, f"job-{number}"
        self.kind = list(KINDS)[number % len(KINDS)]
        self.job = KINDS[self.kind](random)
        self.home = cluster.directory / self.name
        self.sources = [Party(n.lower(), self.home / n.lower()) for n in self.job.tables]
        self.master = Party("master", self.home / "master")
        self.faults = [self.draw(random) for _ in range(random.randint(1, 3))]
        self.master_waits = random.random() < 0.3
        self.result = self.home / ("result.json" if self.job.prints_json() else "result.csv")
        self.submitted: set[Party] = set()
        self.struck: Counter[str] = Counter()
        self.outcome = ""
        self.finished = False

    def draw(self, random: Random) -> Fault:
        action = random.choice(["kill", "kill", "freeze", "freeze", "silence", "reset"])
        source = random.choice(self.sources)
        seconds = random.uniform(0.1, 2) * self.cluster.patience
        role = random.choice(["worker", "worker", "source", "master"])
        if role == "source":
            return Fault(action, source, source, random.random(), seconds)
        if role == "master":
            return Fault(action, self.master, None, random.random(), seconds)
        worker = random.choice(self.cluster.workers[: self.job.workers])
        uploader = random.choice([source, None])
        lasts = random.random() < 0.15
        return Fault(action, worker, uploader, random.random(), None if lasts else seconds)

    async def prepare(self, relays: AsyncExitStack) -> None:
        for party in [*self.sources, self.master]:
            await relays.enter_async_context(self.cluster.relays(party))
        (self.home / "job.toml").write_text(self.job.text(self.name))
        for source, table in zip(self.sources, self.job.tables.values(), strict=True):
            (source.home / "table.csv").write_text(csv(table))

    async def under_faults(self) -> None:
        faults = [asyncio.create_task(self.strike(fault)) for fault in self.faults]
        try:
            await self.attempt(self.timeout, self.master_waits)
            self.outcome = "right" if self.finished else "exit 3"
        finally:
            for fault in faults:
                fault.cancel()
            await together(faults)

    async def in_calm(self) -> None:
        """An exit 3 must leave a job that can be finished, or always giving up would pass."""
        if not self.finished:
            await self.attempt(self.timeout, False)
            self.outcome += ", then right when run again" if self.finished else ""
        if not self.finished:
            await self.command(self.master, 120, "discard")
            self.submitted.clear()
            await self.attempt(120, False)
            self.outcome += ", then right after a discard"
        if not self.finished:
            raise BrokenPromiseError("it does not finish even without faults")

    async def attempt(self, timeout: int, master_waits: bool) -> None:
        submits = [self.submit(one, timeout) for one in self.sources if one not in self.submitted]
        if master_waits:
            await together([*submits, self.collect(timeout)])
        else:
            await together(submits)
            if len(self.submitted) == len(self.sources):
                await self.collect(timeout)

    async def submit(self, source: Party, timeout: int) -> None:
        code = KILLED
        while code == KILLED:
            code = await self.command(source, timeout, "submit", source.home / "table.csv")
        # A source that missed the reply to its commit finds that the master has gone ahead.
        if code == 0 or (code == 4 and "has begun to collect" in source.log()):
            self.submitted.add(source)
        elif code != 3:
            raise BrokenPromiseError(f"{source.name} exited with {code}: {source.log()}")

    async def collect(self, timeout: int) -> None:
        output = ["-o", self.result, "--json" if self.job.prints_json() else "--no-labels"]
        code = await self.command(self.master, timeout, "collect", *output)
        while code == KILLED and not self.result.exists():
            code = await self.command(self.master, timeout, "collect", *output)
        if self.result.exists() and code in (0, KILLED):
            if wrong := self.job.check(self.result.read_text()):
                raise BrokenPromiseError(f"wrong result: {wrong}")
            self.finished = True
        elif code == 4 and self.job.expected is None and "keys" in self.master.log():
            self.finished = True
        elif code != 3 or self.result.exists():
            raise BrokenPromiseError(f"the master exited with {code}: {self.master.log()}")

    async def command(self, party: Party, timeout: int, verb: str, *words: object) -> int:
        job = self.home / "job.toml"
        process = await self.cluster.run_as(party, verb, job, *words, "--timeout", timeout)
        try:
            started = until(lambda: party.dialled or not party.runs())
            await asyncio.wait_for(started, START_SECONDS)
            code = await asyncio.wait_for(process.wait(), timeout + GRACE_SECONDS)
        except TimeoutError:
            party.signal(signal.SIGQUIT)
            await asyncio.sleep(2)
            party.signal(signal.SIGKILL)
            raise BrokenPromiseError(f"{verb} hung; its threads are in {party.home}/log") from None
        log = party.log()
        unclear = code == 3 and not any(
            cause in log for cause in ("timed out", "gave up", "cannot")
        )
        if "\tat " in log or unclear or (code == KILLED and not party.killed):
            raise BrokenPromiseError(f"{verb} exited with {code} and no clear message: {log}")
        return code

    def round_has_begun(self) -> bool:
        begun = f'"{self.name}","event":"collected"'
        records = (worker.home / "data/record.jsonl" for worker in self.cluster.workers[:3])
        return any(begun in record.read_text() for record in records)

    async def strike(self, fault: Fault) -> None:
        """Waits for traffic rather than for a time, which would mostly hit a JVM as it starts."""
        victim, uploader = fault.victim, fault.uploader
        if uploader is None:
            await until(self.round_has_begun)
            await asyncio.sleep(0.1 * fault.progress**2)
        else:
            size = (uploader.home / "table.csv").stat().st_size
            share = fault.progress * (self.job.workers * 3000 + size)
            await until(lambda: uploader.carried > share)
        if not victim.runs() or victim.killed:
            return
        is_worker = victim in self.cluster.workers
        role = "worker" if is_worker else "master" if victim is self.master else "source"
        self.struck[f"{fault.action} {role}"] += 1
        try:
            if fault.action == "kill":
                victim.killed = True
                victim.signal(signal.SIGKILL)
            elif fault.action == "freeze":
                victim.signal(signal.SIGSTOP)
            else:
                victim.cuts.append(fault.action)
                for connection in list(victim.connections) if fault.action == "reset" else []:
                    connection.transport.abort()
            await asyncio.sleep(3600 if fault.seconds is None else fault.seconds)
        finally:
            if fault.action == "freeze":
                victim.signal(signal.SIGCONT)
            elif fault.action != "kill":
                victim.cuts.remove(fault.action)
        if is_worker and fault.action == "kill":
            await asyncio.shield(self.cluster.start(victim))

"""What all jobs share: a cluster, faults that strike it, and commands that are held to account."""

import asyncio
import math
import signal
import time
from abc import ABC, abstractmethod
from collections.abc import AsyncIterator, Awaitable, Callable, Sequence
from contextlib import AsyncExitStack, asynccontextmanager
from dataclasses import dataclass, field
from random import Random

from .cluster import START_SECONDS, BrokenPromiseError, Cluster, Party, Site, until
from .jobs import Job

KILLED = -signal.SIGKILL
GRACE_SECONDS = 60
"""What a command may take beyond its time-out, frozen or starved, before it has hung."""


@dataclass(frozen=True)
class Fault:
    action: str
    victim: Party
    step: str
    due: Callable[[], bool]
    """It waits for traffic rather than for a time, which would mostly hit a JVM as it starts."""
    seconds: float | None
    """None for a worker that stays away until the step has ended."""
    delay: float = 0


@dataclass
class Strike:
    """A fault that came."""

    title: str
    victim: Party
    step: str
    start: float = field(default_factory=time.monotonic)
    end: float = math.inf

    def __str__(self) -> str:
        return f"{self.title} in {self.step}"


async def together(steps: Sequence[Awaitable[None]]) -> None:
    """Lets all end before it raises, so that none runs on into the next step."""
    for ending in await asyncio.gather(*steps, return_exceptions=True):
        if isinstance(ending, Exception):
            raise ending


class Trial(ABC):
    def __init__(self, site: Site, number: int, timeout: int, job: Job, title: str) -> None:
        self.name, self.timeout, self.job, self.title = f"job-{number}", timeout, job, title
        self.home = site.directory / self.name
        self.cluster = Cluster(site, self.home, job.workers)
        self.sources = [Party(name.lower(), self.home / name.lower()) for name in job.tables]
        self.master = Party("master", self.home / "master")
        self.strikes: list[Strike] = []
        self.excuses: list[str] = []
        """What explains each exit 3."""

    @abstractmethod
    async def play(self) -> None:
        """Runs the commands on workers that listen, and raises unless all comes out right."""

    async def run(self) -> None:
        async with AsyncExitStack() as stack:
            stack.push_async_callback(self.cluster.stop)
            await self.cluster.create()
            for party in [*self.cluster.workers, *self.sources, self.master]:
                await stack.enter_async_context(self.cluster.relays(party))
            await self.cluster.revive()
            await self.play()
        for worker in self.cluster.workers:
            if "\tat " in (worker.home / "log").read_text(errors="replace"):
                raise BrokenPromiseError(f"{worker.name} logged a stack trace")

    def check_result(self, output: str) -> None:
        if wrong := self.job.check(output):
            raise BrokenPromiseError(f"wrong result: {wrong}")

    def draw_fault(
        self, random: Random, actor: Party, step: str, due: Callable[[], bool], delay: float = 0
    ) -> Fault:
        """One that strikes a step's own party, or a worker."""
        action = random.choice(["kill", "kill", "freeze", "freeze", "silence", "reset"])
        seconds = random.uniform(0.1, 2) * self.cluster.patience
        victim = random.choice([actor, random.choice(self.cluster.workers)])
        lasts = victim is not actor and random.random() < 0.2
        return Fault(action, victim, step, due, None if lasts else seconds, delay)

    @asynccontextmanager
    async def under(
        self, faults: Sequence[Fault], restoring: Party | None = None
    ) -> AsyncIterator[None]:
        """Lets faults strike, and then ends them. A worker that is restoring is not restarted."""
        striking = [asyncio.create_task(self.strike(fault, restoring)) for fault in faults]
        try:
            yield
        finally:
            for task in striking:
                task.cancel()
            await together(striking)
        await self.cluster.revive(but=restoring)
        for strike in self.strikes:
            strike.end = min(strike.end, time.monotonic())

    async def strike(self, fault: Fault, restoring: Party | None) -> None:
        victim = fault.victim
        await until(fault.due, 0.01)
        await asyncio.sleep(fault.delay)
        if not victim.runs() or victim.killed:
            return
        is_worker = victim in self.cluster.workers
        role = "worker" if is_worker else "master" if victim is self.master else "source"
        strike = Strike(f"{fault.action} {role}", victim, fault.step)
        self.strikes.append(strike)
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
            if fault.action != "kill" or (is_worker and victim is not restoring):
                await asyncio.sleep(3600 if fault.seconds is None else fault.seconds)
        finally:
            if fault.action == "freeze":
                victim.signal(signal.SIGCONT)
            elif fault.action != "kill":
                victim.cuts.remove(fault.action)
        if fault.action == "kill" and is_worker and victim is not restoring:
            await asyncio.shield(self.cluster.start(victim))
            await until(victim.listens)
        strike.end = time.monotonic()

    async def command(self, party: Party, spares: int, *words: object) -> int:
        """Runs a command that can do without so many workers, and returns its exit code."""
        process = await self.cluster.run_as(party, *words, "--timeout", self.timeout)
        return await self.attend(party, process, str(words[0]), spares)

    async def attend(
        self, party: Party, process: asyncio.subprocess.Process, verb: str, spares: int
    ) -> int:
        """Waits for a process to end, or for a worker to serve, which counts as exit 0."""
        began = time.monotonic()
        try:
            await asyncio.wait_for(until(lambda: party.dialled or not party.runs()), START_SECONDS)
            ended = until(lambda: not party.runs() or (verb == "restore" and party.listens()))
            await asyncio.wait_for(ended, self.timeout + GRACE_SECONDS)
        except TimeoutError:
            party.signal(signal.SIGQUIT)
            await asyncio.sleep(2)
            raise BrokenPromiseError(f"{verb} hung; its threads are in {party.home}/out") from None
        code, log = await process.wait() if party.killed else process.returncode or 0, party.log()
        unclear = code == 3 and not any(
            cause in log for cause in ("timed out", "gave up", "cannot")
        )
        if "\tat " in log or unclear or (code == KILLED and not party.killed):
            raise BrokenPromiseError(f"{verb} exited with {code} and no clear message: {log}")
        if code == 3:
            self.excuse(party, verb, spares, began)
        return code

    def excuse(self, party: Party, verb: str, spares: int, began: float) -> None:
        """Notes the faults that explain an exit 3, or raises."""
        victims = {strike.victim for strike in self.strikes if strike.end > began}
        away = [worker.name for worker in self.cluster.workers if worker in victims]
        if len(away) > spares:
            self.excuses.append(f"{verb} lacked {', '.join(away)}, and can spare {spares}")
        elif party in victims:
            self.excuses.append(f"{verb} was itself struck")
        elif not (reason := self.other_excuse(party, began)):
            raise BrokenPromiseError(f"no fault explains the exit 3 of {verb}: {party.log()}")
        else:
            self.excuses.append(f"{verb} {reason}")

    def other_excuse(self, party: Party, began: float) -> str:
        """What explains an exit 3 beside the faults that met the command itself."""
        return ""

    def unexpected(self, party: Party, code: int) -> BrokenPromiseError:
        return BrokenPromiseError(f"{party.name} exited with {code}: {party.log()}")

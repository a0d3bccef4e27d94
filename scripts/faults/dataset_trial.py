"""The life of two data sets under faults: publish, restore, query and withdraw."""

import asyncio
import json
import re
import shutil
from collections.abc import Awaitable, Callable
from contextlib import suppress
from random import Random

from . import datasets
from .cluster import BrokenPromiseError, Party, Site, until
from .jobs import Table, csv, on_whole_shares
from .trial import GRACE_SECONDS, KILLED, Fault, Strike, Trial

BYTES = {"publish": 9000, "restore": 7000, "query": 7000, "withdraw": 4000}
"""About what a step's own party exchanges with each worker."""


def uploads(worker: Party) -> set[str]:
    """Those whose shares are on a worker's disk."""
    return {commit.parent.name for commit in worker.home.glob("data/datasets/*/*.commit")}


class DatasetTrial(Trial):
    def __init__(self, site: Site, seed: int, number: int, timeout: int) -> None:
        self.random = random = Random(f"{seed}/{number}")
        analysis = random.choice(["regress", "table", "regress", "table", "logistic"])
        job = on_whole_shares(random, analysis, joined=True, stored=True)
        self.change = random.choice(["", "replaced", "appended"])
        self.approved = random.random() < 0.25
        title = ", ".join(
            filter(None, [f"{analysis} on data sets", self.change, "approved" * self.approved])
        )
        super().__init__(site, number, timeout, job, title)
        self.z = int(str(job.settings["z"]))
        self.lost = random.choice(self.cluster.workers)
        self.halfway = bool(self.change) and random.random() < 0.3
        self.targets = random.choices(list(BYTES), k=random.randint(2, 4))

    def faults(self, step: str, actor: Party) -> list[Fault]:
        def after(share: float) -> Callable[[], bool]:
            return lambda: actor.runs() and actor.carried > share

        actor.carried = 0
        size = BYTES[step] * len(self.cluster.workers)
        return [
            self.draw_fault(self.random, actor, step, after(size * self.random.random()))
            for _ in range(self.targets.count(step))
        ]

    async def play(self) -> None:
        a, b = self.sources
        table = self.job.tables["A"]
        await self.must(self.publish(b, self.job.tables["B"]))
        if self.change == "replaced":
            await self.must(self.publish(a, {"id": table["id"][:50], "x": table["x"][-50:]}))
        elif self.change == "appended":
            await self.must(self.publish(a, datasets.rows(table, slice(50))))
        await self.publish_last(
            a, datasets.rows(table, slice(50 if self.change == "appended" else 0, None))
        )
        if self.approved:
            await self.approve(a)
        await self.lose_disk()
        await self.step(self.faults("query", self.master), self.query)
        self.check_result(self.master.output())
        await self.withdraw(a)

    async def must(self, command: Awaitable[int]) -> None:
        if (code := await command) != 0:
            raise BrokenPromiseError(f"a command exited with {code} in calm; see the logs")

    async def step(
        self,
        faults: list[Fault],
        command: Callable[[], Awaitable[int]],
        restoring: Party | None = None,
    ) -> None:
        """Runs a command that may be repeated: under faults, and in calm if that failed."""
        async with self.under(faults, restoring):
            while (code := await command()) == KILLED:
                pass
        # A fault may also kill a restored worker just as it begins to serve.
        if code == 3 or (restoring is not None and restoring.killed):
            await self.must(command())

    async def as_party(self, party: Party, spares: int, *words: object) -> int:
        code = await self.command(party, spares, *words)
        if code not in (0, 3, KILLED):
            raise self.unexpected(party, code)
        return code

    async def publish(self, source: Party, table: Table, *flags: str) -> int:
        title = source.name.upper()
        schema, cells = source.home / "dataset.toml", source.home / "table.csv"
        schema.write_text(datasets.file(self.job, title, self.approved and title == "A"))
        cells.write_text(csv(table))
        return await self.as_party(source, self.job.spares(), "publish", schema, cells, *flags)

    async def publish_last(self, source: Party, table: Table) -> None:
        """Cut off, it must leave the old rows everywhere or the new. Its owner looks which."""
        flags = ["--append"] if self.change == "appended" else []
        old = uploads(self.cluster.workers[0])
        async with self.under([] if self.halfway else self.faults("publish", source)):
            publishing = asyncio.ensure_future(self.publish(source, table, *flags))
            if self.halfway:
                await self.cut_halfway(source, publishing, old)
            code = await publishing
        source.withholds = None
        if self.halfway and not self.job.spares():
            await self.soon(
                lambda: all(uploads(one) - old for one in self.cluster.workers),
                "the new rows did not reach every worker",
            )
        if code != 0:
            await self.must(self.as_party(source, 0, "datasets", "--json"))
            listed = json.loads(source.output())
            found = sum(one["rows"] for one in listed if one["name"] == "one")
            if found == (50 if self.change else 0) and not self.halfway:
                await self.must(self.publish(source, table, *flags))
            elif found != len(self.job.tables["A"]["id"]):
                raise BrokenPromiseError(f"a publish that was cut off left {found} rows")
        if self.job.spares():
            await self.mend_spares(old)

    async def cut_halfway(
        self, source: Party, publishing: asyncio.Future[int], old: set[str]
    ) -> None:
        """Kills an owner once all workers have its upload, and one has heard that it counts."""
        hearer = self.random.choice(self.cluster.workers[: 2 * self.z + 1])
        before = {worker: worker.log().count("committed") for worker in self.cluster.workers}
        source.withholds = lambda worker: (
            worker is not hearer and worker.log().count("committed") > before[worker]
        )
        await until(lambda: publishing.done() or bool(uploads(hearer) - old))
        self.strikes.append(Strike("kill source halfway", source, "publish"))
        await self.cluster.kill(source)

    async def mend_spares(self, old: set[str]) -> None:
        """Restores the workers that have missed the upload, as the owner's warning advises."""
        for worker in self.cluster.workers:
            if not uploads(worker) - old:
                await self.must(self.restore(worker))

    async def approve(self, owner: Party) -> None:
        code = await self.command(self.master, 0, *datasets.query(self.job))
        request = re.search(r"cmpc approve (\w+)", self.master.log())
        if code != 4 or request is None:
            raise self.unexpected(self.master, code)
        await self.must(self.as_party(owner, 0, "approve", request[1]))

    async def lose_disk(self) -> None:
        await self.cluster.kill(self.lost)
        shutil.rmtree(self.lost.home / "data")
        await self.step(
            self.faults("restore", self.lost), lambda: self.restore(self.lost), self.lost
        )
        if len(uploads(self.lost)) != 2 + (self.change == "appended"):
            raise BrokenPromiseError(
                f"{self.lost.name} serves without its shares: {self.lost.log()}"
            )

    async def restore(self, worker: Party) -> int:
        await self.cluster.kill(worker)
        process = await self.cluster.serve(worker, "--restore", "--timeout", self.timeout)
        code = await self.attend(worker, process, "restore", len(self.cluster.workers) - self.z - 2)
        if code not in (0, 3, KILLED):
            raise self.unexpected(worker, code)
        return code

    async def query(self) -> int:
        return await self.as_party(self.master, self.job.spares(), *datasets.query(self.job))

    async def withdraw(self, owner: Party) -> None:
        """Afterwards the query is refused, and no worker keeps the shares or a join of them."""
        await self.step(
            self.faults("withdraw", owner), lambda: self.as_party(owner, self.z, "withdraw", "one")
        )
        code = await self.command(self.master, 0, *datasets.query(self.job))
        if code != 4 or self.master.output():
            raise self.unexpected(self.master, code)

        def is_clean(worker: Party) -> bool:
            with suppress(FileNotFoundError):
                labels = worker.home.glob("data/kept/*.label")
                return len(uploads(worker)) == 1 and not any(
                    b"joined" in label.read_bytes() for label in labels
                )
            return False

        await self.soon(
            lambda: all(map(is_clean, self.cluster.workers)), "a worker keeps withdrawn shares"
        )

    async def soon(self, condition: Callable[[], bool], complaint: str) -> None:
        """Waits for what the workers must bring about by themselves."""
        try:
            await asyncio.wait_for(until(condition), GRACE_SECONDS)
        except TimeoutError:
            raise BrokenPromiseError(complaint) from None

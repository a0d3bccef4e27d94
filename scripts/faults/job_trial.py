"""A job file: first under faults, and then, if it did not finish, once more in calm."""

from random import Random

from .cluster import BrokenPromiseError, Party, Site
from .jobs import KINDS, csv
from .trial import KILLED, Fault, Trial, together


class JobTrial(Trial):
    def __init__(self, site: Site, seed: int, number: int, timeout: int) -> None:
        random = Random(f"{seed}/{number}")
        kind = list(KINDS)[number % len(KINDS)]
        job = KINDS[kind](random)
        super().__init__(site, number, timeout, job, f"{kind}, version {job.settings['version']}")
        self.file = self.home / "job.toml"
        self.result = self.home / ("result.json" if job.prints_json() else "result.csv")
        self.faults = [self.draw(random) for _ in range(random.randint(1, 3))]
        self.master_waits = random.random() < 0.3
        self.submitted: set[Party] = set()
        self.finished = False

    def draw(self, random: Random) -> Fault:
        progress = random.random()
        if random.random() < 0.5:
            return self.draw_fault(
                random, self.master, "collect", self.round_has_begun, 0.1 * progress**2
            )
        source, table = random.choice(
            list(zip(self.sources, self.job.tables.values(), strict=True))
        )
        share = progress * (self.job.workers * 3000 + len(csv(table)))
        return self.draw_fault(random, source, "submit", lambda: source.carried > share)

    def round_has_begun(self) -> bool:
        records = (worker.home / "data/record.jsonl" for worker in self.cluster.workers[:3])
        return any('"event":"collected"' in record.read_text() for record in records)

    async def play(self) -> None:
        self.file.write_text(self.job.text(self.name))
        for source, table in zip(self.sources, self.job.tables.values(), strict=True):
            (source.home / "table.csv").write_text(csv(table))
        async with self.under(self.faults):
            await self.attempt(self.master_waits)
        # An exit 3 must leave a job that can be finished, or always giving up would pass.
        if not self.finished:
            await self.attempt(master_waits=False)
        if not self.finished:
            await self.command(self.master, 0, "discard", self.file)
            self.submitted.clear()
            await self.attempt(master_waits=False)
        if not self.finished:
            raise BrokenPromiseError("it does not finish even without faults")

    def other_excuse(self, party: Party, began: float) -> str:
        if party is not self.master:
            return ""
        if len(self.submitted) < len(self.sources):
            return "waited for a source that had not finished"
        # A worker that an upload has left out is of no use for the rest of the job.
        away = {strike.victim for strike in self.strikes if strike.end > began}
        struck = {strike.victim for strike in self.strikes}
        lacking = [
            worker.name
            for worker in self.cluster.workers
            if worker in away
            or (struck and len(list(worker.home.glob("data/*/*.commit"))) < len(self.sources))
        ]
        if len(lacking) > self.job.spares():
            return f"lacked {', '.join(lacking)}, which were away or had missed an upload"
        return ""

    async def attempt(self, master_waits: bool) -> None:
        submits = [self.submit(one) for one in self.sources if one not in self.submitted]
        if master_waits:
            await together([*submits, self.collect()])
        else:
            await together(submits)
            if len(self.submitted) == len(self.sources):
                await self.collect()

    async def submit(self, source: Party) -> None:
        code, table = KILLED, source.home / "table.csv"
        while code == KILLED:
            code = await self.command(source, self.job.spares(), "submit", self.file, table)
        # A source that missed the reply to its commit finds that the master has gone ahead.
        if code == 0 or (code == 4 and "has begun to collect" in source.log()):
            self.submitted.add(source)
        elif code != 3:
            raise self.unexpected(source, code)

    async def collect(self) -> None:
        code = KILLED
        while code == KILLED and not self.result.exists():
            form = "--json" if self.job.prints_json() else "--no-labels"
            words = ["collect", self.file, "-o", self.result, form]
            code = await self.command(self.master, self.job.spares(), *words)
        if self.result.exists() and code in (0, KILLED):
            self.check_result(self.result.read_text())
            self.finished = True
        elif code == 4 and self.job.expected is None and "keys" in self.master.log():
            self.finished = True
        elif code != 3 or self.result.exists():
            raise self.unexpected(self.master, code)

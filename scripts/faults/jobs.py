"""Seeded jobs of every kind, each with its tables and its right result."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from random import Random

from . import oracle

Cell = Fraction | str
Table = Mapping[str, Sequence[Cell]]
Settings = dict[str, object]

WORKERS = 8
LEVELS = ["east", "north", "rare"]
DIGITS_OF_A_DOUBLE = Fraction(1, 10**9)

# Each with the workers that it needs at most, before spares.
CODES: list[tuple[Settings, int]] = [
    ({"scheme": "bgw", "z": 1}, 3),
    ({"scheme": "ssmm", "s": 1, "t": 1, "z": 1}, 3),
    ({"scheme": "bgw", "z": 2}, 5),
    ({"scheme": "age", "s": 2, "t": 1, "z": 1}, 5),
    ({"scheme": "entangled", "s": 2, "t": 1, "z": 1, "exchange": "reshare"}, 5),
    ({"scheme": "age", "s": 1, "t": 2, "z": 1}, 8),
]


@dataclass(frozen=True)
class Job:
    settings: Settings
    workers: int
    tables: dict[str, Table]
    """By the name of the input. Its source has that name in lower case."""
    expected: oracle.Numbers | None
    """None if the keys differ, so that the job must be refused."""
    tolerance: Fraction = Fraction()
    repeating: str = ""

    def text(self, name: str) -> str:
        lines = assignments({"name": name, **self.settings})
        for title, table in self.tables.items():
            section: Settings = {
                "source": title.lower(),
                "rows": len(table["id"]) + (3 if "join" in self.settings else 0),
                "columns": [column for column in table if column != "id"],
                "bound": 100,
                "decimals": 1,
            }
            if "group" in table:
                section["levels.group"] = LEVELS
            if title == self.repeating:
                section["repeats"] = True
            lines += [f"[inputs.{title}]", *assignments(section)]
        return "\n".join(lines) + "\n"

    def spares(self) -> int:
        """How many workers it can do without."""
        return int(str(self.settings["spares"])) - bool(self.settings.get("verify"))

    def prints_json(self) -> bool:
        return self.settings.get("stats") in ("regress", "logistic", "table")

    def check(self, output: str) -> str | None:
        """What is wrong with the output of collect."""
        if self.expected is None:
            return "a result was released although the keys differ"
        return oracle.difference(self.expected, self.parse(output), self.tolerance)

    def parse(self, output: str) -> oracle.Numbers:
        if not self.prints_json():
            rows = enumerate(line.split(",") for line in output.splitlines())
            return {f"{i},{j}": Fraction(cell) for i, row in rows for j, cell in enumerate(row)}
        found = json.loads(output, parse_float=Fraction, parse_int=Fraction)
        if self.settings["stats"] != "table":
            return oracle.fit(list(found["coefficients"].values()), int(found["rows"]))
        numbers: oracle.Numbers = {}
        for cell in found:
            level = cell["group"]["group"]
            numbers[f"count {level}"] = cell["count"]
            numbers[f"sum {level}"] = cell["sum"]["x"] if cell["sum"] else None
        return numbers


def assignments(settings: Settings) -> list[str]:
    return [f"{key} = {json.dumps(value)}" for key, value in settings.items()]


def csv(table: Table) -> str:
    rows = zip(*table.values(), strict=True)
    cells = ([c if isinstance(c, str) else f"{float(c):.1f}" for c in row] for row in rows)
    return "".join(",".join(row) + "\n" for row in [list(table), *cells])


def numbers(random: Random, rows: int) -> list[Fraction]:
    return [Fraction(random.randint(-999, 999), 10) for _ in range(rows)]


def ids(rows: int) -> list[str]:
    return [f"p{row}" for row in range(rows)]


def coded(random: Random) -> tuple[Settings, int]:
    code, needed = random.choice(CODES)
    spares = min(random.choice([0, 1, 1, 2]), WORKERS - needed)
    version = random.choice([1, 2, 3])
    # Checksums need a majority in spite of z liars, which a second spare would cost.
    verify = 0 < spares <= (1 if version == 3 else 2) and random.random() < 0.25
    settings = {"version": version, **code, "spares": spares, "verify": verify}
    return settings, needed + spares


def whole(random: Random, stored: bool) -> tuple[Settings, int]:
    z = random.choice([1, 1, 1, 2])
    spares = min(random.choice([0, 1, 1, 2]), z if stored else 2)
    return {"version": random.choice([2, 3]), "z": z, "spares": spares}, 2 * z + 1 + spares


def product(random: Random) -> Job:
    settings, workers = coded(random)
    rows = random.choice([12, 300, 2000])
    a, b = ([numbers(random, rows) for _ in range(3)] for _ in "ab")
    tables: dict[str, Table] = {
        name: {"id": ids(rows), **{f"c{i}": column for i, column in enumerate(columns)}}
        for name, columns in (("A", a), ("B", b))
    }
    if random.random() < 0.5:
        return Job({**settings, "compute": "A'*B"}, workers, tables, oracle.product(a, b))
    both = [[x * y for x, y in zip(p, q, strict=True)] for p, q in zip(a, b, strict=True)]
    return Job({**settings, "compute": "A'*(A.*B)"}, workers, tables, oracle.product(a, both))


def key_check(random: Random) -> Job:
    job = product(random)
    settings = {**job.settings, "key": "id"}
    if random.random() < 0.7:
        return Job(settings, job.workers, job.tables, job.expected)
    other = {**job.tables["B"], "id": job.tables["B"]["id"][::-1]}
    return Job(settings, job.workers, {**job.tables, "B": other}, None)


def moments(random: Random, split: str) -> Job:
    settings, workers = coded(random)
    settings["split"] = split
    plain = settings["scheme"] == "bgw" and not settings["verify"]
    if split == "rows" and settings["version"] == 3 and not plain:
        # Neither a code nor checksums can cover the check of a minimum count.
        settings["min-count"] = 1
    rows = random.randint(40, 600)
    x, v, y = (numbers(random, rows) for _ in range(3))
    joint: Table = {"id": ids(rows), "x": x, "v": v, "y": y}
    tables: dict[str, Table] = {
        name: {column: cells[at::3] for column, cells in joint.items()}
        if split == "rows"
        else {"id": joint["id"], own: joint[own]}
        for at, (name, own) in enumerate(zip("ABC", "xvy", strict=True))
    }
    if random.random() < 0.5:
        settings |= {"stats": "regress", "target": "y"}
        return Job(settings, workers, tables, oracle.regress([x, v], y), DIGITS_OF_A_DOUBLE)
    settings["stats"] = "covariance"
    return Job(settings, workers, tables, oracle.covariance([x, v, y]), DIGITS_OF_A_DOUBLE)


def on_whole_shares(random: Random, analysis: str, joined: bool, stored: bool = False) -> Job:
    """A holds x for each person. B holds the rest, and in a join may lack or repeat people."""
    settings, workers = whole(random, stored)
    rows = random.randint(120, 300)
    x = dict(zip(ids(rows), numbers(random, rows), strict=True))
    keys, repeats = ids(rows), joined and random.random() < 0.4
    if joined:
        settings["join"] = "id"
        known = ids(rows + 30)
        keys = random.choices(known, k=rows) if repeats else random.sample(known, rows)
    elif random.random() < 0.5:
        settings["key"] = "id"
    used = [row for row, key in enumerate(keys) if key in x]
    matched = [x[keys[row]] for row in used]
    y, tolerance = numbers(random, rows), Fraction()
    if analysis == "logistic":
        y = [Fraction(random.uniform(-250, 250) < x.get(key, 0)) for key in keys]
    b: Table = {"id": keys, "y": y}
    target = [y[row] for row in used]
    if analysis == "product":
        settings["compute"] = "A'*B"
        expected = oracle.product([matched], [target])
    elif analysis == "table":
        settings |= {"stats": "table", "by": ["group"]}
        groups = random.choices(LEVELS, [25, 25, 1], k=rows)
        b = {"id": keys, "group": groups}
        # A policy counts people, of whom each may have as many rows as the commonest key.
        minimum = 4 * max(map(keys.count, keys)) + 1 if stored else 5
        expected = oracle.table(LEVELS, [groups[row] for row in used], matched, minimum)
    else:
        settings |= {"stats": analysis, "target": "y"}
        linear = analysis == "regress"
        expected = (oracle.regress if linear else oracle.logistic)([matched], target)
        tolerance = DIGITS_OF_A_DOUBLE if linear else Fraction(1, 10**5)
    tables: dict[str, Table] = {"A": {"id": list(x), "x": list(x.values())}, "B": b}
    return Job(settings, workers, tables, expected, tolerance, "B" if repeats else "")


KINDS: dict[str, Callable[[Random], Job]] = {
    "product": product,
    "join": lambda random: on_whole_shares(random, random.choice(["regress", "product"]), True),
    "by-columns": lambda random: moments(random, "columns"),
    "logistic": lambda random: on_whole_shares(random, "logistic", random.random() < 0.5),
    "key-check": key_check,
    "table": lambda random: on_whole_shares(random, "table", random.random() < 0.5),
    "by-rows": lambda random: moments(random, "rows"),
}

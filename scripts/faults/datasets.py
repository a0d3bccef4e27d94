"""The files of a job's tables as data sets, and the query that asks the job of them."""

from collections import Counter

from .jobs import LEVELS, Job, Settings, Table, assignments

NAMES = {"A": "one", "B": "two"}
NUMBER = '{ type = "number", decimals = 1, bound = 100, negative = true }'


def file(job: Job, title: str, approved: bool) -> str:
    """One table's schema, under a policy that allows one query, or else wants it approved."""
    table = job.tables[title]
    top: Settings = {"name": NAMES[title], "sources": [title.lower()], "rows": 400}
    top |= {setting: job.settings[setting] for setting in ("z", "spares")}
    key: Settings = {"columns": ["id"], "rows-per-value": max(Counter(table["id"]).values())}
    types = {"id": '{ type = "key" }', "group": f'{{ type = "level", levels = {LEVELS} }}'}
    if job.settings.get("stats") == "logistic":
        types["y"] = '{ type = "boolean", words = ["0", "1"] }'
    policy: Settings = {} if approved else {"allow": ["tables", "fits"], "with": ["one", "two"]}
    lines = [
        *assignments(top),
        "[[keys]]",
        *assignments(key),
        "[columns]",
        *(f"{column} = {types.get(column, NUMBER)}" for column in table),
        "[policy]",
        *assignments({**policy, "queries": 1}),
    ]
    return "\n".join(lines) + "\n"


def query(job: Job) -> list[str]:
    joined = [
        "@one",
        "@two",
        "--json",
        "--join",
        "id",
        *(["--repeats", "two"] if job.repeating else []),
    ]
    if job.settings["stats"] == "table":
        return ["stats", "table", *joined, "--by", "group"]
    return ["stats", str(job.settings["stats"]), *joined, "--target", "y"]


def rows(table: Table, which: slice) -> Table:
    return {column: cells[which] for column, cells in table.items()}

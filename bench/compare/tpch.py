"""Six queries of TPC-H, each table at its own owner. DuckDB makes the data, the texts and the answers."""

import json
import math
from decimal import Decimal
from functools import partial
from pathlib import Path

import duckdb

from . import tables
from .cluster import Cluster
from .datasets import describe, measured
from .meters import Sample, median, note, noted, result
from .settings import Failure, Settings

QUERIES = 1, 4, 6, 12, 14, 19
FLAGS = {
    "lineitem": "--join l_orderkey --join l_partkey"
    " --categories l_returnflag,l_linestatus,l_shipinstruct,l_shipmode",
    "orders": "--join o_orderkey --categories o_orderpriority",
    "part": "--join p_partkey --categories p_brand,p_type,p_container",
}
POLICY = f'\n[policy]\nallow = ["tables"]\nwith = {list(FLAGS)}\nmin-count = 1\n'


class Database:
    """The tables at one scale, with the columns that the queries read."""

    def __init__(self, settings: Settings, scale: float) -> None:
        self.connection = duckdb.connect(config={"autoinstall_known_extensions": "false"})
        self.connection.execute(f"CALL dbgen(sf = {scale})")
        texts = dict(self.connection.sql("SELECT query_nr, query FROM tpch_queries()").fetchall())
        self.texts: dict[int, str] = {number: texts[number] for number in QUERIES}
        self.answers = {number: self.connection.sql(text).fetchall() for number, text in self.texts.items()}
        self.files = {
            name: tables.kept(settings.data / f"tpch-{name}-{scale:g}.csv", partial(self.write, name))
            for name in FLAGS
        }
        self.connection.close()

    def write(self, name: str, path: Path) -> None:
        table = self.connection.table(name)
        used = [column for column in table.columns if any(column in text for text in self.texts.values())]
        table.select(*used).write_csv(str(path))


def agree(ours: object, theirs: object) -> bool:
    if isinstance(theirs, float):
        return isinstance(ours, Decimal) and math.isclose(ours, theirs, rel_tol=1e-11)
    return ours == theirs


def ask(cluster: Cluster, database: Database, number: int) -> Sample:
    sample, printed = measured(cluster, "master", "query", database.texts[number], "--min-count=1", "--json")
    ours = [list(row.values()) for row in json.loads(printed, parse_float=Decimal, parse_int=Decimal)]
    theirs = database.answers[number]
    if [*map(len, ours)] != [*map(len, theirs)] or not all(
        all(map(agree, mine, other)) for mine, other in zip(ours, theirs, strict=True)
    ):
        raise Failure(f"query {number} gave {ours}, and DuckDB {theirs}")
    return sample


def study(cluster: Cluster, database: Database) -> dict[str, Sample]:
    """Publishing anew drops the tags and the answers that the workers have kept."""
    samples = {}
    for name, table in database.files.items():
        file = describe(cluster, name, table, FLAGS[name], POLICY)
        label = f"publish {name}"
        samples[label] = noted(label, measured(cluster, name, "publish", file, table)[0])
    for number in QUERIES:
        samples[f"query {number}"] = noted(f"query {number}", ask(cluster, database, number))
    return samples


def run(settings: Settings, scale: float, heap: str, repeat: int) -> None:
    database = Database(settings, max(scale / settings.shrink, 0.001))
    with Cluster(settings, settings.new, heap=heap, sources=",".join(FLAGS)).running() as cluster:
        runs = [study(cluster, database) for _ in range(repeat)]
    note("every result equals DuckDB's: exactly, or to 11 digits where DuckDB has a double")
    for label in runs[0]:
        sample = median([samples[label] for samples in runs])
        result(f"{label}, in {sample.seconds:.2f} s", sample.sent / 1e6, " MB")


def tenth(settings: Settings) -> None:
    """TPC-H's queries 1, 4, 6, 12, 14 and 19 at scale 0.1, each table at its own owner"""
    run(settings, 0.1, "", settings.repeat)


def whole(settings: Settings) -> None:
    """the same queries once at scale 1, every party in -Xmx4g"""
    run(settings, 1, "4g", 1)

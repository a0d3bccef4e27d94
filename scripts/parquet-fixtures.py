"""Writes the Parquet fixtures of the formats module.

Needs pyarrow, pandas, fastparquet, duckdb and pyspark.

Usage: python scripts/parquet-fixtures.py. The tests compute the same cells from the row numbers.
"""

import datetime as dt
import shutil
import tempfile
import uuid
from decimal import Decimal
from pathlib import Path
from typing import Any

import duckdb  # type: ignore[import-not-found,unused-ignore]
import pandas as pd  # type: ignore[import-not-found,import-untyped,unused-ignore]
import pyarrow as pa  # type: ignore[import-not-found,import-untyped,unused-ignore]
import pyarrow.parquet as pq  # type: ignore[import-not-found,import-untyped,unused-ignore]
from pyspark.sql import SparkSession  # type: ignore[import-not-found,unused-ignore]

OUT = Path(__file__).resolve().parent.parent / "formats/src/test/resources/parquet"
ROWS = range(60)


def write(name: str, table: Any, **options: Any) -> None:
    pq.write_table(table, OUT / f"{name}.parquet", store_schema=False, **options)


def series() -> Any:
    return pa.table(
        {
            "day": [dt.date(2024, 2, 1) + dt.timedelta(days=i) for i in ROWS],
            "n": [i * i - 50 for i in ROWS],
            "price": pa.array([Decimal(i) / 4 for i in ROWS], pa.decimal128(9, 2)),
            "x": [None if i % 7 == 3 else i / 10 for i in ROWS],
            "ok": [i % 3 == 0 for i in ROWS],
            "town": [["Oslo", "Köln", "Bern"][i % 3] for i in ROWS],
        }
    )


def one_table_in_many_ways() -> None:
    table = series()
    small = {"data_page_size": 1, "write_batch_size": 16, "row_group_size": 40}
    small["write_statistics"] = False
    for codec in ["none", "snappy", "gzip", "zstd", "lz4", "brotli"]:
        write(f"arrow-{codec}", table, compression=codec, write_page_checksum=True, **small)
    encodings = {
        "n": "DELTA_BINARY_PACKED",
        "price": "DELTA_BINARY_PACKED",
        "x": "BYTE_STREAM_SPLIT",
        "town": "DELTA_BYTE_ARRAY",
    }
    write(
        "arrow-v2",
        table,
        data_page_version="2.0",
        use_dictionary=False,
        column_encoding=encodings,
        store_decimal_as_integer=True,
        **small,
    )
    duckdb.register("series", table)
    for version in ["v1", "v2"]:
        duckdb.sql(f"copy series to '{OUT}/duckdb-{version}.parquet' (parquet_version {version})")
    (OUT / "parts").mkdir(exist_ok=True)
    for number, first, count in [(2, 0, 25), (9, 25, 0), (10, 25, 35)]:
        write(f"parts/part-{number}", table.slice(first, count))


def from_spark() -> None:
    builder = SparkSession.builder.master("local[1]").config("spark.ui.enabled", "false")
    spark = builder.config("spark.driver.host", "127.0.0.1").getOrCreate()
    frame = spark.read.parquet(str(OUT / "arrow-none.parquet"))
    for codec in ["snappy", "zstd", "lz4"]:
        with tempfile.TemporaryDirectory() as folder:
            frame.write.parquet(folder, mode="overwrite", compression=codec)
            (part,) = Path(folder).glob("part-*")
            shutil.copy(part, OUT / f"spark-{codec}.parquet")
    with tempfile.TemporaryDirectory() as folder:
        spark.sql("select interval 36 hours as stay").write.parquet(folder, mode="overwrite")
        (part,) = Path(folder).glob("part-*")
        shutil.copy(part, OUT / "durations-spark.parquet")
    spark.stop()


def types() -> None:
    moment = dt.datetime(1969, 12, 31, 23, 59, 58, 250_000, tzinfo=dt.UTC)
    columns = {
        "list": [[1, 2]],
        "struct": [{"a": 1, "b": {"c": 2.0, "d": "x"}}],
        "i8": pa.array([-128], pa.int8()),
        "u32": pa.array([2**32 - 1], pa.uint32()),
        "i64": [-(2**63)],
        "u64": pa.array([2**64 - 1], pa.uint64()),
        "d38": pa.array([Decimal("-1234567890123456789012345.6789")], pa.decimal128(38, 4)),
        "f16": pa.array([-1.5], pa.float32()).cast(pa.float16()),
        "f32": pa.array([0.1], pa.float32()),
        "f64": [0.1 + 0.2],
        "huge": [2e23],
        "nan": [float("nan")],
        "inf": [float("inf")],
        "null": pa.nulls(1),
        "digits": ["12.50"],
        "ms": pa.array([moment], pa.timestamp("ms")),
        "ns": pa.array([moment], pa.timestamp("ns", "Asia/Tokyo")),
        "time": [dt.time(9, 30)],
        "uuid": pa.array([uuid.UUID(int=255).bytes], pa.uuid()),
        "hash": [b"\xff\x00"],
    }
    write("types", pa.table(columns), write_statistics=False)
    write("int96", pa.table({"at": [moment], "n": [1]}), use_deprecated_int96_timestamps=True)
    repeated = pa.DictionaryArray.from_arrays([0] * 4000, ["k" * 90_000])
    table = pa.table({"id": repeated, "n": [1] * 4000})
    write("repeated", table, compression="zstd", write_statistics=False)
    pd.DataFrame({"v": [1, 2]}, index=[70, 3]).to_parquet(OUT / "pandas.parquet")


def indexes() -> None:
    frame = pd.DataFrame({"x": [1, 2, 3], "y": [4, 5, 6]}, index=[70, 3, 9])
    frame.to_parquet(OUT / "index-fastparquet.parquet", engine="fastparquet")
    frame.attrs["fill"] = float("nan")
    frame.rename_axis("__null_dask_index__").to_parquet(OUT / "index-dask.parquet")
    frame.rename_axis("id").to_parquet(OUT / "index-named.parquet")
    frame.index = pd.RangeIndex(10, 3, -3, name="id")
    frame.to_parquet(OUT / "index-range.parquet", row_group_size=2)
    pq.write_table(pa.Table.from_pandas(frame).slice(1), OUT / "index-stale.parquet")


def counts_of_time() -> None:
    stays = [dt.timedelta(hours=36), dt.timedelta(seconds=-90), None]
    durations = {unit: pa.array(stays, pa.duration(unit)) for unit in ["s", "ms", "us", "ns"]}
    pq.write_table(pa.table(durations), OUT / "durations.parquet", write_statistics=False)
    frame = pd.DataFrame({"stay": pd.Series(stays, dtype="timedelta64[ns]")})
    frame.to_parquet(OUT / "durations-fastparquet.parquet", engine="fastparquet")
    moments = pd.DatetimeIndex(["2024-02-29 09:30:15", "1969-12-26 23:00:00"])
    frequencies = ["Y", "Q", "Q-JAN", "M", "W", "W-WED", "B", "D", "2h", "min", "s"]
    periods = {frequency: moments.to_period(frequency) for frequency in frequencies}
    table = pa.Table.from_pandas(pd.DataFrame({"n": [1, 2], **periods}))
    pq.write_table(table.replace_schema_metadata(), OUT / "periods.parquet", write_statistics=False)


def narrow_floats() -> None:
    write("codes", pa.table({"v": pa.array([-999.9, 99999999.0, 0.1], pa.float32())}))


one_table_in_many_ways()
from_spark()
types()
indexes()
counts_of_time()
narrow_floats()

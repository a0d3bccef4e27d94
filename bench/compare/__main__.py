"""Runs the chosen cases. bench/run supplies the builds and the cache."""

import argparse
import os
import shutil
import signal
import sys
import tempfile
import time
import traceback
from collections.abc import Callable
from pathlib import Path

from . import (
    codes,
    datasets,
    fits,
    heaps,
    joins,
    logistic,
    networks,
    order,
    queries,
    releases,
    rivals,
    suite,
    tpch,
)
from .settings import Build, Failure, Settings

CASES: dict[str, Callable[[Settings], None]] = {
    "release-square": releases.square,
    "release-tall": releases.tall,
    "release-taller": releases.taller,
    "release-columns": releases.by_columns,
    "release-rows": releases.by_rows,
    "release-join": releases.join,
    "release-logistic": releases.logistic,
    "order-compare": order.comparison,
    "order-sort": order.sort,
    "both-commands": suite.commands,
    "both-network": suite.network,
    "dgemm": suite.one_process,
    "links": releases.slow_links,
    "heap-product": heaps.product,
    "heap-killed": heaps.killed,
    "heap-join": heaps.join,
    "heap-logistic": heaps.logistic,
    "heap-poisson": fits.poisson,
    "heap-cox": fits.cox,
    "heap-datasets": datasets.tenfold,
    "datasets": datasets.second,
    "codes-upload": codes.upload,
    "codes-operators": codes.operators,
    "codes-heap": codes.small_heaps,
    "codes-many": codes.many_products,
    "codes-slow": codes.slow_worker,
    "spu-square": rivals.spu_square,
    "spu-tall": rivals.spu_tall,
    "spu-taller": rivals.spu_taller,
    "mpyc-square": rivals.mpyc_square,
    "mpyc-tall": rivals.mpyc_tall,
    "join-psi": joins.against_intersections,
    "model-whole": networks.whole,
    "model-coded": networks.coded,
    "sql-count": queries.count,
    "sql-median": queries.median,
    "sql-tpch": tpch.tenth,
    "heap-tpch": tpch.whole,
    "fits": fits.families,
    "logistic-spu": logistic.spu,
    "logistic-mpyc": logistic.mpyc,
    "logistic-small": logistic.small,
}


def positive(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def parse() -> tuple[list[str], argparse.Namespace]:
    parser = argparse.ArgumentParser(
        prog="bench/run",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        epilog="cases:\n" + "\n".join(f"  {name:16} {case.__doc__}" for name, case in CASES.items()),
    )
    parser.add_argument("cases", nargs="+", metavar="CASE", help="a name, or its first word for all such")
    for flag, default, meaning in (
        ("--repeat", 3, "runs to take the median of"),
        ("--limit", 120, "seconds that a peer may take for a result"),
        ("--shrink", 1, "divides the cells, to try a case out; the targets then mean nothing"),
        ("--patience", 5, "the cluster files' patience, in seconds"),
    ):
        parser.add_argument(flag, type=positive, default=default, metavar="N", help=f"{meaning} ({default})")
    flags = parser.parse_intermixed_args()
    names = []
    for word in flags.cases:
        chosen = [name for name in CASES if word in (name, name.partition("-")[0])]
        if not chosen:
            parser.error(f"there is no case {word}; choose from {' '.join(CASES)}")
        names += chosen
    return names, flags


def main() -> int:
    names, flags = parse()
    # Leaves through the blocks that stop the parties.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(143))
    cache = Path(os.environ["BENCH_CACHE"])
    (cache / "data").mkdir(exist_ok=True)
    print(f"{os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}, medians of {flags.repeat}")
    if "BENCH_ISOLATED" not in os.environ:
        print("There is no network namespace, so other programs' loopback traffic counts too.")
    failed = []
    for name in names:
        settings = Settings(
            new=Build("this version", Path(os.environ["BENCH_NEW"])),
            old=Build("the release", Path(os.environ["BENCH_OLD"])),
            data=cache / "data",
            scratch=Path(tempfile.mkdtemp(prefix=f"{name}-", dir=cache)),
            repeat=flags.repeat,
            limit=flags.limit,
            shrink=flags.shrink,
            patience=flags.patience,
        )
        shrunk = f" (SHRUNK {flags.shrink} times)" if flags.shrink > 1 else ""
        print(f"\n{name}: {CASES[name].__doc__}{shrunk}", flush=True)
        start = time.monotonic()
        try:
            CASES[name](settings)
            shutil.rmtree(settings.scratch)
        except Exception as failure:
            if not isinstance(failure, Failure):
                traceback.print_exc()
            print(f"  FAILED, leaving {settings.scratch}: {failure}")
            failed.append(name)
        print(f"  ({time.monotonic() - start:.0f} s in all)", flush=True)
    if failed:
        print(f"\nfailed: {' '.join(failed)}")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())

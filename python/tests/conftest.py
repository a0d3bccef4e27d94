import contextlib
import os
import socket
import subprocess
import sys
import tomllib
from collections.abc import Iterator
from pathlib import Path

import pandas as pd
import pytest

CHECKOUT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session", autouse=True)
def environment(tmp_path_factory) -> Iterator[None]:
    """As in an activated environment, but without touching the user's cache."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
        if "CMPC_CACHE" not in os.environ:
            patch.setenv("CMPC_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture
def owners() -> dict[str, pd.DataFrame]:
    """The tutorial's tables. The gym's key is its index, and the plan is a category."""
    files = CHECKOUT / "examples/tutorial"
    gym = pd.read_csv(files / "gym.csv", sep=";", decimal=",", skiprows=2)
    insurer = pd.read_csv(files / "insurer.csv", dtype={"plan": "category"})
    return {
        "clinic": pd.read_csv(files / "clinic.csv"),
        "gym": gym.set_index("member").rename_axis("id")[["hours"]],
        "insurer": insurer.rename(columns={"customer": "id"}),
    }


@pytest.fixture
def joined(owners) -> pd.DataFrame:
    """Their complete common rows, joined in the clear."""
    clinic, gym, insurer = owners["clinic"], owners["gym"].reset_index(), owners["insurer"]
    tidy = [each.assign(id=each["id"].str.strip().str.upper()) for each in (clinic, gym, insurer)]
    rows = tidy[0].merge(tidy[1]).merge(tidy[2]).dropna().drop(columns="id")
    return rows.assign(smoker=(rows["smoker"] == "yes").astype(int))


def free_ports(count):
    for base in range(21_000, 30_000, count):
        with contextlib.suppress(OSError), contextlib.ExitStack() as probes:
            for port in range(base, base + count):
                probes.enter_context(socket.socket()).bind(("127.0.0.1", port))
            return base
    raise OSError("no free ports")


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    home = tmp_path_factory.mktemp("cluster")
    cmpc = [sys.executable, "-m", "age_cmpc"]
    sizes = ["--workers=3", "--sources=a,b", f"--base-port={free_ports(3)}"]
    subprocess.run([*cmpc, "cluster", "init", home, *sizes], check=True)
    file = home / "cluster.toml"
    with contextlib.ExitStack() as running:
        for name, worker in tomllib.loads(file.read_text())["workers"].items():
            assert worker["address"].startswith("127.0.0.1:")
            flags = ["--cluster", file, "--name", name, "--data-dir", home / name]
            process = running.enter_context(subprocess.Popen([*cmpc, "worker", *flags]))
            running.callback(process.terminate)
        yield file

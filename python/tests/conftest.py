import os
import sys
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

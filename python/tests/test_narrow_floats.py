"""A float of 16 or 32 bits stands for the decimal that was stored in it."""

import numpy as np
import pandas as pd
import pytest

import age_cmpc


@pytest.mark.filterwarnings("ignore::age_cmpc.RoundingWarning")
def test_a_code_for_no_value_is_found_in_each_width():
    thirds = np.arange(1, 11) / 3
    frame = pd.DataFrame({"single": thirds.astype(np.float32), "half": thirds.astype(np.float16)})
    frame.loc[0, "single"] = np.float32(-999.9)
    frame.loc[1, "half"] = np.float16(-999.9)
    with pytest.warns(age_cmpc.CmpcWarning, match='no value in the columns "half", "single"'):
        table = age_cmpc.table([frame], na=[-999.9], missing="drop", z=1)
    assert table["count"].tolist() == [8]
    assert table["single mean"].tolist() == pytest.approx([thirds[2:].mean()])

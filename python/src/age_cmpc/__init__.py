"""Private, exact matrix computation and joint statistics on coded secret shares.

The functions run every party in one process, which is for trying and measuring. For privacy from
other people, each owner submits through a `Party` to workers on separate machines.
"""

from ._errors import (
    BadInputError,
    CmpcError,
    CmpcWarning,
    IncompleteError,
    JavaError,
    RefusedError,
    RoundingWarning,
)
from ._fits import Fit, LinearFit, LogisticFit
from ._local import compute, describe, multiply
from ._options import Options, StatsOptions
from ._party import Party
from ._report import Report, report
from ._statistics import correlation, covariance, logistic, regress, table

__all__ = [
    "BadInputError",
    "CmpcError",
    "CmpcWarning",
    "Fit",
    "IncompleteError",
    "JavaError",
    "LinearFit",
    "LogisticFit",
    "Options",
    "Party",
    "RefusedError",
    "Report",
    "RoundingWarning",
    "StatsOptions",
    "compute",
    "correlation",
    "covariance",
    "describe",
    "logistic",
    "multiply",
    "regress",
    "report",
    "table",
]

"""Private, exact matrix computation and joint statistics on coded secret shares.

On arrays, frames and files the functions run every party in one process, which is for trying and
measuring. For privacy from other people, each owner publishes through a `Party` to workers on
separate machines, and the same functions then take "@NAME" for a table.
"""

from ._errors import (
    ApprovalNeededError,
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
from ._models import LikelihoodRatio, ModelFit, fit, likelihood_ratio
from ._options import Options, StatsOptions
from ._party import Party
from ._report import Report, report
from ._sql import QueryOptions, SqlOptions, query
from ._statistics import correlation, covariance, logistic, regress, table
from ._study import LogRank, Summary, Survival, summary, survival

__all__ = [
    "ApprovalNeededError",
    "BadInputError",
    "CmpcError",
    "CmpcWarning",
    "Fit",
    "IncompleteError",
    "JavaError",
    "LikelihoodRatio",
    "LinearFit",
    "LogRank",
    "LogisticFit",
    "ModelFit",
    "Options",
    "Party",
    "QueryOptions",
    "RefusedError",
    "Report",
    "RoundingWarning",
    "SqlOptions",
    "StatsOptions",
    "Summary",
    "Survival",
    "compute",
    "correlation",
    "covariance",
    "describe",
    "fit",
    "likelihood_ratio",
    "logistic",
    "multiply",
    "query",
    "regress",
    "report",
    "summary",
    "survival",
    "table",
]

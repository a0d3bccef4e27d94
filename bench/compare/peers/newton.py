"""Newton's method in the clear, on a gradient and a Hessian that a peer computes privately.

Every party sees both, and so the coefficients. That is cheaper than in cmpc, where only the master does.
"""

import math
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from ..tables import Array, read_csv
from . import Seat, serve

TERMS = 16
HALVINGS = 4
DEGREE = 8


def sigmoid(small: Any) -> Any:
    """σ(η) from -η / 2^HALVINGS.

    This squares a Taylor series. MPyC has no exponential for arrays, and with SPU's most exact one,
    EXP_PADE, a fit stops short of five digits.
    """
    power = small * (1 / math.factorial(DEGREE))
    for term in range(DEGREE - 1, 0, -1):
        power = (power + 1 / math.factorial(term)) * small
    power = power + 1
    for _ in range(HALVINGS):
        power = power * power
    return 1 / (1 + power)


def own_table(seat: Seat, owner: int) -> Array:
    """Zeros stand in for another party's table."""
    return read_csv(Path(seat.files[owner])) if seat.rank == owner else np.zeros((int(seat.more[0]), 8))


def iterate(share: Callable[[], Callable[[Array], Array]]) -> None:
    """Serves one iteration a task. `share` returns the map from β to the Hessian over the gradient."""
    beta = np.zeros(TERMS)
    derivatives = None

    def step() -> dict[str, list[float]]:
        nonlocal beta, derivatives
        derivatives = derivatives or share()
        opened = derivatives(beta)
        covariance = np.linalg.inv(opened[:TERMS])
        beta = beta + covariance @ opened[TERMS]
        return {"coefficients": list(beta), "errors": list(np.sqrt(np.diag(covariance)))}

    serve(step, first_is_empty=True)

"""Logistic regression in MPyC, on its fixed-point arrays."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..tables import Array
from . import Seat, newton
from .mpyc_party import connect

BLOCK_ROWS = 2000
"""Each truncation holds dozens of shared bits a cell, so rows go through in blocks."""


def main(seat: Seat) -> None:
    mpc = connect(seat)
    fixed = mpc.SecFxp(72, 36)

    async def derivatives(a: Any, b: Any, beta: Array) -> Array:
        total = None
        for row in range(0, len(a), BLOCK_ROWS):
            left, right = a[row : row + BLOCK_ROWS], b[row : row + BLOCK_ROWS]
            ones = fixed.array(np.ones((len(left), 1)), integral=False)
            x, y = np.hstack((ones, left, right[:, :-1])), right[:, -1]
            p = newton.sigmoid(x @ fixed.array(-beta / 2**newton.HALVINGS, integral=False))
            sums = np.vstack((x.T * (p * (1 - p)), y - p)) @ x
            total = sums if total is None else total + sums
            await mpc.gather(total)
        opened = await mpc.output(total)
        await mpc.transfer(None)
        return np.array(opened, float)

    def share() -> Callable[[Array], Array]:
        a, b = (mpc.input(fixed.array(newton.own_table(seat, i), integral=False), senders=i) for i in (0, 1))
        return lambda beta: mpc.run(derivatives(a, b, beta))

    newton.iterate(share)


if __name__ == "__main__":
    main(Seat.from_arguments())

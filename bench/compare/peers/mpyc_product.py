"""AᵀB in MPyC, on its secure arrays."""

import numpy as np

from . import Seat, serve
from .mpyc_party import connect


def main(seat: Seat) -> None:
    mpc = connect(seat)
    shape = np.load(seat.files[0], mmap_mode="r").shape
    integer = mpc.SecInt(32 + shape[0].bit_length())

    async def multiply() -> None:
        cells = (
            np.load(seat.files[seat.rank]).astype(np.int64) if seat.rank < 2 else np.zeros(shape, np.int64)
        )
        a, b = mpc.input(integer.array(cells), senders=[0, 1])
        y = await mpc.output(a.T @ b, receivers=0)
        if seat.rank == 0:
            np.save("y.npy", y.astype(np.int64))
        # No party may go back to waiting for a task while its messages are still queued.
        await mpc.transfer(None)

    serve(lambda: mpc.run(multiply()))


if __name__ == "__main__":
    main(Seat.from_arguments())

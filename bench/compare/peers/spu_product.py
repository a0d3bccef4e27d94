"""AᵀB in SPU, over 64 bits."""

import math

import numpy as np
import spu

from . import Seat, serve
from .spu_party import SECRET, SpuParty, compiled

BLOCK_ROWS = 250_000
"""SPU holds several copies of its inputs at 16 bytes a cell, so tall tables go through in blocks."""


def main(seat: Seat) -> None:
    party = SpuParty(seat, spu.RuntimeConfig(spu.ProtocolKind.ABY3, spu.FieldType.FM64))
    rows, columns = np.load(seat.files[0], mmap_mode="r").shape
    step = rows if rows <= BLOCK_ROWS else math.gcd(rows, BLOCK_ROWS)
    blank, total = np.zeros((step, columns), np.int64), np.zeros((columns, columns), np.int64)
    block = blank, SECRET
    first = compiled(lambda a, b: a.T @ b, "y", a=block, b=block)
    later = compiled(lambda a, b, y: y + a.T @ b, "y", a=block, b=block, y=(total, SECRET))
    for owner, name in enumerate("ab"):
        if owner != seat.rank:
            party.put_private(name, owner, blank)

    def multiply() -> None:
        for row in range(0, rows, step):
            if seat.rank < 2:
                cells = np.load(seat.files[seat.rank], mmap_mode="r")[row : row + step]
                party.put_private("ab"[seat.rank], seat.rank, np.array(cells, np.int64))
            party.runtime.run(later if row else first)
        y = party.open("y", [0])
        if seat.rank == 0:
            np.save("y.npy", y)

    serve(multiply)


if __name__ == "__main__":
    main(Seat.from_arguments())

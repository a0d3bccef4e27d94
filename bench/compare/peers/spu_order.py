"""A comparison, a sort, a count or the upper median in SPU, of values that are already shared.

Lines of input come in threes: a file of columns to share, an empty line to run, and a file for the result.
"""

import pickle
import sys

import jax
import numpy as np
import spu

from . import Seat, answer
from .spu_party import SECRET, SpuParty, compiled

OPERATIONS = {
    "compare": (jax.lax.lt, "ab"),
    "sort": (lambda a: jax.lax.sort(a, is_stable=False), "a"),
    "count": (lambda a, b: (a < b).astype("int32").sum(dtype="int32"), "ab"),
    "median": (lambda a: jax.lax.top_k(a, len(a) // 2)[0][-1], "a"),
}


def main(seat: Seat, operation: str, bits: str) -> None:
    config = spu.RuntimeConfig(spu.ProtocolKind.ABY3, getattr(spu.FieldType, f"FM{bits}"))
    config.sort_method = spu.RuntimeConfig.SortMethod.SORT_QUICK
    party = SpuParty(seat, config)
    function, names = OPERATIONS[operation]

    def done() -> None:
        party.link.barrier()
        answer({})

    while path := sys.stdin.readline().strip():
        columns = dict(
            zip(names, np.fromfile(path, ">i4").astype(np.int32).reshape(len(names), -1), strict=True)
        )
        program = compiled(function, "y", **{name: (cells, SECRET) for name, cells in columns.items()})
        for name, cells in columns.items():
            if seat.rank == 0:
                mine, *others = party.io.make_shares(cells, SECRET)
                for rank, share in enumerate(others, 1):
                    party.link.send(rank, pickle.dumps(share))
            else:
                mine = pickle.loads(party.link.recv(0))
            party.runtime.set_var(name, mine)
        done()

        sys.stdin.readline()
        party.runtime.run(program)
        done()

        output = sys.stdin.readline().strip()
        result = party.open("y", [0])
        if seat.rank == 0:
            result.astype(">i4").tofile(output)
        done()


if __name__ == "__main__":
    main(Seat.from_arguments(), *sys.argv[3:])

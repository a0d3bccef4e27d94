"""A network in SPU, in fixed point over 64 bits, whose weights are already shared.

Each line of input names a file of rows, which party 0 owns and gets the classes of.
"""

import pickle
import sys
from typing import Any

import jax
import numpy as np
import spu

from . import Seat, answer
from .spu_party import SECRET, SpuParty, compiled

NAMES = ["w1", "b1", "w2", "b2", "w3", "b3"]


def classes(x: Any, w1: Any, b1: Any, w2: Any, b2: Any, w3: Any, b3: Any) -> Any:
    return (jax.nn.relu(jax.nn.relu(x @ w1 + b1) @ w2 + b2) @ w3 + b3).argmax(axis=1)


def main(seat: Seat) -> None:
    party = SpuParty(seat, spu.RuntimeConfig(spu.ProtocolKind.ABY3, spu.FieldType.FM64))
    weights = {name: (np.load(f"{seat.files[0]}/{name}.npy"), SECRET) for name in NAMES}
    for name, (cells, _) in weights.items():
        if seat.rank == 0:
            mine, *others = party.io.make_shares(cells, SECRET)
            for rank, share in enumerate(others, 1):
                party.link.send(rank, pickle.dumps(share))
        else:
            mine = pickle.loads(party.link.recv(0))
        party.runtime.set_var(name, mine)

    programs: dict[int, Any] = {}
    while path := sys.stdin.readline().strip():
        x = np.load(path)
        if len(x) not in programs:
            programs[len(x)] = compiled(classes, "y", x=(x, SECRET), **weights)
        party.put_private("x", 0, x)
        party.runtime.run(programs[len(x)])
        y = party.open("y", [0])
        if seat.rank == 0:
            np.save("y.npy", y)
        answer({})


if __name__ == "__main__":
    main(Seat.from_arguments())

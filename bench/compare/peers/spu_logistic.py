"""Logistic regression in SPU, over 128 bits."""

from collections.abc import Callable
from typing import Any

import jax.numpy as jnp
import numpy as np
import spu

from ..tables import Array
from . import Seat, newton
from .spu_party import PUBLIC, SECRET, SpuParty, compiled


def pooled(a: Any, b: Any) -> Any:
    return jnp.hstack([jnp.ones((len(a), 1)), a, b])


def derivatives(table: Any, scaled: Any) -> Any:
    x, y = table[:, :-1], table[:, -1]
    p = newton.sigmoid(x @ scaled)
    return jnp.vstack([x.T * (p * (1 - p)), y - p]) @ x


def main(seat: Seat) -> None:
    config = spu.RuntimeConfig(spu.ProtocolKind.ABY3, spu.FieldType.FM128, 32)
    config.fxp_div_goldschmidt_iters = 2
    party = SpuParty(seat, config)
    rows = int(seat.more[0])
    half = np.zeros((rows, 8)), SECRET
    pool = compiled(pooled, "table", a=half, b=half)
    table, beta = np.zeros((rows, newton.TERMS + 1)), np.zeros(newton.TERMS)
    program = compiled(derivatives, "sums", table=(table, SECRET), beta=(beta, PUBLIC))

    def at(beta: Array) -> Array:
        party.put_public("beta", -beta / 2**newton.HALVINGS)
        party.runtime.run(program)
        return party.open("sums", [0, 1, 2])

    def share() -> Callable[[Array], Array]:
        for owner, name in enumerate("ab"):
            party.put_private(name, owner, newton.own_table(seat, owner))
        party.runtime.run(pool)
        return at

    newton.iterate(share)


if __name__ == "__main__":
    main(Seat.from_arguments())

"""A party of SecretFlow's SPU, with the protocol ABY3."""

import pickle
from collections.abc import Callable
from typing import Any

import jax
import numpy as np
import spu
from numpy.typing import NDArray
from spu.utils import frontend

from . import Seat

SECRET, PUBLIC = spu.Visibility.VIS_SECRET, spu.Visibility.VIS_PUBLIC
jax.config.update("jax_enable_x64", True)


def connect(seat: Seat) -> Any:
    """Each party listens on its own address here, and on no other."""
    description = spu.link.Desc()
    for rank, port in enumerate(seat.ports):
        description.add_party(f"p{rank}", f"127.0.0.1:{port}")
    description.connect_retry_interval_ms = 50
    description.connect_retry_times = 2400
    description.recv_timeout_ms = description.http_timeout_ms = 600_000
    description.http_max_payload_size = 32 * 2**20
    return spu.link.create_brpc(description, seat.rank)


def compiled(function: Callable[..., Any], output: str, **inputs: tuple[NDArray[Any], Any]) -> Any:
    """A program from variables, each given as an example and its visibility, to one other."""
    examples, visibilities = zip(*inputs.values(), strict=True)
    program, _ = frontend.compile(
        frontend.Kind.JAX, function, examples, {}, list(inputs), list(visibilities), lambda _: [output]
    )
    return program


class SpuParty:
    def __init__(self, seat: Seat, config: Any) -> None:
        # An owner then hands its table to its own runtime, which shares it with the help of seeds.
        config.experimental_enable_colocated_optimization = True
        self.rank = seat.rank
        self.link = connect(seat)
        self.runtime = spu.Runtime(self.link, config)
        self.io = spu.Io(3, config)

    def put_private(self, name: str, owner: int, cells: NDArray[Any]) -> None:
        """Of other parties' cells, only the shape and type count."""
        self.runtime.set_var(name, self.io.make_shares(cells, SECRET, owner)[self.rank])

    def put_public(self, name: str, cells: NDArray[Any]) -> None:
        self.runtime.set_var(name, self.io.make_shares(cells, PUBLIC)[self.rank])

    def open(self, name: str, receivers: list[int]) -> NDArray[Any]:
        """Returns an empty array to the other parties."""
        mine = self.runtime.get_var(name)
        for receiver in set(receivers) - {self.rank}:
            self.link.send_async(receiver, pickle.dumps(mine))
        if self.rank not in receivers:
            return np.empty(0)
        shares = [mine if rank == self.rank else pickle.loads(self.link.recv(rank)) for rank in range(3)]
        return np.asarray(self.io.reconstruct(shares))

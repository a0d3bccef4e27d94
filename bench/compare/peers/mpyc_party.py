"""A party of MPyC, with Shamir shares of degree 1."""

import sys
from functools import partial
from typing import Any

import gmpy2

from . import Seat


def connect(seat: Seat) -> Any:
    # MPyC reads the command line when it is imported.
    sys.argv[1:] = ["--no-log", f"-I{seat.rank}", *(f"-P127.0.0.1:{port}" for port in seat.ports)]
    from mpyc import gmpy
    from mpyc.runtime import mpc

    if gmpy.mpz is not gmpy2.mpz:
        sys.exit("MPyC does not use gmpy2")
    # It has no setting for the address, and would listen on all interfaces.
    mpc._loop.create_server = partial(mpc._loop.create_server, host="127.0.0.1")
    mpc.run(mpc.start())
    return mpc

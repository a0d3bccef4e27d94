"""One party of a peer each. Their arguments are the party's rank, all parties' ports, and mostly two tables.

Parties 0 and 1 own the tables, and party 0 gets the result. The peers are spared what cmpc does for its
users: their links have no TLS, they store no shares, and their owners are computing parties, which
saves the upload.
"""

import json
import sys
from collections.abc import Callable
from dataclasses import dataclass

MARK = "answer: "
"""Sets answers apart from what the libraries log."""


@dataclass(frozen=True)
class Seat:
    rank: int
    ports: list[int]
    files: list[str]
    more: list[str]

    @staticmethod
    def from_arguments() -> "Seat":
        rank, ports, *rest = sys.argv[1:]
        return Seat(int(rank), [int(port) for port in ports.split(",")], rest[:2], rest[2:])


def answer(value: object) -> None:
    print(MARK + json.dumps(value), flush=True)


def serve(task: Callable[[], object], first_is_empty: bool = False) -> None:
    """Does the task for each line of input. An empty first task lets the caller wait for the start-up."""
    for number, _ in enumerate(sys.stdin):
        answer({} if first_is_empty and number == 0 else task() or {})

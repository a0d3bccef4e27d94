"""Relays on loopback that give each party a link of limited rate, and delay what crosses it.

TCP ends at the relay, so its handshake, slow start and losses are not modelled. TLS and HTTP/2 see
the full delay.
"""

import socket
import threading
import time
from collections import Counter, defaultdict
from collections.abc import Callable
from contextlib import suppress
from queue import Queue

CHUNK = 2**15
QUEUED_SECONDS = 0.01
"""A link accepts this much ahead of time, so that a thread's late waking does not leave it idle."""


class Links:
    def __init__(self, bits_per_second: float, round_trip: float) -> None:
        self.rate = bits_per_second / 8
        self.delay = round_trip / 2
        self.lock = threading.Lock()
        self.free_at: dict[tuple[str, str], float] = defaultdict(float)
        self.counts: Counter[tuple[str, str]] = Counter()
        self.sockets: list[socket.socket] = []

    def __enter__(self) -> "Links":
        return self

    def __exit__(self, *_: object) -> None:
        for each in self.sockets:
            with suppress(OSError):
                each.shutdown(socket.SHUT_RDWR)
            each.close()

    def carried(self) -> int:
        with self.lock:
            return self.counts.total() // 2

    def busiest_seconds(self) -> float:
        with self.lock:
            return max(self.counts.values()) / self.rate

    def relay(self, caller: str, worker: str, port: int) -> int:
        """The port at which the caller reaches the worker that listens on the given one."""
        listener = socket.create_server(("127.0.0.1", 0))
        self.sockets.append(listener)

        def accept() -> None:
            while True:
                near, far = listener.accept()[0], socket.socket()
                self.sockets += near, far
                if far.connect_ex(("127.0.0.1", port)):
                    near.close()
                    continue
                self.forward(near, far, caller, worker)
                self.forward(far, near, worker, caller)

        background(accept)
        return int(listener.getsockname()[1])

    def forward(self, source: socket.socket, sink: socket.socket, sender: str, receiver: str) -> None:
        sink.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        flying: Queue[tuple[float, bytes]] = Queue(256)

        def read() -> None:
            with suppress(OSError):
                while chunk := source.recv(CHUNK):
                    sent = self.reserve(sender, receiver, len(chunk))
                    flying.put((sent + self.delay, chunk))
                    sleep_until(sent - QUEUED_SECONDS)
            flying.put((0, b""))

        def write() -> None:
            while (next_up := flying.get())[1]:
                sleep_until(next_up[0])
                sink.sendall(next_up[1])
            sink.shutdown(socket.SHUT_WR)

        background(read)
        background(write)

    def reserve(self, sender: str, receiver: str, size: int) -> float:
        """When these bytes will have crossed both parties' links."""
        links = (sender, "up"), (receiver, "down")
        with self.lock:
            for link in links:
                self.free_at[link] = max(self.free_at[link], time.monotonic()) + size / self.rate
                self.counts[link] += size
            return max(self.free_at[link] for link in links)


def sleep_until(moment: float) -> None:
    time.sleep(max(0, moment - time.monotonic()))


def background(action: Callable[[], None]) -> None:
    def until_closed() -> None:
        with suppress(OSError):
            action()

    threading.Thread(target=until_closed, daemon=True).start()

"""The processor time that the machine needs for each step of a gigabyte's way to a worker's product."""

import os
import socket
import statistics
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from cryptography.hazmat.primitives.ciphers import Cipher, algorithms, modes
from cryptography.hazmat.primitives.ciphers.aead import AESGCM

from . import jobs
from .cluster import Cluster
from .meters import in_turns, note, ratio
from .releases import warmed
from .settings import Failure, Settings

BLOCK = os.urandom(2**18)
"""Small enough to stay in the processor's cache."""
TLS_RECORD = 2**14


def masks(blocks: int) -> None:
    cipher = Cipher(algorithms.AES(os.urandom(32)), modes.CTR(bytes(16))).encryptor()
    stream = bytearray(len(BLOCK) + 16)
    for _ in range(blocks):
        cipher.update_into(BLOCK, stream)


def tls(blocks: int) -> None:
    cipher, record = AESGCM(os.urandom(16)), BLOCK[:TLS_RECORD]
    opened = b""
    for number in range(blocks * len(BLOCK) // TLS_RECORD):
        nonce = number.to_bytes(12, "big")
        opened = cipher.decrypt(nonce, cipher.encrypt(nonce, record, None), None)
    if opened != record:
        raise Failure("AES-GCM did not give the record back")


def drain(read: Callable[[bytearray], int | None], blocks: int) -> None:
    buffer, total = bytearray(len(BLOCK)), 0
    while count := read(buffer):
        total += count
    if total != blocks * len(BLOCK):
        raise Failure(f"read {total} bytes of {blocks * len(BLOCK)}")


def loopback(blocks: int) -> None:
    with socket.create_server(("127.0.0.1", 0)) as listener, ThreadPoolExecutor() as pool:
        with socket.create_connection(listener.getsockname()) as sender:
            receiver = listener.accept()[0]
            drained = pool.submit(drain, receiver.recv_into, blocks)
            for _ in range(blocks):
                sender.sendall(BLOCK)
        with receiver:
            drained.result()


def write(path: Path, blocks: int) -> None:
    with path.open("xb") as file:
        for _ in range(blocks):
            file.write(BLOCK)
        file.flush()
        os.fsync(file.fileno())


def read(path: Path, blocks: int) -> None:
    with path.open("rb", buffering=0) as file:
        drain(file.readinto, blocks)
    path.unlink()


def run(settings: Settings) -> None:
    """a gigabyte's floor in AES, loopback and spool, against its cost in AᵀB of 10⁷ × 8"""
    blocks = max(16, 4096 // settings.shrink)
    gigabytes, spool = blocks * len(BLOCK) / 1e9, settings.scratch / "spool"
    steps: dict[str, Callable[[int], None]] = {
        "AES-256-CTR (OpenSSL)": masks,
        "AES-128-GCM, sealed and opened (OpenSSL)": tls,
        "loopback, both ends": loopback,
        "spool write and sync": partial(write, spool),
        "spool read from the page cache, and delete": partial(read, spool),
    }
    totals = []
    for _ in range(settings.repeat):
        total = 0.0
        for name, step in steps.items():
            used, start = time.process_time(), time.perf_counter()
            step(blocks)
            used, seconds = time.process_time() - used, time.perf_counter() - start
            note(f"{name}: {used / gigabytes:.3f} processor s/GB, {seconds / gigabytes:.3f} s/GB")
            total += used / gigabytes
        totals.append(total)
    with Cluster(settings, settings.new).running() as cluster:
        trial = warmed(cluster, partial(jobs.product, settings.data, columns=8), settings.rows(10**7))
        (job,) = in_turns(settings.repeat, {settings.new.label: trial})
    cost = sum(job.processor.values()) / (job.sent / 1e9)
    ratio("processor time of a gigabyte against the floor", cost, statistics.median(totals))

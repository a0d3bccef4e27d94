"""The processor time that the machine needs for each step of a gigabyte's way to a worker's product."""

import mmap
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


def spool(path: Path, blocks: int) -> None:
    with path.open("xb") as file:
        for _ in range(blocks):
            file.write(BLOCK)
        file.flush()
        os.fsync(file.fileno())
    with path.open("rb", buffering=0) as file:
        drain(file.readinto, blocks)
    path.unlink()


def uncached_spool(path: Path, blocks: int) -> None:
    """Four blocks at a time, as a worker does. Mapped memory is aligned, which such access needs."""

    def opener(name: str, flags: int) -> int:
        return os.open(name, flags | os.O_DIRECT, 0o600)

    try:
        with mmap.mmap(-1, 4 * len(BLOCK)) as memory, open(path, "x+b", buffering=0, opener=opener) as file:
            memory.write(4 * BLOCK)
            for _ in range(blocks // 4):
                file.write(memory)
            os.fsync(file.fileno())
            file.seek(0)
            drain(lambda _: file.readinto(memory), blocks // 4 * 4)
    finally:
        path.unlink(missing_ok=True)


def cost(name: str, step: Callable[[int], None], blocks: int) -> float:
    """Processor seconds for a gigabyte."""
    gigabytes = blocks * len(BLOCK) / 1e9
    used, start = time.process_time(), time.perf_counter()
    step(blocks)
    used, seconds = time.process_time() - used, time.perf_counter() - start
    note(f"{name}: {used / gigabytes:.3f} processor s/GB, {seconds / gigabytes:.3f} s/GB")
    return used / gigabytes


def floor(path: Path, blocks: int) -> float:
    """The sum of the steps, with the cheaper way to the disk."""
    total = cost("AES-256-CTR (OpenSSL)", masks, blocks)
    total += cost("AES-128-GCM, sealed and opened (OpenSSL)", tls, blocks)
    total += cost("loopback, both ends", loopback, blocks)
    ways = [cost("spool write, sync and read, through the page cache", partial(spool, path), blocks)]
    try:
        ways.append(cost("the same past the page cache", partial(uncached_spool, path), blocks))
    except OSError as refusal:
        note(f"no access past the page cache: {refusal}")
    return total + min(ways)


def run(settings: Settings) -> None:
    """a gigabyte's floor in AES, loopback and spool, against its cost in AᵀB of 10⁷ × 8"""
    blocks = max(16, 4096 // settings.shrink)
    totals = [floor(settings.scratch / "spool", blocks) for _ in range(settings.repeat)]
    with Cluster(settings, settings.new).running() as cluster:
        trial = warmed(cluster, partial(jobs.product, settings.data, columns=8), settings.rows(10**7))
        (job,) = in_turns(settings.repeat, {settings.new.label: trial})
    ours = sum(job.processor.values()) / (job.sent / 1e9)
    ratio("processor time of a gigabyte against the floor", ours, statistics.median(totals))

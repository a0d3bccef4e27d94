"""Time, processor time and traffic, and how they are printed."""

import os
import socket
import statistics
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Sample:
    seconds: float
    sent: float
    """Bytes."""
    processor: dict[str, float]
    """Seconds by party."""
    scatter: float = 0
    """For a median, the bytes by which its samples differ."""

    def __str__(self) -> str:
        parties = ", ".join(f"{name} {seconds:.1f}" for name, seconds in self.processor.items())
        total = sum(self.processor.values())
        return f"{self.seconds:.2f} s, {self.sent / 1e6:,.2f} MB, processor {total:.1f} s ({parties})"


def median(samples: Sequence[Sample]) -> Sample:
    return Sample(
        statistics.median(sample.seconds for sample in samples),
        statistics.median(sample.sent for sample in samples),
        {name: statistics.median(s.processor[name] for s in samples) for name in samples[0].processor},
        max(sample.sent for sample in samples) - min(sample.sent for sample in samples),
    )


def in_turns(repeat: int, trials: dict[str, Callable[[], Sample]]) -> list[Sample]:
    """The median of each trial. They take turns, so that a slow minute slows all alike."""
    samples: dict[str, list[Sample]] = {label: [] for label in trials}
    for _ in range(repeat):
        for label, trial in trials.items():
            samples[label].append(noted(label, trial()))
    return [median(column) for column in samples.values()]


def loopback_bytes() -> int:
    lines = Path("/proc/net/dev").read_text().splitlines()
    return next(int(line.split(":")[1].split()[0]) for line in lines if line.strip().startswith("lo:"))


def processor_seconds(pid: int) -> float:
    """User and system time of a process that has not been waited for."""
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def free_ports(count: int) -> range:
    """Consecutive loopback ports that can be bound, below the ephemeral range."""
    first = port = 23000
    while port < first + count:
        with socket.socket() as probe:
            try:
                probe.bind(("127.0.0.1", port))
            except OSError:
                first = port + 1
        port += 1
    return range(first, port)


def note(line: str) -> None:
    print(f"    {line}", flush=True)


def noted(label: str, sample: Sample) -> Sample:
    note(f"{label}: {sample}")
    return sample


def result(what: str, value: float, unit: str = "×", least: float = 0, most: float = 0) -> None:
    """Prints a figure, with its target if it has one."""
    target = f"≥ {least:g}" if least else f"≤ {most:g}" if most else ""
    verdict = "met" if least <= value <= (most or value) else "MISSED"
    print(
        f"  = {what}: {value:,.2f}{unit}" + (f" (target {target}: {verdict})" if target else ""), flush=True
    )


def ratio(what: str, top: float, bottom: float, least: float = 0, most: float = 0) -> None:
    result(f"{what}, {top:.2f} s / {bottom:.2f} s", top / bottom, least=least, most=most)

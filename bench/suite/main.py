"""Runs the chosen benchmarks and prints their ratios as a Markdown table."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Callable

import commands
import kernel
import memory
import network
import rows
import schemes
from measure import JAVA, WORK

SUITES: dict[str, Callable[[], None]] = {
    "kernel": kernel.run,
    "commands": commands.run,
    "network": network.run,
    "rows": rows.run,
    "memory": memory.run,
    "schemes": schemes.run,
}


def main(names: list[str]) -> None:
    if not set(names) <= set(SUITES):
        sys.exit(f"choose from: {' '.join(SUITES)}")
    cpu = next(line for line in Path("/proc/cpuinfo").read_text().splitlines() if "model name" in line)
    java = subprocess.run([JAVA, "-version"], capture_output=True, text=True, check=True).stderr
    print(f"{cpu.split(': ')[1]}, {os.cpu_count()} cores, {java.splitlines()[0]}\n")
    print("| case | ours | measure | ratio | target | |\n| --- | --- | --- | --- | --- | --- |")
    for name in names or SUITES:
        shutil.rmtree(WORK, ignore_errors=True)
        WORK.mkdir(parents=True)
        SUITES[name]()
    shutil.rmtree(WORK)


if __name__ == "__main__":
    main(sys.argv[1:])

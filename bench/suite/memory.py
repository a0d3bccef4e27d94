"""One real worker's peak live memory, with and without splitting."""

import json
import re
import threading

from cluster import Cluster
from measure import CMPC, JAVA, WORK, check, classpath, execute, integers, show

SIZE = 4096


def peak(split: int) -> tuple[int, int]:
    """During one job, w1's most megabytes of live objects, and of direct buffers."""
    plan = json.loads(execute(CMPC, "plan", "--json", "--scheme", "age", "-s", split, "-t", split, "-z", 1))
    a, b = (integers(name, SIZE, SIZE) for name in "ab")
    y = WORK / "y.npy"
    with Cluster(plan[0]["workers"]) as cluster:
        watched = cluster.start_worker(1, "-XX:NativeMemoryTracking=summary")
        others = [f"w{number}" for number in range(2, cluster.workers + 1)]
        cluster.servers.append(
            cluster.spawn(
                JAVA, "--add-modules=jdk.incubator.vector", "-XX:MaxRAMPercentage=50", "-cp", classpath(),
                "org.agecmpc.bench.Workers", cluster.file, *others,
            )
        )
        cluster.wait_until_up()
        done = threading.Event()
        script = WORK / "sample"
        script.write_text("GC.class_histogram\nVM.native_memory summary\n" * 4)
        heap: list[int] = []
        direct: list[int] = []

        def sample() -> None:
            while not done.wait(0.2):
                told = execute(JAVA.removesuffix("java") + "jcmd", watched.pid, "-f", script)
                heap.extend(int(size) >> 20 for size in re.findall(r"Total +\d+ +(\d+)", told))
                direct.extend(int(size) >> 10 for size in re.findall(r"Other \(reserved=(\d+)KB", told))

        sampler = threading.Thread(target=sample)
        sampler.start()
        try:
            cluster.multiply(a, b, y, (SIZE, SIZE), f'scheme = "age"\nz = 1\ns = {split}\nt = {split}')
        finally:
            done.set()
            sampler.join()
    check(a, b, y)
    return max(heap), max(direct)


def run() -> None:
    whole, split = peak(1), peak(4)
    ours, measure = (f"{heap} MB heap + {direct} MB direct" for heap, direct in (split, whole))
    case = f"a worker's peak live memory, s = t = 4, m = {SIZE}"
    show(case, ours, f"s = t = 1: {measure}", sum(split) / sum(whole), most=0.25)

"""One real worker's peak live heap, with and without splitting."""

import json
import re
import subprocess
import threading

from cluster import Cluster
from measure import CMPC, JAVA, WORK, check, classpath, execute, integers, show

SIZE = 4096


def peak(split: int) -> int:
    """The most megabytes that survive the full collections forced on w1 during one job."""
    plan = json.loads(execute(CMPC, "plan", "--json", "--scheme", "age", "-s", split, "-t", split, "-z", 1))
    a, b = (integers(name, SIZE, SIZE) for name in "ab")
    y, log = WORK / "y.npy", WORK / f"gc{split}.log"
    with Cluster(plan[0]["workers"]) as cluster:
        watched = cluster.start_worker(1, f"-Xlog:gc:file={log}")
        others = [f"w{number}" for number in range(2, cluster.workers + 1)]
        cluster.servers.append(
            cluster.spawn(
                JAVA, "--add-modules=jdk.incubator.vector", "-XX:MaxRAMPercentage=50", "-cp", classpath(),
                "org.agecmpc.bench.Workers", cluster.file, *others,
            )
        )
        cluster.wait_until_up()
        done = threading.Event()

        def collect_garbage() -> None:
            while not done.wait(0.05):
                jcmd = JAVA.removesuffix("java") + "jcmd"
                subprocess.run([jcmd, str(watched.pid), "GC.run"], capture_output=True, check=False)

        collector = threading.Thread(target=collect_garbage)
        collector.start()
        try:
            cluster.multiply(a, b, y, (SIZE, SIZE), f'scheme = "age"\nz = 1\ns = {split}\nt = {split}')
        finally:
            done.set()
            collector.join()
    check(a, b, y)
    return max(int(after) for after in re.findall(r"Pause Full.*->(\d+)M", log.read_text()))


def run() -> None:
    whole, split = peak(1), peak(4)
    case = f"a worker's peak live heap, s = t = 4, m = {SIZE}"
    show(case, f"{split} MB", f"s = t = 1: {whole} MB", split / whole, most=0.25)

"""Three running workers over TLS."""

from cluster import Cluster
from measure import WORK, check, floor, integers, medians, show

SIZE = 2048
BGW = 'scheme = "bgw"\nz = 1\ns = 1\nt = 1'


def run() -> None:
    a, b = (integers(name, SIZE, SIZE) for name in "ab")
    y = WORK / "y.npy"
    tiny = integers("tiny", 16, 16)
    with Cluster(3) as cluster:
        cluster.start()
        first = cluster.multiply(a, b, y, (SIZE, SIZE), BGW)
        fixed, ours, early, least = medians(
            5,
            lambda: cluster.multiply(tiny, tiny, y, (16, 16), BGW),
            lambda: cluster.multiply(a, b, y, (SIZE, SIZE), BGW),
            lambda: cluster.multiply(a, b, y, (SIZE, SIZE), BGW, early=True),
            lambda: floor(3, SIZE, 1, 1),
        )
    check(a, b, y)
    case = f"three workers over TLS, `bgw`, m = {SIZE}"
    show(case, f"{ours:.2f} s", f"floor {least:.2f} s", ours / least, most=6)
    show("the same, `collect` started with the submits", f"{early:.2f} s", f"floor {least:.2f} s", early / least)
    show("the same, m = 16: start-up alone", f"{fixed:.2f} s", f"floor {least:.2f} s", fixed / least)
    show("the same, the workers' first job", f"{first:.2f} s", f"floor {least:.2f} s", first / least)

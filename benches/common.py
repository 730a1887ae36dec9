"""What the benchmarks share."""

import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = str(ROOT / "target" / "release" / "headspend")
RELEASED = str(ROOT / "target" / "released-0.2" / "target" / "release" / "headspend")


def seconds(work: Callable[[], object], runs: int, batch: int = 1) -> float:
    """The median time of one call."""
    times = []
    for _ in range(runs):
        started = time.perf_counter()
        for _ in range(batch):
            work()
        times.append((time.perf_counter() - started) / batch)
    return median(times)


def duration(value: float) -> str:
    unit, size = next((u for u in (("s", 1.0), ("ms", 1e-3)) if value >= u[1]), ("us", 1e-6))
    return f"{value / size:.3g} {unit}"


def report(work: str, result: str) -> None:
    print(f"{work:<52}{result}", flush=True)


def beside(work: str, ours: float, peer: str, theirs: float) -> None:
    """No ratio, as a peer does different work."""
    report(work, f"{duration(ours):>9}   {peer} {duration(theirs)}")


def against_release(work: str, ours: float, released: float) -> None:
    report(work, f"{duration(ours):>9}   0.2.0 {duration(released)}, {released / ours:.1f}x")

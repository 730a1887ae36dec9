"""The optimum against SciPy, and the overrun chance against `aggregate`."""

import json
import math
import re
import subprocess
from functools import partial
from statistics import NormalDist

from aggregate import Aggregate
from common import PROGRAM, ROOT, beside, duration, report, seconds
from scipy.optimize import brentq

# The paper's baseline, and its plan.
B, S, P, SIGMA, GAMMA, ALPHA, BETA, LAMBDA = 900e3, 15e3, 300.0, 20.0, 2.0, 0.6, 0.4, 0.008
HEADCOUNT, TOKENS = 41, 17.75574799489718
Z = NormalDist().inv_cdf(0.95)
BUFFER = Z * P * SIGMA
SPENDABLE = B - GAMMA * P * SIGMA * (Z * Z - 1) / 6
ACCURACY = 0.005


def rust_medians() -> dict[str, float]:
    command = ["cargo", "bench", "--quiet", "--bench", "model"]
    table = subprocess.check_output(command, cwd=ROOT, text=True)
    units = {"ns": 1e-9, "µs": 1e-6, "ms": 1e-3, "s": 1.0}
    rows = re.findall(r"─ (\w+)[^│]*│[^│]*│ *([\d.]+) (\S+)", table)
    return {name: float(value) * units[unit] for name, value, unit in rows}


def imbalance(tokens: float) -> float:
    """The paper's condition on the tokens, with the headcount taken from the budget."""
    each = S + P * tokens
    root = (math.sqrt(BUFFER * BUFFER + 4 * each * SPENDABLE) - BUFFER) / (2 * each)
    left = (LAMBDA * P * tokens + LAMBDA * S + P * ALPHA) * tokens - BETA * S
    return left - BUFFER / (2 * root) * (BETA - LAMBDA * tokens)


def scipy_tokens() -> float:
    return float(brentq(imbalance, 0.0, BETA / LAMBDA))


def aggregate_chance(log2: int, top: float) -> float:
    bill = Aggregate(
        "bill",
        exp_en=HEADCOUNT,
        freq_name="fixed",
        sev_name="lognorm",
        sev_mean=TOKENS,
        sev_cv=SIGMA / TOKENS,
    )
    bill.update(log2=log2, bs=top / 2**log2)
    return float(bill.sf((B - HEADCOUNT * S) / P))


def our_answer(command: str, group: str, field: str) -> float:
    arguments = [PROGRAM, command, str(ROOT / "scenarios" / "paper.toml"), "--format", "json"]
    return float(json.loads(subprocess.check_output(arguments))[group][field])


def main() -> None:
    ours = rust_medians()
    assert math.isclose(scipy_tokens(), our_answer("solve", "optimum", "tokens"), rel_tol=1e-9)
    brent = seconds(scipy_tokens, 101, 100)
    beside("Continuous optimum", ours.pop("continuous_optimum"), "brentq", brent)

    truth = aggregate_chance(20, 8192)
    assert math.isclose(our_answer("risk", "overrun", "lognormal"), truth, rel_tol=ACCURACY)
    # The peer gets the quickest of the grids that are accurate enough.
    grids = [partial(aggregate_chance, n, top) for n in range(9, 14) for top in (2048, 4096)]
    peer = min(seconds(grid, 21) for grid in grids if abs(grid() / truth - 1) <= ACCURACY)
    beside("One log-normal overrun chance", ours.pop("lognormal_chance"), "aggregate", peer)
    for name, time in ours.items():
        report(name.replace("_", " ").capitalize(), f"{duration(time):>9}")


if __name__ == "__main__":
    main()

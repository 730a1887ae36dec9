"""Holds the forecast against made-up teams: nine months are imported, and the next twelve are the
truth. docs/method-year.md gives the scores."""

import json
import math
import random
import subprocess
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import accumulate
from statistics import fmean

from common import PROGRAM, report

TEAMS, PEOPLE, SEEN, MONTHS = 100, 120, 9, 21
# The chance that the truth lies under the low, typical, high and needed totals.
LEVELS = (0.1, 0.5, 0.9, 0.95)
Step = Callable[[int, random.Random], float]


def odd(rng: random.Random) -> float:
    return rng.choice((-1, 1)) * rng.uniform(0.35, 0.7)


# What each month adds to the logarithm of the level, a month's own luck, and how many months an odd
# latest one lasts.
TRUTHS: dict[str, tuple[Step, float, int]] = {
    "Flat": (lambda month, rng: 0.0, 0.15, 0),
    "Steady growth of 12%": (lambda month, rng: math.log(1.12), 0.15, 0),
    "Fast growth that levels off": (lambda month, rng: 0.25 * 0.85**month, 0.08, 0),
    "Jumps that last": (lambda month, rng: rng.gauss(0.03, 0.12), 0.08, 0),
    "An odd month that was a one-off": (lambda month, rng: 0.03, 0.08, 1),
    "An odd month that lasted": (lambda month, rng: 0.03, 0.08, MONTHS),
}


def bills(truth: str, rng: random.Random) -> list[float]:
    step, luck, lasts = TRUTHS[truth]
    levels, shock = accumulate(step(month, rng) for month in range(MONTHS)), odd(rng)
    return [
        60_000 * math.exp(level + rng.gauss(0, luck) + shock * (0 <= month - SEEN + 1 < lasts))
        for month, level in enumerate(levels)
    ]


def export(seen: list[float], rng: random.Random) -> str:
    habits, rows = [rng.gammavariate(0.8, 1) for _ in range(PEOPLE)], ["user,month,cost"]
    for month, bill in enumerate(seen, start=1):
        weights = [habit * rng.gammavariate(4, 1) for habit in habits]
        each = bill / sum(weights)
        rows += (f"u{at},2025-{month:02},{each * it + 0.01:.2f}" for at, it in enumerate(weights))
    return "\n".join(rows)


def errors(truth: str, team: int) -> list[float]:
    """The logarithm of the true total over each of the forecast's four."""
    rng = random.Random(f"{truth} {team}")
    months = bills(truth, rng)
    with tempfile.TemporaryDirectory() as library:
        run = partial(subprocess.run, check=True, capture_output=True, text=True)
        start = [PROGRAM, "--dir", library, "--format", "json"]
        run([*start, "calibrate", "-", "--save", "team"], input=export(months[:SEEN], rng))
        year = json.loads(run([*start, "forecast", "team"]).stdout)
    total = year["total"]
    said = (total["low"], total["typical"], total["high"], year["needed"])
    return [math.log(sum(months[SEEN:]) / figure) for figure in said]


def main() -> None:
    for truth in TRUTHS:
        with ThreadPoolExecutor(2) as pool:
            teams = list(pool.map(partial(errors, truth), range(TEAMS)))
        inside = fmean(high <= 0 <= low for low, _, high, _ in teams)
        loss = fmean(
            error * (level - (error < 0))
            for team in teams
            for error, level in zip(team, LEVELS, strict=True)
        )
        report(truth, f"{inside:.0%} inside the range, loss {loss:.3f}")


if __name__ == "__main__":
    main()

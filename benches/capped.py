"""The slow case, a swing with a cap, against release 0.2.0. Each time is of a whole command."""

import random
import subprocess
import tempfile
from functools import partial
from pathlib import Path
from statistics import median

from common import PROGRAM, RELEASED, against_release, duration, report, seconds

SHARED = {
    "A plan": "solve capped",
    "Sensitivity": "sensitivity capped",
    "Sensitivity, as JSON": "sensitivity capped --format json",
    "A sweep of 21 points": "sweep capped budget=500k..2M --steps 21",
    "Goal seek for headcount": "seek capped --for headcount=50 --vary budget",
    "Goal seek for tokens": "seek capped --for tokens=15 --vary budget",
    "Risk": "risk capped",
}
MODELS = ("gamma", "observed", "lognormal")
TEAM = "--set salary=200k/yr --set budget=24.6M/yr --set shared_swing=20% --set spend_cap=1500"


def run(program: str, folder: Path, line: str) -> None:
    subprocess.run([program, "--dir", folder, *line.split()], check=True, capture_output=True)


def write_export(path: Path) -> None:
    """Six months of 120 people, whose use is log-normal and grows."""
    draw = random.Random(1)
    rows = (
        f"person-{person},2026-{month:02},{draw.lognormvariate(5, 1) * 1.05**month:.2f}\n"
        for month in range(1, 7)
        for person in range(120)
    )
    path.write_text("user,month,cost\n" + "".join(rows))


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for work, line in SHARED.items():
            ours, released = (partial(run, it, folder, line) for it in (PROGRAM, RELEASED))
            against_release(work, seconds(ours, 15), seconds(released, 15))

        write_export(folder / "usage.csv")
        run(PROGRAM, folder, f"calibrate {folder / 'usage.csv'} {TEAM} --save Team")
        for command in ("solve", "advise", "forecast"):
            lines = {model: f"{command} Team --set risk_model={model}" for model in MODELS}
            # The models take turns, so that a busy spell slows them all alike.
            rounds = [
                [seconds(partial(run, PROGRAM, folder, line), 1) for line in lines.values()]
                for _ in range(41)
            ]
            for model, times in zip(MODELS, zip(*rounds, strict=True), strict=True):
                report(f"A team of 120: {command}, {model}", f"{duration(median(times)):>9}")


if __name__ == "__main__":
    main()

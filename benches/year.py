"""A year with three vendors and a dozen changes, against release 0.2.0 on the same team without
them. Each time is of a whole command. The target is at most twice the released time, and for the
frontier at most ten times the forecast's. The decision, from `advise` and from `new`, may take
eight times the released forecast."""

import subprocess
import tempfile
from functools import partial
from pathlib import Path
from statistics import median

from common import PROGRAM, RELEASED, duration, report, seconds

TEAMS = (120, 120_000)
ROUNDS = 15


def plain(engineers: int) -> str:
    """The budget is tight, so that every remedy is searched for."""
    return f"""
budget = {engineers * 21_500}
ai_budget = {engineers * 1_200}
salary = 18750
token_price = 0.7
regime = "proportional"
usage_cv = 1.5
risk_model = "gamma"
shared_swing = 0.15
current_headcount = {engineers}
current_spend = 800
period_start = "2027-01"
spend_growth = 0.05
doubling_gain = 0.1
satiation = "$2000"

[ranges]
spend_growth = "0%..10.2%"
doubling_gain = "1%..25%"
satiation = "$600..$15000"
"""


def vendors_and_changes(engineers: int) -> str:
    vendors = f"""
[vendors.Claude]
share = 0.7

[vendors.Copilot]
share = 0.12
seat_fee = 39
seat_credit = 39

[vendors.Cursor]
share = 0.18
seats = {engineers // 4}
seat_fee = 40
seat_credit = 20
"""
    changes = (
        f"engineers = {engineers // 20}",
        'use = "+10%"',
        'salary = "+3%"',
        'vendor = "Claude"\nprice = "-10%"',
        f"money = {engineers * 10}",
        'use = "-10%"',
    ) * 2
    return vendors + "".join(
        f'\n[[changes]]\nfrom = "2027-{month:02}"\n{change}\n'
        for month, change in enumerate(changes, start=1)
    )


def command(program: str, folder: str, *arguments: str | Path) -> None:
    subprocess.run([program, "--dir", folder, *arguments], check=True, capture_output=True)


def new_team(engineers: int) -> list[str]:
    return (
        f"new Team --replace --engineers {engineers} --salary 18750 --ai-spend {engineers * 800} "
        f"--budget {engineers * 20_500} --growth 12%"
    ).split()


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        full, bare = Path(name) / "full.toml", Path(name) / "bare.toml"
        for engineers in TEAMS:
            full.write_text(plain(engineers) + vendors_and_changes(engineers))
            bare.write_text(plain(engineers))
            runs = (
                partial(command, PROGRAM, name, "forecast", full, "--format=json"),
                partial(command, RELEASED, name, "forecast", bare, "--format=json"),
                partial(command, PROGRAM, name, "frontier", full, "--format=json"),
                # As text, since only that has the remedies and the room to hire.
                partial(command, PROGRAM, name, "advise", full),
                partial(command, PROGRAM, name, *new_team(engineers)),
            )
            # The builds take turns, so that a busy spell slows both alike.
            rounds = [[seconds(run, 1) for run in runs] for _ in range(ROUNDS)]
            ours, released, frontier, *decisions = map(median, zip(*rounds, strict=True))
            report(
                f"Vendors and changes, {engineers:,} engineers",
                f"{duration(ours):>9}   0.2.0 {duration(released)}, ratio {ours / released:.2f}",
            )
            report("Its frontier", f"{duration(frontier):>9}   {frontier / ours:.1f} forecasts")
            for work, taken in zip(("advise", "new"), decisions, strict=True):
                ratio = f"{taken / released:.1f} released forecasts"
                report(f"The decision, from {work}", f"{duration(taken):>9}   {ratio}")


if __name__ == "__main__":
    main()

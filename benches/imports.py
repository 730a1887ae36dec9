"""Reading a large synthetic usage export, against DuckDB's group-by on the same file."""

import json
import random
import subprocess
import tempfile
from datetime import UTC, datetime, timedelta
from pathlib import Path
from statistics import median

import duckdb
from common import PROGRAM, beside, duration, report, seconds

PEOPLE = 2000
HEADER = (
    "Date,User,Kind,Model,Max Mode,Input (w/ Cache Write),Input (w/o Cache Write),"
    "Cache Read,Output Tokens,Total Tokens,Cost\n"
)
QUERY = """
    select "User", date_trunc('month', "Date"), sum("Total Tokens"), sum("Cost")
    from read_csv(?) group by all
"""


def write_export(path: Path, rows: int) -> None:
    """A year of events in order of time, each by a random person, as a team's export has them."""
    rng, start = random.Random(1), datetime(2025, 1, 1, tzinfo=UTC)
    with path.open("w") as file:
        file.write(HEADER)
        for row in range(rows):
            time = start + timedelta(days=365 * row / rows)
            parts = [rng.randrange(most) for most in (20_000, 100, 200_000, 3000)]
            file.write(
                f"{time:%Y-%m-%dT%H:%M:%S}.000Z,user{rng.randrange(PEOPLE)}@example.com,Included,"
                f"auto,No,{','.join(map(str, parts))},{sum(parts)},{sum(parts) * 5e-7:.2f}\n"
            )


def calibrate(path: Path) -> int:
    output = subprocess.check_output([PROGRAM, "calibrate", path, "--format", "json"])
    return int(json.loads(output)["usage"]["total_tokens"])


def group(path: Path) -> int:
    with duckdb.connect() as database:
        database.execute("set TimeZone = 'UTC'; set enable_progress_bar = false")
        database.execute(f"create table months(who, month, tokens, cost) as {QUERY}", [str(path)])
        return int(database.execute("select sum(tokens) from months").fetchall()[0][0])


def peak_megabytes(path: Path) -> float:
    """Polled, since the figure that `wait` gives includes the memory of this script."""
    peak = 0
    command = [PROGRAM, "calibrate", str(path), "--format", "json"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as child:
        while child.poll() is None:
            lines = Path(f"/proc/{child.pid}/status").read_text().splitlines()
            peak = max([peak, *(int(line.split()[1]) for line in lines if "VmHWM" in line)])
    return peak / 1000


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        small, large = Path(folder, "small.csv"), Path(folder, "large.csv")
        write_export(small, 200_000)
        write_export(large, 2_000_000)
        assert calibrate(large) == group(large)
        pairs = [
            (seconds(lambda: calibrate(large), 1), seconds(lambda: group(large), 1))
            for _ in range(7)
        ]
        ours, theirs = (median(times) for times in zip(*pairs, strict=True))
        beside(
            f"Import 2 million rows, {large.stat().st_size / 1e6:.0f} MB", ours, "DuckDB", theirs
        )
        report("Import 200,000 rows", f"{duration(seconds(lambda: calibrate(small), 7)):>9}")
        report("Peak memory for 2 million rows", f"{peak_megabytes(large):>6.0f} MB")


if __name__ == "__main__":
    main()

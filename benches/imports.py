"""Reading large synthetic usage exports, against DuckDB's group-by on the same files."""

import json
import random
import subprocess
import tempfile
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime, timedelta
from itertools import groupby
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


def events(rows: int, days: int = 365) -> Iterator[str]:
    """Events in order of time, each by a random person, as a team's export has them."""
    rng, start = random.Random(1), datetime(2025, 1, 1, tzinfo=UTC)
    for row in range(rows):
        time = start + timedelta(days=days * row / rows)
        parts = [rng.randrange(most) for most in (20_000, 100, 200_000, 3000)]
        yield (
            f"{time:%Y-%m-%dT%H:%M:%S}.000Z,user{rng.randrange(PEOPLE)}@example.com,Included,"
            f"auto,No,{','.join(map(str, parts))},{sum(parts)},{sum(parts) * 5e-7:.2f}\n"
        )


def write_export(path: Path, lines: Iterable[str]) -> Path:
    with path.open("w") as file:
        file.write(HEADER)
        file.writelines(lines)
    return path


def write_shuffled(path: Path, rows: int) -> Path:
    lines = list(events(rows))
    random.Random(2).shuffle(lines)
    return write_export(path, lines)


def write_ten_months(folder: Path, rows: int) -> Path:
    folder.mkdir()
    for month, lines in groupby(events(rows, days=304), key=lambda line: line[:7]):
        write_export(folder / f"usage-{month}.csv", lines)
    return folder


def calibrate(path: Path) -> int:
    output = subprocess.check_output([PROGRAM, "calibrate", path, "--format", "json"])
    return int(json.loads(output)["usage"]["total_tokens"])


def group(path: Path) -> int:
    files = str(path / "*.csv" if path.is_dir() else path)
    with duckdb.connect() as database:
        database.execute("set TimeZone = 'UTC'; set enable_progress_bar = false")
        database.execute(f"create table months(who, month, tokens, cost) as {QUERY}", [files])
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


def compare(work: str, path: Path) -> None:
    """The two take turns, so that a busy moment slows both."""
    assert calibrate(path) == group(path)
    pairs = [
        (seconds(lambda: calibrate(path), 1), seconds(lambda: group(path), 1)) for _ in range(7)
    ]
    ours, theirs = (median(times) for times in zip(*pairs, strict=True))
    beside(work, ours, "DuckDB", theirs)
    report("  Peak memory", f"{peak_megabytes(path):>6.0f} MB")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        large = write_export(folder / "large.csv", events(2_000_000))
        compare(f"Import 2 million rows, {large.stat().st_size / 1e6:.0f} MB", large)
        compare("Import 1 million shuffled rows", write_shuffled(folder / "mixed.csv", 1_000_000))
        months = write_ten_months(folder / "months", 2_000_000)
        compare("Import 2 million rows in ten monthly files", months)
        small = write_export(folder / "small.csv", events(200_000))
        report("Import 200,000 rows", f"{duration(seconds(lambda: calibrate(small), 7)):>9}")


if __name__ == "__main__":
    main()

"""The explorer against release 0.2.0 and VisiData, each in a pseudo-terminal of 120 by 36."""

import fcntl
import os
import pty
import select
import signal
import struct
import sys
import tempfile
import termios
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from subprocess import Popen, run

from common import PROGRAM, RELEASED, ROOT, against_release, duration, report

VISIDATA = [str(Path(sys.executable).with_name("vd")), "--motd-url=", "table.csv"]
BUILDS = (PROGRAM, RELEASED)
VIEWS = ["Frontier", "Output", "Sweep", "Compare", "Sensitivity", "Risk", "Details"]
TEAM_VIEWS = {0: "Advice", 8: "Year"} | dict(enumerate(VIEWS, 1))
TEAM = "new Team --engineers 120 --salary 200k/yr --ai-spend $350 --budget 24.7M/yr --growth 5%"
QUERY, ANSWER = b"\x1b[5n", b"\x1b[0n"
LINK_BYTES_A_SECOND = 7000
KEYS_A_SECOND = 30


class Terminal:
    def __init__(self, command: list[str], home: Path) -> None:
        self.master, slave = pty.openpty()
        fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("4H", 36, 120, 0, 0))
        variables = {"HOME": str(home), "LANG": "C.UTF-8", "TERM": "xterm-256color"}
        self.started = time.perf_counter()
        self.child = Popen(
            command, stdin=slave, stdout=slave, stderr=slave, cwd=home, env=variables
        )
        os.close(slave)

    def read(self, patience: float) -> bytes:
        is_ready = select.select([self.master], [], [], patience)[0]
        return os.read(self.master, 1 << 16) if is_ready else b""

    def drain(self, quiet: float, seen: bytes = b"") -> int:
        """Reads until it is quiet, confirms the frames, and counts the bytes."""
        while chunk := self.read(quiet):
            seen += chunk
        os.write(self.master, ANSWER * seen.count(QUERY))
        return len(seen)

    def time_to(self, text: bytes) -> float:
        seen = b""
        while text not in seen:
            chunk = self.read(60)
            assert chunk, f"never drew {text!r}"
            seen += chunk
        taken = time.perf_counter() - self.started
        self.drain(0.3, seen)
        return taken

    def press(self, key: bytes, frame_mark: bytes) -> tuple[float, int]:
        """The time to the first write that holds `frame_mark`, and the bytes in all."""
        started = time.perf_counter()
        os.write(self.master, key)
        seen = self.read(10)
        while frame_mark not in seen:
            chunk = self.read(10)
            assert chunk, f"never drew {frame_mark!r}"
            seen += chunk
        return time.perf_counter() - started, self.drain(0.04, seen)

    def wakeups(self) -> int:
        statuses = Path(f"/proc/{self.child.pid}/task").glob("*/status")
        lines = (line for status in statuses for line in status.read_text().splitlines())
        return sum(int(line.split()[1]) for line in lines if "ctxt_switches" in line)


@contextmanager
def running(command: list[str], home: Path) -> Iterator[tuple[Terminal, float]]:
    """A program that has drawn itself, and how long that took."""
    terminal = Terminal(command, home)
    try:
        yield terminal, terminal.time_to(b"row-20" if command == VISIDATA else b"quit")
    finally:
        terminal.child.send_signal(signal.SIGKILL)
        terminal.child.wait()
        os.close(terminal.master)
        for draft in home.glob(".local/state/headspend/drafts/*"):
            draft.unlink()


def start_times(commands: list[list[str]], home: Path) -> list[float]:
    """The commands take turns, so that a busy spell slows them all alike."""
    times: list[list[float]] = [[] for _ in commands]
    for _ in range(15):
        for command, own in zip(commands, times, strict=True):
            with running(command, home) as (_, taken):
                own.append(taken)
    return [median(own) for own in times]


def presses(terminal: Terminal, there: bytes, back: bytes, mark: bytes) -> tuple[float, int]:
    """The median time to the frame, and the most bytes, over 60 keys."""
    results = [terminal.press(key, mark) for key in ([there] * 15 + [back] * 15) * 2]
    return median(taken for taken, _ in results), max(size for _, size in results)


def lag_after_held_key(terminal: Terminal, held: float) -> float:
    """How long the screen takes to settle, behind a slow link that buffers without limit."""
    started = tick = time.perf_counter()
    sent, queued, arrived, answered, last_byte = 0, b"", 0.0, 0, started
    while tick < started + held or tick < last_byte + 1:
        if sent < min(tick - started, held) * KEYS_A_SECOND:
            sent += os.write(terminal.master, b"l")
        queued += terminal.read(0.002)
        before, tick = tick, time.perf_counter()
        last_byte = tick if arrived < len(queued) else last_byte
        arrived = min(arrived + (tick - before) * LINK_BYTES_A_SECOND, len(queued))
        frames = queued.count(QUERY, 0, int(arrived))
        os.write(terminal.master, ANSWER * (frames - answered))
        answered = frames
    return last_byte - started - held


def keys_in_view(command: list[str], number: int, home: Path) -> tuple[float, int]:
    """The time and the bytes of an adjustment."""
    with running(command, home) as (terminal, _):
        os.write(terminal.master, str(number).encode())
        terminal.drain(0.5)
        return presses(terminal, b"l", b"h", QUERY)


def time_keys(home: Path) -> None:
    with running(VISIDATA, home) as (terminal, _):
        # VisiData parks its cursor well before it draws, so its frame is known by a row's text.
        peer, _ = presses(terminal, b"j", b"k", b"row-")
    report("A cursor move in VisiData", f"{duration(peer):>9}")
    run([RELEASED, "--dir", "team", *TEAM.split()], cwd=home, check=True, capture_output=True)
    for name, arguments, views in [
        ("paper", ["paper"], dict(enumerate(VIEWS, 1))),
        ("capped", ["capped"], dict(enumerate(VIEWS, 1))),
        ("a team", ["--dir", "team", "Team"], TEAM_VIEWS),
    ]:
        for number, view in views.items():
            # The builds take turns, so that a busy spell slows both alike.
            rounds = [
                [keys_in_view([program, *arguments], number, home) for program in BUILDS]
                for _ in range(3)
            ]
            (taken, size), (was, old_size) = (sorted(it)[1] for it in zip(*rounds, strict=True))
            against_release(f"Key to frame, {name}, {view}", taken, was)
            report("  most bytes", f"{size:>9}   0.2.0 {old_size}")


def time_idle(command: list[str], view: int, home: Path) -> None:
    with running(command, home) as (terminal, _):
        os.write(terminal.master, str(view).encode())
        terminal.drain(1)
        # Draining confirms the last frame, which wakes the program once more.
        time.sleep(0.2)
        before, size = terminal.wakeups(), terminal.drain(10)
        wakeups = terminal.wakeups() - before
        report(f"Idle for 10 s, {TEAM_VIEWS[view]}", f"{size} bytes, {wakeups} wake-ups")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        home = Path(folder)
        rows = (f"row-{at},{at * 7},{at / 3:.2f}\n" for at in range(100))
        (home / "table.csv").write_text("name,count,amount\n" + "".join(rows))
        (home / "many").mkdir()
        for at in range(1000):
            text = (ROOT / "scenarios" / "paper.toml").read_text()
            (home / "many" / f"{at}.toml").write_text(text.replace("baseline", str(at)))

        report("Start to first frame, VisiData", f"{duration(start_times([VISIDATA], home)[0]):>9}")
        for work, arguments in [("", ["paper"]), (", 1,000 scenarios", ["--dir", "many"])]:
            ours, released = start_times([[it, *arguments] for it in BUILDS], home)
            against_release(f"Start to first frame{work}", ours, released)
        time_keys(home)
        team = [PROGRAM, "--dir", "team", "Team"]
        ours, released = start_times([team, [RELEASED, *team[1:]]], home)
        against_release("Start to first frame, a team", ours, released)
        for view in (0, 1, 8):
            time_idle(team, view, home)
        for held in (2, 8):
            with running([PROGRAM, "paper"], home) as (terminal, _):
                lag = duration(lag_after_held_key(terminal, held))
                report(f"Lag after a key held for {held} s, at 56 kbit/s", f"{lag:>9}")


if __name__ == "__main__":
    main()

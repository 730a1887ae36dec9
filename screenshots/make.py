"""Runs the real program in a pseudo-terminal, and draws its screens as PNG files.

Braille, blocks and box lines are drawn as shapes, so the pictures need no font for them.
"""

import os
import sys
import tempfile
from pathlib import Path

import matplotlib
import pexpect
import pyte
from PIL import Image, ImageDraw, ImageFont

ROOT = Path(__file__).resolve().parent.parent
SAMPLE = ROOT / "docs" / "sample" / "exports"
# The README's team, and the walk-through's.
TYPED = "t120\r225k/yr\r96k\r29.5M/yr\r12\r\r"
IMPORTED = [f"i{SAMPLE}\r", "\r\r225k/yr\r30M/yr\r\r2026-01\r", "+6\rjun\rs", "0"]
# A name, the columns and rows, the arguments, and the keys to press.
SHOTS: list[tuple[str, int, int, list[str], list[str]]] = [
    ("decision", 80, 24, [], [TYPED, "s", "0"]),
    ("year", 120, 36, [], [*IMPORTED, "8"]),
    ("frontier", 120, 36, ["paper"], []),
    ("hiring", 120, 36, [], [*IMPORTED, "1"]),
    ("small", 80, 24, [], [*IMPORTED, "8"]),
    ("output", 120, 36, ["paper"], ["2"]),
    ("sweep", 120, 36, [], [*IMPORTED, "Fgrowth\r3", "\tllll"]),
    ("two-way", 120, 36, ["paper"], ["3tFprice\r\tll"]),
    ("compare", 120, 40, [], [*IMPORTED, "c\x1b[A\x1b[A\r20\rjun\r", "S"]),
    ("sensitivity", 120, 36, [], [*IMPORTED, "5\t"]),
    ("risk", 120, 44, [], [*IMPORTED, "6"]),
]

WIDTH, HEIGHT, MARGIN = 14, 28, 14
Colour = tuple[int, int, int]
PAPER: Colour = (22, 25, 32)
INK: Colour = (214, 218, 226)
# pyte names the sixteen colours by xterm's values.
COLOURS: dict[str, Colour] = {
    "5c5cff": (110, 168, 255),
    "cd00cd": (220, 130, 230),
    "00cd00": (120, 205, 130),
    "cd0000": (245, 110, 110),
    "00cdcd": (95, 205, 215),
}
SHADES = {"█": 1.0, "▓": 0.75, "▒": 0.55, "░": 0.4}
# The arms of each box character: left, right, up and down.
BOX = {"─": "lr", "│": "ud", "┌": "rd", "┐": "ld", "└": "ru", "┘": "lu", "┤": "lud", "┬": "lrd"}
BRAILLE_DOTS = [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)]


def capture(columns: int, rows: int, arguments: list[str], keys: list[str]) -> pyte.Screen:
    screen = pyte.Screen(columns, rows)
    stream = pyte.ByteStream(screen)
    program = os.environ.get("HEADSPEND", str(ROOT / "target" / "release" / "headspend"))
    with tempfile.TemporaryDirectory() as home:
        environment = {"HOME": home, "LANG": "C.UTF-8", "TERM": "xterm-256color"}
        child = pexpect.spawn(program, arguments, env=environment, dimensions=(rows, columns))
        for burst in ["", *keys]:
            child.send(burst)
            child.expect(pexpect.TIMEOUT, timeout=1)
        output = child.before or b""
        child.close(force=True)
    # pyte has no faint text, so italics, which the program never uses, carry it through.
    stream.feed(output.replace(b"\x1b[2m", b"\x1b[3m").replace(b"\x1b[22m", b"\x1b[22;23m"))
    return screen


def blend(colour: Colour, share: float) -> Colour:
    red, green, blue = (round(PAPER[i] + share * (colour[i] - PAPER[i])) for i in range(3))
    return red, green, blue


def draw_shape(pen: ImageDraw.ImageDraw, symbol: str, x: int, y: int, ink: Colour) -> bool:
    if symbol in SHADES:
        # The lightest shade fills bands, which span rows; the others make bars.
        gap = 0 if symbol == "░" else 2
        pen.rectangle((x, y + gap, x + WIDTH - 1, y + HEIGHT - 1 - gap), blend(ink, SHADES[symbol]))
    elif symbol in BOX:
        centre = (x + WIDTH // 2, y + HEIGHT // 2)
        ends = {
            "l": (x, centre[1]),
            "r": (x + WIDTH, centre[1]),
            "u": (centre[0], y),
            "d": (centre[0], y + HEIGHT),
        }
        for arm in BOX[symbol]:
            pen.line((centre, ends[arm]), ink, 1)
    elif "\u2800" <= symbol <= "\u28ff":
        for bit, (column, row) in enumerate(BRAILLE_DOTS):
            if ord(symbol) >> bit & 1:
                left, top = x + 1 + column * WIDTH // 2, y + 1 + row * HEIGHT // 4
                pen.ellipse((left, top, left + 4, top + 4), ink)
    else:
        return False
    return True


def picture(screen: pyte.Screen) -> Image.Image:
    fonts = Path(matplotlib.get_data_path()) / "fonts" / "ttf"
    regular, bold = (
        ImageFont.truetype(fonts / f"DejaVuSansMono{w}.ttf", 23) for w in ("", "-Bold")
    )
    size = (screen.columns * WIDTH + 2 * MARGIN, screen.lines * HEIGHT + 2 * MARGIN)
    image = Image.new("RGB", size, PAPER)
    pen = ImageDraw.Draw(image)
    for row in range(screen.lines):
        for column in range(screen.columns):
            cell = screen.buffer[row][column]
            x, y = MARGIN + column * WIDTH, MARGIN + row * HEIGHT
            ink = blend(COLOURS.get(cell.fg, INK), 0.55 if cell.italics else 1.0)
            if cell.reverse:
                pen.rectangle((x, y, x + WIDTH, y + HEIGHT - 1), ink)
                ink = PAPER
            if not draw_shape(pen, cell.data, x, y, ink):
                pen.text((x, y), cell.data, ink, bold if cell.bold else regular)
    return image.quantize(64, Image.Quantize.FASTOCTREE)


def main() -> None:
    for name, columns, rows, arguments, keys in SHOTS:
        if name in sys.argv[1:] or len(sys.argv) == 1:
            screen = capture(columns, rows, arguments, keys)
            picture(screen).save(ROOT / "screenshots" / f"{name}.png", optimize=True)


if __name__ == "__main__":
    main()

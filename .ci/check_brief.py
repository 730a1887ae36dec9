"""Opens the HTML brief in headless Chromium: it must draw its charts, fit, and fetch nothing."""

import html
import re
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

# The printable part of a sheet, in CSS pixels: A4 is the narrower, and Letter the shorter.
WIDTH, HEIGHT = 688, 950
CROWD = " ".join(
    f"--set vendors.Vendor-{at}.share=5% --set vendors.Vendor-{at}.seat_fee=1 "
    f"--change '{at}:Vendor-{at}.price=+5% # The new contract, as agreed with purchasing'"
    for at in range(1, 13)
)
BRIEFS = {
    "typical paper volatile": 3,
    "paper": 2,
    # The fullest first sheet: an assumed budget, a cap, other scenarios and warnings.
    "Full typical agents freeze --one-page": 1,
    # The same with more vendors, changes and notes than it has room for.
    "Full typical agents freeze --one-page " + CROWD: 1,
    # A measured team, with the month's review.
    "Reviewed typical agents freeze --one-page": 1,
    "Reviewed typical agents freeze --one-page " + CROWD: 1,
    # No budget, no dates and no export.
    "Bare --one-page": 1,
    "typical --set name=" + "<img/src=x>" * 10: 3,
}
FULL = (
    "new Full --engineers 120 --salary 200k/yr --ai-spend 40k --ai-budget 600k/yr --growth 20% "
    "--period-start 2027-01 --set spend_cap=1500 --set seat_fee=40 --set hires=1"
)
BARE = "new Bare --engineers 8 --salary 150k/yr --ai-spend 2k"
REVIEWED = (
    "calibrate docs/spend-sample.csv --until 2026-09 --set salary=200k/yr --set budget=24.6M/yr "
    "--save Reviewed"
)
PROBE = """<!doctype html><pre></pre><iframe src="brief.html" width=%d height=9000></iframe><script>
onload = () => {
  const page = frames[0], root = page.document.documentElement;
  const all = (selector) => [...root.querySelectorAll(selector)];
  const isDrawn = (chart) => [...chart.querySelectorAll("svg svg path")].some(
    (path) => path.getBoundingClientRect().width > 100);
  const faults = {
    "too few charts": all(".chart").filter(isDrawn).length < %d,
    "overflow": [root, ...all(".table, pre")].some((it) => it.scrollWidth > it.clientWidth),
    "a first sheet too long": all("section")[0].offsetHeight > %d,
    "a request": page.performance.getEntriesByType("resource").length > 0
      || all("script, link, [src], [href]").length > 0 || /url\\(|@import/.test(root.innerHTML),
  };
  const found = Object.keys(faults).filter((fault) => faults[fault]);
  document.querySelector("pre").textContent = found.join(", ") || "sound";
};</script>"""


def run(program: Path, arguments: str, home: Path) -> bytes:
    command = [str(program), *shlex.split(arguments)]
    return subprocess.check_output(command, env={"HOME": str(home), "LANG": "C.UTF-8"})


def verdict(program: Path, arguments: str, charts: int, folder: Path) -> str:
    page = run(program, f"report {arguments} --format html", folder)
    (folder / "brief.html").write_bytes(page)
    (folder / "probe.html").write_text(PROBE % (WIDTH, charts, HEIGHT))
    browser = ["chromium", "--headless", "--no-sandbox", "--disable-gpu"]
    browser += ["--disable-background-networking", "--allow-file-access-from-files"]
    browser += [f"--user-data-dir={folder / 'profile'}", "--dump-dom"]
    browser += [(folder / "probe.html").as_uri()]
    shown = subprocess.run(browser, capture_output=True, text=True, timeout=120, check=True)
    found = re.search("<pre>(.+?)</pre>", shown.stdout)
    return html.unescape(found[1]) if found else "the page did not load"


def main() -> None:
    program = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        for command in (FULL, BARE, REVIEWED, "refresh Reviewed"):
            run(program, command, Path(folder))
        for arguments, charts in BRIEFS.items():
            found = verdict(program, arguments, charts, Path(folder))
            if found != "sound":
                sys.exit(f"report {arguments}: {found}")


if __name__ == "__main__":
    main()

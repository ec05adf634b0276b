"""Settle every open finding by key in Chromium, on a copy of the raw catalogs, and time it.

    python -m benchmarks.review [--raw DIR] [--catalog NAME]

Each finding gets its first key, which is no judgment of the print: this measures the page, not the data.
The server's CPU time for each key, which a busy machine does not stretch as much, is given on Linux.
"""

import argparse
import math
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from beltbook import Store
from beltbook_pipeline.build.run import build
from beltbook_pipeline.review.findings import list_findings

_WAIT_MS = 120_000
_MOVED_ON = "() => !document.querySelector('#decision[data-old]') && !document.querySelector('[inert]')"
_PUBLISHED = "() => !/^Saving/.test(document.querySelector('#saved span')?.textContent ?? '')"


def settle(page: Page) -> tuple[float, float]:
    """Seconds from the key until the next finding is on show, and until the decision is published."""
    page.wait_for_load_state("networkidle")
    time.sleep(1)  # a steward looks at the print, and the page fetches the next finding meanwhile
    keys = page.locator("#decision .choices button[data-key]")
    # The last decision may have settled this cell too, and then a steward goes on.
    key = (keys.count() and keys.first.get_attribute("data-key")) or "n"
    if key == "n":
        print(f"Already settled: {page.url}", flush=True)
    page.evaluate("document.getElementById('decision').dataset.old = true")
    start = time.perf_counter()
    page.keyboard.press(key)
    page.wait_for_function(_MOVED_ON, polling=10)
    shown = time.perf_counter()
    page.wait_for_function(_PUBLISHED, polling=10)
    if page.locator("#saves .bad, #decision .bad, .fault").count():
        raise SystemExit(f"A decision was refused at {page.url}")
    return shown - start, time.perf_counter() - start


def cpu_seconds(process_id: int) -> float:
    """Return the CPU time that a process has used, or NaN where /proc does not tell."""
    stat = Path(f"/proc/{process_id}/stat")
    if not stat.exists():
        return math.nan
    user_ticks, system_ticks = stat.read_text().rpartition(")")[2].split()[11:13]
    return (int(user_ticks) + int(system_ticks)) / os.sysconf("SC_CLK_TCK")


def walk(page: Page, url: str, curated: Path, catalog: str | None, server_id: int) -> None:
    findings: dict[str, int] = defaultdict(int)
    for finding in list_findings(Store(curated), catalog):
        findings[f"{finding.catalog}/{finding.edition}"] += 1
    print("Each time is the median, then the longest.")
    print("edition                      findings  keys  next finding, s  published, s  server CPU, s")
    for edition, count in findings.items():
        page.goto(f"{url}review/{edition}")
        page.locator("a.primary").click()
        page.wait_for_selector("#decision")
        times = []
        while page.locator("#decision").count():
            before = cpu_seconds(server_id)
            times.append((*settle(page), cpu_seconds(server_id) - before))
        shown, saved, cpu = (
            f"{statistics.median(each):.2f}, {max(each):.2f}" for each in zip(*times, strict=True)
        )
        print(f"{edition:<29}{count:>8}{len(times):>6}{shown:>17}{saved:>14}{cpu:>15}", flush=True)
    print(f"{len(list_findings(Store(curated), catalog))} findings are left open.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--raw", type=Path, default=Path("raw_catalogs"))
    parser.add_argument("--catalog")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        raw, curated = shutil.copytree(arguments.raw, Path(folder, "raw")), Path(folder, "curated")
        build(raw, curated)
        command = [
            sys.executable,
            "-m",
            "beltbook_app",
            "serve",
            "--port=0",
            f"--data={curated}",
            f"--raw={raw}",
        ]
        with (
            subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server,
            sync_playwright() as driver,
        ):
            try:
                assert server.stdout is not None
                url = server.stdout.readline().strip()
                browser = driver.chromium.launch(
                    executable_path=shutil.which("chromium"), args=["--disable-gpu"]
                )
                page = browser.new_page(viewport={"width": 1366, "height": 660}, bypass_csp=True)
                page.set_default_timeout(_WAIT_MS)
                # With a reason of its own, so that no save is answered from an earlier run's cache.
                page.add_init_script(f"localStorage.setItem('reason', 'Benchmark {time.time_ns()}')")
                walk(page, url, curated, arguments.catalog, server.pid)
            finally:
                server.terminate()


if __name__ == "__main__":
    main()

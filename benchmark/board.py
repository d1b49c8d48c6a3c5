"""How quickly the scheduler's pages answer, from a server of the benchmark's own."""

import json
import random
import shutil
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median
from urllib.parse import urlencode

from playwright.sync_api import sync_playwright

from benchmark.command import Figures, Suite, example
from benchmark.site import serving
from benchmark.weaving.synthetic import synthetic_mill

OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
DRAWN = """async () => {
    const section = document.querySelector('[data-gantt]');
    while (!('drawn' in section.dataset)) await new Promise(requestAnimationFrame);
    const scripts = performance.getEntriesByType('resource').filter((e) => e.name.endsWith('.js'));
    return performance.now() - Math.max(...scripts.map((entry) => entry.responseEnd));
}"""
PANNED = """async () => {
    const plot = document.querySelector('.gantt .plot');
    const started = performance.now();
    const drawn = new Promise((resolve) => plot.once('plotly_afterplot', resolve));
    document.querySelector('[data-pan]').click();
    await drawn;
    await new Promise(requestAnimationFrame);
    return performance.now() - started;
}"""


def _seconds(action: Callable[[], object]) -> float:
    started = time.monotonic()
    action()
    return time.monotonic() - started


def _row(what: str, seconds: list[float]) -> dict[str, str]:
    times = {"Median": median(seconds), "Slowest": max(seconds)}
    return {"What": what, "Times": str(len(seconds))} | {n: f"{s:.2f} s" for n, s in times.items()}


def editing(_instances: Path | None) -> Figures:
    with serving(synthetic_mill(0, 950, 165, every_rule=True)) as site:
        site.plan("weave", weave_mode="looms")
        page, dice, seconds = site.get("runs/1/draft/"), random.Random(0), []
        rows = json.loads(site.get("runs/1/draft/chart/"))["rows"]
        bars = [(row["name"], bar) for row in rows for bar in row["bars"] if len(bar) > 5]
        for (_loom, bar), (loom, place) in (dice.sample(bars, 2) for _ in range(30)):
            fields = site.form_around(page, 'id="outcome"')
            fields |= {"action": ["move"], "bar": [bar[6]], "machine": [loom], "start": [place[0]]}
            started = time.monotonic()
            page = site.post("runs/1/draft/", fields, target="draft-state")
            if "Moved" in page:
                seconds.append(time.monotonic() - started)
        yield _row(f"A move is judged, {len(bars):,} runs with every rule", seconds)
        yield _row("Its chart's data", [_seconds(partial(site.get, "runs/1/draft/chart/"))])
        yield _row("400 replays", [_seconds(partial(site.get, "runs/1/deliveries/"))])


def promising(_instances: Path | None) -> Figures:
    with serving(example("weaving", "weaving-mill")) as site:
        site.plan("weave", weave_mode="looms")
        asked = [
            urlencode({"product": f"F{number:03}", "quantity": metres, "wish": "2027-03-14"})
            for number, metres in ((1, 300), (7, 2000), (20, 6000), (33, 800), (50, 20_000))
        ]
        seconds = [_seconds(partial(site.get, f"promise/?{query}")) for query in asked]
        yield _row("A promise with a wished-for date, weaving-mill", seconds)


def large_chart(_instances: Path | None) -> Figures:
    with serving(synthetic_mill(0, 4000, 760)) as site, sync_playwright() as playwright:
        site.plan("weave", weave_mode="looms")
        count = sum(
            len(row["bars"]) for row in json.loads(site.get("runs/1/charts/gantt/"))["rows"]
        )
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=OFFLINE)
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.context.add_cookies(
            [{"name": c.name, "value": c.value or "", "url": site.address} for c in site.cookies]
        )
        seconds = []
        for _ in range(3):
            page.goto(site.url("runs/1/"), wait_until="domcontentloaded")
            seconds.append(page.evaluate(DRAWN) / 1000)
        yield _row(f"{count:,} bars appear, from the scripts' loading", seconds)
        yield _row("A pan", [page.evaluate(PANNED) / 1000 for _ in range(2)])
        page.check("[data-compact]")
        page.click("[data-whole]")
        page.wait_for_timeout(3000)
        yield _row("A pan with all rows at once", [page.evaluate(PANNED) / 1000 for _ in range(2)])


SUITES: dict[str, Suite] = {"editing": editing, "promising": promising, "large-chart": large_chart}

"""What is measured, and at which time limits."""

import time
from pathlib import Path

from benchmark.command import Figures, Plant, Suite, example, read_plant, solve
from benchmark.knitting.synthetic import synthetic_mill
from benchmark.knitting.textbook import solve_textbook
from benchmark.site import serving


def _figure(value: float | None) -> str:
    return "none" if value is None else f"{value:,.0f}"


def _beside_textbook(name: str, plant: Plant, seconds: float) -> dict[str, str]:
    measured, (textbook, its_bound) = solve("knit", plant, seconds), solve_textbook(plant, seconds)
    return {
        "Plant": name,
        "Millplan": _figure(measured.objective),
        "Bound": _figure(measured.result["bound"]),
        "Step by step": _figure(measured.result["figures"]["by_steps_contribution"]),
        "Textbook, untimed": _figure(textbook),
        "Its bound": _figure(its_bound),
        **measured.effort,
    }


def mills(_instances: Path | None) -> Figures:
    yield _beside_textbook("knitting-mill", read_plant(example("knitting", "knitting-mill")), 30)
    for seed in (11, 12):
        yield _beside_textbook(f"48 machines, seed {seed}", synthetic_mill(seed), 30)
    yield _beside_textbook("480 machines", synthetic_mill(13, 480), 55)


def steps(_instances: Path | None) -> Figures:
    """Accepts the first change of the list, again and again, as the page's own form does."""
    with serving(read_plant(example("knitting", "knitting-mill"))) as site:
        page, seconds = site.get("knitting/steps/"), []
        for _step in range(15):
            fields = site.form_around(page, 'id="accept-1"') | {"action": ["accept"]}
            started = time.monotonic()
            page = site.post("knitting/steps/", fields, target="steps")
            site.get("knitting/steps/chart/")
            seconds.append(time.monotonic() - started)
    yield {
        "Steps, each with its chart": str(len(seconds)),
        "Mean": f"{sum(seconds) / len(seconds):.2f} s",
        "Slowest": f"{max(seconds):.2f} s",
    }


SUITES: dict[str, Suite] = {"knitting-mills": mills, "knitting-steps": steps}

"""What is measured, and at which time limits."""

from pathlib import Path

from benchmark.command import Figures, Measured, Plant, Suite, solve
from benchmark.sieving import grain
from benchmark.sieving.synthetic import synthetic_plant
from benchmark.sieving.textbook import solve_textbook


def _beside_textbook(
    name: str, target: str, plant: Plant, seconds: float, textbook_times: float = 1
) -> dict[str, str]:
    measured = solve("sieve", plant, seconds)
    outcome, took = solve_textbook(plant, seconds * textbook_times)
    found = "no plan" if outcome.values is None else f"{outcome.cost:,.0f}"
    return {
        "Plant": name,
        "Target": target,
        "Shortage": f"{measured.objective:,.0f}",
        "Bound": f"{measured.result['bound']:,.0f}",
        "Solve": f"{measured.result['seconds']:.1f} s",
        **measured.effort,
        "Textbook model": f"{found}, bound {max(0, outcome.bound):,.0f}, in {took:.1f} s",
    }


def speed(_instances: Path | None) -> Figures:
    yield _beside_textbook("grain-month", "10,475 found in 5 s", grain.month(), 5)
    target = "proved in 30 s, and in a third of the textbook's time"
    yield _beside_textbook("grain-month", target, grain.month(), 30, textbook_times=2)
    name, target = "1,500 processes, 300 products, 60 days", "a plan and a bound in 60 s and 2 GB"
    yield _beside_textbook(name, target, synthetic_plant(0, 1500, 300, 60), 55)


def proofs(_instances: Path | None) -> Figures:
    with_setups = ("sieve_goal=shortage", "sieve_mode=split_days", "sieve_setup_share=0.1")
    for name, plant, settings, known in (
        ("grain-standard", grain.standard(), (), "423,700"),
        ("grain-tight, split days with setups of 0.1", grain.tight(), with_setups, "10"),
    ):
        measured = solve("sieve", plant, 30, *(f"--set={setting}" for setting in settings))
        seconds = f"{measured.result['seconds']:.1f} s"
        yield {"Plant": name, "Known": known, "Shortage": _answer(measured), "Solve": seconds}


def suggestions(_instances: Path | None) -> Figures:
    for name, plant in (("grain-month", grain.month()), ("grain-standard", grain.standard())):
        before = solve("sieve", plant, 20, "--set", "sieve_suggest=yes")
        tables = before.result["tables"]
        plant["sieve_processes"] += [{"code": row["process"]} for row in tables["suggestions"]]
        plant["sieve_yields"] += tables["suggested_yields"]
        yield {
            "Plant": name,
            "Shortage": _answer(before),
            "Suggestions": str(len(tables["suggestions"])),
            "Promised": f"{before.result['figures']['shortage_with_suggestions']:,.0f}",
            "Planned again with them": _answer(solve("sieve", plant, 10)),
        }


def _answer(measured: Measured) -> str:
    return f"{measured.objective:,.0f} ({measured.result['status']})"


SUITES: dict[str, Suite] = {
    "sieve": speed,
    "sieve-proofs": proofs,
    "sieve-suggestions": suggestions,
}

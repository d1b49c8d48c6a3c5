"""The plants of Luche and Morabito's study, all made from the two that ship as examples."""

import csv
from pathlib import Path

import webapp
from benchmark.command import Plant

EXAMPLES = Path(webapp.__file__).parent / "sieving" / "examples"
STANDARD_PROCESSES = 140


def _example(name: str) -> Plant:
    return {
        path.stem: list(csv.DictReader(path.read_text().splitlines()))
        for path in (EXAMPLES / name).glob("*.csv")
    }


def month() -> Plant:
    return _example("grain-month")


def standard() -> Plant:
    """The month without the processes that the plant's engineers made for it."""
    plant = month()
    plant["sieve_processes"] = plant["sieve_processes"][:STANDARD_PROCESSES]
    kept = {row["code"] for row in plant["sieve_processes"]}
    plant["sieve_yields"] = [row for row in plant["sieve_yields"] if row["process"] in kept]
    return plant


def small() -> Plant:
    return _example("grain-small")


def tight() -> Plant:
    """The small example with one rush order."""
    plant = small()
    rush = {"code": "RUSH", "product": "EK8A_46", "quantity": "1000", "due": "2002-07-03"}
    plant["orders"].insert(1, rush)
    return plant

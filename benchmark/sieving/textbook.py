"""The least-shortage model as textbooks give it, handed to SCIP with no help."""

import time
from datetime import date

import numpy as np

from benchmark.command import Plant
from planning.limits import Limits, Watch
from planning.linear import LinearProgramme, Outcome
from planning.scip import solve_whole


def solve_textbook(plant: Plant, seconds: float) -> tuple[Outcome, float]:
    """A yes or no for each process and day, and a stock balance for each product and day.

    Returns the seconds that it took, too.
    """
    started, given = time.monotonic(), {row["setting"]: row["value"] for row in plant["settings"]}
    days, first = int(given["sieve_days"]), _day(given["start"])
    products, processes = (
        {row["code"]: place for place, row in enumerate(plant[table])}
        for table in ("products", "sieve_processes")
    )
    due = np.zeros((len(products), days))
    for order in plant["orders"]:
        due[products[order["product"]], _day(order["due"]) - first] += float(order["quantity"])

    programme = LinearProgramme()
    runs = programme.variables(np.zeros((len(processes), days)), 0, 1, whole=True)
    short, stock = programme.variables(np.ones(due.shape)), programme.variables(np.zeros(due.shape))
    programme.add_terms(programme.rows(highest=np.ones(days)), runs, 1)
    balance = programme.rows(due, due)
    for variables, sign in ((short, 1), (stock, -1)):
        programme.add_terms(balance, variables, sign)
        programme.add_terms(balance[:, 1:], variables[:, :-1], -sign)
    for row in plant["sieve_yields"]:
        own = balance[products[row["product"]]]
        programme.add_terms(own, runs[processes[row["process"]]], float(row["per_day"]))
    outcome = solve_whole(programme, Watch(Limits(seconds)))
    return outcome, time.monotonic() - started


def _day(written: object) -> int:
    return date.fromisoformat(str(written)[:10]).toordinal()

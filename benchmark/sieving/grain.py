"""The plants of Luche and Morabito's study, all made from the two that ship as examples."""

from benchmark.command import Plant, example, read_plant

STANDARD_PROCESSES = 140


def month() -> Plant:
    return read_plant(example("sieving", "grain-month"))


def standard() -> Plant:
    """The month without the processes that the plant's engineers made for it."""
    plant = month()
    plant["sieve_processes"] = plant["sieve_processes"][:STANDARD_PROCESSES]
    kept = {row["code"] for row in plant["sieve_processes"]}
    plant["sieve_yields"] = [row for row in plant["sieve_yields"] if row["process"] in kept]
    return plant


def small() -> Plant:
    return read_plant(example("sieving", "grain-small"))


def tight() -> Plant:
    """The small example with one rush order."""
    plant = small()
    rush = {"code": "RUSH", "product": "EK8A_46", "quantity": "1000", "due": "2002-07-03"}
    plant["orders"].insert(1, rush)
    return plant

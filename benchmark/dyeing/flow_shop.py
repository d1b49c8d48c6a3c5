"""Hybrid flow shops, as plants and for PyJobShop."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from pyjobshop import Model

from benchmark.command import Plant, settings
from benchmark.optima import listed_optima


@dataclass(frozen=True)
class FlowShop:
    name: str
    optimum: float
    machines: list[int]  # at each stage
    hours: list[list[int]]  # of each job at each stage


def flow_shops(instances: Path) -> Iterator[FlowShop]:
    folder = instances / "flow-shop"
    for row in listed_optima(folder):
        jobs, stages, *numbers = map(int, (folder / row["file"]).read_text().split())
        machines, *hours = (numbers[line * stages :][:stages] for line in range(jobs + 1))
        yield FlowShop(Path(row["file"]).stem, float(row["value"]), machines, hours)


def as_plant(shop: FlowShop) -> Plant:
    """A kind of machine for each stage, and a recipe for each lot."""
    return {
        "settings": settings(start="2027-03-01", dye_goal="makespan"),
        "dye_machines": [
            {"code": f"S{stage}M{number}", "kind": f"S{stage}"}
            for stage, count in enumerate(shop.machines)
            for number in range(count)
        ],
        "dye_recipes": [{"code": f"R{job}"} for job in range(len(shop.hours))],
        "dye_steps": [
            {"recipe": f"R{job}", "step": stage, "machine_kind": f"S{stage}", "hours": hours}
            for job, of_job in enumerate(shop.hours)
            for stage, hours in enumerate(of_job)
        ],
        "dye_lots": [{"code": f"J{job}", "recipe": f"R{job}"} for job in range(len(shop.hours))],
    }


def solve_with_pyjobshop(shop: FlowShop, seconds: float) -> float:
    model = Model()
    stages = [[model.add_machine() for _ in range(count)] for count in shop.machines]
    for of_job in shop.hours:
        job = model.add_job()
        tasks = [model.add_task(job) for _ in stages]
        for task, machines, hours in zip(tasks, stages, of_job, strict=True):
            for machine in machines:
                model.add_mode(task, machine, hours)
        for before, after in pairwise(tasks):
            model.add_end_before_start(before, after)
    return float(model.solve(time_limit=seconds, display=False, num_workers=2).objective)

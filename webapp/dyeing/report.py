"""From a checked dye plan to its report."""

import math
from collections import defaultdict
from dataclasses import replace
from statistics import mean
from typing import TYPE_CHECKING

from planning.dyeing.check import CheckedPlan
from planning.dyeing.problem import Goal, Load, Lot, Machine, Problem
from planning.result import Message, Status, message
from planning.worktime import DAY, HOUR
from webapp.dyeing.problem import never_redone, orders_of_lots
from webapp.orders.terms import transit_days
from webapp.plants.columns import Row, amount
from webapp.runs.gantt import pauses_of
from webapp.runs.report import Report
from webapp.tables.snapshot import Snapshot

if TYPE_CHECKING:
    from planning.dyeing.solve import Solution


def dye_report(problem: Problem, solution: "Solution", snapshot: Snapshot) -> Report:
    """The solver's plan, beside the rules of thumb and the bound."""
    report = plan_report(problem, solution.plan, solution.work.unplanned, snapshot)
    rivals = _rival_figures("johnson", solution.johnson) | _rival_figures(
        "due_date", solution.by_due_date
    )
    return replace(
        report, status=solution.status, bound=solution.bound, figures=report.figures | rivals
    )


def plan_report(
    problem: Problem, plan: CheckedPlan, unplanned: dict[str, Message], snapshot: Snapshot
) -> Report:
    writer = _Writer(problem, plan, snapshot)
    steps, lots, timeline = writer.steps(), writer.lots(), snapshot.timeline()
    machines = [writer.machine(machine) for machine in problem.machines]
    fills = [row["fill_pct"] for row in steps if row["fill_pct"] is not None]
    figures = {
        "makespan_hours": plan.score.finish / HOUR,
        "lateness_cost": plan.lateness_cost,
        "lots": len(lots),
        "unplanned_lots": len(unplanned),
        "late_lots": sum(row["late_days"] > 0 for row in lots),
        "late_days": plan.score.late_days,
        "cleaning_hours": plan.score.cleaning / HOUR,
        "fill_pct": mean(fills) if fills else None,
        "start": timeline.text(0),
        "finish": timeline.text(plan.score.finish),
    }
    hours = [(machine.calendar, machine.free_from) for machine in problem.machines]
    return Report(
        planner="dye",
        status=Status.FEASIBLE,
        objective=plan.score.objective,
        figures=figures,
        tables={
            "steps": steps,
            "lots": lots,
            "machines": machines,
            "orders": writer.orders(),
            "cleanings": writer.cleanings(),
            "unplanned": [{"lot": code} for code in unplanned],
        },
        messages=[*unplanned.values(), *_notes(problem, snapshot)],
        drawing=pauses_of(hours, plan.score.finish, timeline),
    )


def _rival_figures(rule: str, plan: CheckedPlan | None) -> Row:
    return {
        f"{rule}_hours": plan and plan.score.finish / HOUR,
        f"{rule}_cost": plan and plan.lateness_cost,
        f"{rule}_late_days": plan and plan.score.late_days,
        f"{rule}_cleaning_hours": plan and plan.score.cleaning / HOUR,
    }


def _notes(problem: Problem, snapshot: Snapshot) -> list[Message]:
    text = "Lot %(lot)s names recipe %(recipe)s, which is not meant for its fibre, length or shade."
    notes = [
        message(text, lot=lot.code, recipe=lot.recipe)
        for lot in problem.lots
        if lot.recipe and lot.fibre and not problem.recipes[lot.recipe].suits(lot)
    ]
    kinds = {machine.kind for machine in problem.machines}
    text = "Cleaning names the kind “%(kind)s”, which no machine has. Check its spelling."
    notes += [
        message(text, kind=kind) for kind in sorted({k for k, _, _ in problem.cleaning} - kinds)
    ]
    if (
        problem.goal == Goal.LATENESS
        and problem.lots
        and all(lot.due is None for lot in problem.lots)
    ):
        notes.append(
            message("No lot has a due time, so none can be late. Aim to finish soonest instead.")
        )
    elif problem.goal == Goal.LATENESS and not any(lot.late_cost_per_day for lot in problem.lots):
        notes.append(
            message("No lot has a cost for being late, so it aims for the fewest late days.")
        )
    text = "Lot %(lot)s has failed, and is not dyed again until you send it back under Dye lots."
    return notes + [message(text, lot=code) for code in never_redone(snapshot.tables["dye_lots"])]


class _Writer:
    def __init__(self, problem: Problem, plan: CheckedPlan, snapshot: Snapshot) -> None:
        self._problem, self._plan, self._snapshot = problem, plan, snapshot
        self._timeline = snapshot.timeline()
        self._lots = {lot.code: lot for lot in problem.lots}
        self._rows, self._orders = snapshot.by_code("dye_lots"), orders_of_lots(snapshot)
        self._cleaning = {cleaning.before: cleaning.duration for cleaning in plan.cleanings}
        self._on_machine: dict[str, list[Load]] = defaultdict(list)
        self._of_lot: dict[str, list[Load]] = defaultdict(list)
        for load in sorted(plan.loads, key=lambda load: load.start):
            self._on_machine[load.machine].append(load)
            self._of_lot[load.lot].append(load)

    def steps(self) -> list[Row]:
        return [
            {
                "lot": load.lot,
                "recipe": load.recipe,
                "step": load.step,
                "machine": load.machine,
                "start": self._timeline.text(load.start),
                "end": self._timeline.text(load.end),
                "shade": self._rows[load.lot]["shade"],
                "kg": self._lots[load.lot].kg,
                "fill_pct": _fill(self._lots[load.lot], machine),
                "cleaning_hours": self._cleaning.get(load, 0) / HOUR or None,
            }
            for machine in self._problem.machines
            for load in self._on_machine[machine.code]
        ]

    def cleanings(self) -> list[Row]:
        text = self._timeline.text
        return [
            {
                "machine": c.before.machine,
                "lot": c.before.lot,
                "shade": self._rows[c.before.lot]["shade"],
                "hours": c.duration / HOUR,
                "start": text(c.start),
                "end": text(c.end),
            }
            for c in self._plan.cleanings
        ]

    def lots(self) -> list[Row]:
        rows = []
        for code, loads in self._of_lot.items():
            lot, late_days = self._lots[code], self._lots[code].late_days(loads[-1].end)
            rows.append(
                {
                    "lot": code,
                    "orders": ", ".join(self._orders[code]),
                    "shade": self._rows[code]["shade"],
                    "recipe": loads[0].recipe,
                    "start": self._timeline.text(loads[0].start),
                    "end": self._timeline.text(loads[-1].end),
                    "due": None if lot.due is None else self._timeline.text(lot.due),
                    "late_days": round(late_days, 6),
                    "cost": round(late_days * lot.late_cost_per_day, 6),
                }
            )
        return sorted(rows, key=lambda row: (-row["cost"], -row["late_days"]))

    def machine(self, machine: Machine) -> Row:
        loads, worked = self._on_machine[machine.code], machine.calendar.worked
        available = max(0, worked(self._plan.score.finish) - worked(machine.free_from))
        dyeing = sum(load.end - load.start for load in loads)
        cleaning = sum(self._cleaning.get(load, 0) for load in loads)
        fills = [fill for load in loads if (fill := _fill(self._lots[load.lot], machine))]
        return {
            "machine": machine.code,
            "kind": machine.kind,
            "loads": len(loads),
            "dyeing_hours": dyeing / HOUR,
            "cleaning_hours": cleaning / HOUR,
            "idle_hours": (available - dyeing - cleaning) / HOUR,
            "use_pct": 100 * dyeing / (available or 1),
            "fill_pct": mean(fills) if fills else None,
        }

    def orders(self) -> list[Row]:
        """An order arrives after its last lot. If one is not planned, nobody knows when."""
        lots_of: dict[str, list[Lot]] = defaultdict(list)
        for lot in self._problem.lots:
            for order in self._orders[lot.code]:
                lots_of[order].append(lot)
        orders, customers = self._snapshot.by_code("orders"), self._snapshot.by_code("customers")
        finishing = amount(self._snapshot.settings["dye_finishing_days"])
        timeline, rows = self._timeline, []
        for code, lots in lots_of.items():
            due, woven = timeline.seconds(orders[code]["due"]), max(lot.release for lot in lots)
            row: Row = {
                "order": code,
                "lots": len(lots),
                "woven": timeline.text(woven),
                "due": timeline.text(due),
            }
            if all(lot.code in self._plan.ends for lot in lots):
                dyed = max(self._plan.ends[lot.code] for lot in lots)
                arrives = dyed + DAY * (finishing + float(transit_days(orders[code], customers)))
                row |= {"dyed": timeline.text(dyed), "arrives": timeline.text(arrives)}
                row["late_days"] = round(max(0, arrives - due) / DAY, 6)
            rows.append(row)
        return sorted(rows, key=lambda row: -row.get("late_days", math.inf))


def _fill(lot: Lot, machine: Machine) -> float | None:
    return 100 * lot.kg / machine.max_kg if lot.kg and math.isfinite(machine.max_kg) else None

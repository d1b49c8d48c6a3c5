"""A checked knitting plan as the rows of its tables."""

import math
from collections import defaultdict
from collections.abc import Iterator

from planning.knitting.check import CheckedPlan, Setup, by_cylinder, in_use
from planning.knitting.problem import Machine, Problem, Run
from planning.worktime import HOUR, NEVER
from webapp.knitting.problem import period_end
from webapp.plants.columns import Row
from webapp.plants.timeline import Timeline


class Sheets:
    def __init__(self, problem: Problem, plan: CheckedPlan, timeline: Timeline) -> None:
        self._problem, self._plan, self._text = problem, plan, timeline.text
        self._rates = {(r.machine, r.cylinder, r.product): r for r in problem.rates}
        self._holdings = by_cylinder(plan.holdings)
        self._on_machine: dict[str, list[Setup]] = defaultdict(list)
        for setup in plan.setups:
            self._on_machine[setup.run.machine].append(setup)
        self.end = period_end(problem.machines)

    def runs(self) -> list[Row]:
        return [
            {
                "machine": run.machine,
                "cylinder": run.cylinder,
                "product": run.product,
                "quantity": run.quantity,
                "start": self._text(run.start),
                "end": self._text(run.end),
                "setup_start": self._text(run.setup_start),
                "hours": self._hours(run),
                "margin": self._margin(run),
            }
            for run in (setup.run for setup in self._plan.setups)
        ]

    def setups(self) -> list[Row]:
        """In the order in which the mechanics do them."""
        sources = dict(self._sources())
        rules, rows = self._problem.rules, []
        for setup in sorted(self._plan.setups, key=lambda setup: setup.run.setup_start):
            if setup.is_under_way:
                continue
            run, changes = setup.run, setup.changes_cylinder
            rows.append(
                {
                    "start": self._text(run.setup_start),
                    "needles_start": self._text(setup.needles_start),
                    "end": self._text(run.start),
                    "machine": run.machine,
                    "kind": "cylinder_change" if changes else "needle_change",
                    "from_cylinder": setup.held if changes else None,
                    "cylinder": run.cylinder,
                    "from_machine": sources.get(run),
                    "product": run.product,
                    "hours": (rules.needle_change + changes * rules.cylinder_change) / HOUR,
                }
            )
        return rows

    def machine(self, machine: Machine) -> Row:
        setups, worked = self._on_machine[machine.code], machine.calendar.worked
        runs = [setup.run for setup in setups]
        knitting = sum(map(self._hours, runs))
        setting_up = sum(worked(run.start) - worked(run.setup_start) for run in runs) / HOUR
        cylinders = [machine.mounted, *(s.run.cylinder for s in setups if s.changes_cylinder)]
        return {
            "machine": machine.code,
            "cylinders": " → ".join(filter(None, cylinders)),
            "last_cylinder": cylinders[-1],
            "styles": ", ".join(dict.fromkeys(run.product for run in runs)),
            "knitting_hours": knitting,
            "setup_hours": setting_up,
            "idle_hours": max(0.0, self._problem.window(machine) / HOUR - knitting - setting_up),
        }

    def styles(self) -> list[Row]:
        runs_of: dict[str, list[Run]] = defaultdict(list)
        for run in self._plan.runs:
            runs_of[run.product].append(run)
        knitted = {rate.product for rate in self._problem.rates}
        rows = []
        for style in self._problem.styles:
            made, runs = self._plan.made[style.code], runs_of[style.code]
            held_by = None
            if style.code in self._plan.shortfalls:
                held_by = "short"
            elif made >= style.most - 1e-3 and made > 0:
                held_by = "most"
            elif made <= style.least + 1e-3:
                held_by = "least" if made else "none"
            if style.code in knitted or style.least:
                rows.append(
                    {
                        "product": style.code,
                        "least": style.least,
                        "most": style.most if math.isfinite(style.most) else None,
                        "quantity": made,
                        "held_by": held_by,
                        "machines": ", ".join(dict.fromkeys(run.machine for run in runs)),
                        "margin": sum(map(self._margin, runs)),
                    }
                )
        return rows

    def cylinder(self, code: str) -> Row:
        steps = in_use(self._holdings[code])
        return {
            "cylinder": code,
            "owned": self._problem.cylinders[code],
            "at_start": sum(machine.mounted == code for machine in self._problem.machines),
            "most_in_use": max(count for _moment, count in steps),
            "at_end": steps[-1][1],
        }

    def cylinders_in_use(self) -> dict[str, list[tuple[str, int]]]:
        return {
            code: [(self._text(moment), count) for moment, count in in_use(self._holdings[code])]
            for code in self._problem.cylinders
        }

    def _hours(self, run: Run) -> float:
        return run.quantity / self._rates[run.machine, run.cylinder, run.product].per_hour

    def _margin(self, run: Run) -> float:
        return run.quantity * self._rates[run.machine, run.cylinder, run.product].margin

    def _sources(self) -> Iterator[tuple[Run, str]]:
        """The machine from which a change gets its cylinder, where the store has none."""
        calendars = {machine.code: machine.calendar for machine in self._problem.machines}
        takers: dict[str, list[Run]] = defaultdict(list)
        for setup in sorted(self._plan.setups, key=lambda setup: setup.run.setup_start):
            if setup.changes_cylinder:
                takers[setup.run.cylinder].append(setup.run)
        for code, runs in takers.items():
            given = sorted((h.end, h.machine) for h in self._holdings[code] if h.end < NEVER)
            spare = self._problem.cylinders[code] - self.cylinder(code)["at_start"]
            for run, (end, giver) in zip(runs[spare:], given, strict=False):
                # Once the giver's change is over, the cylinder is back in the store.
                stored = calendars[giver].after(end, self._problem.rules.cylinder_change)
                if run.setup_start <= stored:
                    yield run, giver

"""The tablet's checks, for reports that are imported or typed into the table.

Only cells that change are judged, so that a stored slip stands in the way of nothing else.
"""

from collections.abc import Sequence
from copy import copy
from datetime import datetime
from decimal import Decimal
from functools import cached_property

from django.utils.translation import gettext as _

from planning.board.bars import Pin
from webapp.board import today
from webapp.board.adapters import adapter_of
from webapp.board.plans import Plan, plan_of, publication_of
from webapp.board.reporting import CLOCKS_DIFFER_BY, MOST_OVERRUN
from webapp.plants.columns import Row
from webapp.plants.formats import Formats
from webapp.runs.inputs import input_of
from webapp.runs.planners import Planner, all_planners
from webapp.tables.checking import Amended, Findings
from webapp.tables.edits import Edit, Fault
from webapp.tables.schema import all_tables, definers, settings_groups

TIMES = ("started", "finished")
WHOLE_QUANTITY = {"orders": "quantity", "dye_lots": "kg"}  # a knitted style has no end


class _Department:
    """What it knows of a report. Nothing is read until a report needs it."""

    def __init__(self, planner: Planner, amended: Amended, start: datetime | None) -> None:
        self._planner, self._amended, self._start = planner, amended, start
        self.adapter = adapter_of(planner)
        self.machines = amended.counts(all_tables()[self.adapter.machines_table], "code")

    @cached_property
    def jobs(self) -> dict[str, Row]:
        """As its plans see them: without the orders and products of other departments."""
        return input_of(self._planner, self._amended).by_code(self.adapter.jobs_table)

    @cached_property
    def _plan(self) -> Plan | None:
        plant = self._amended.stored.plant
        publication = publication_of(plant, self._planner) if plant else None
        return plan_of(publication.run) if publication else None

    @cached_property
    def is_live(self) -> bool:
        """Whether its clock is known to be the real one."""
        plant = copy(self._amended.stored.plant)
        if self._start is None or plant is None or self._plan is None:
            return self._start is None
        plant.start = self._start  # the same import may set it
        return today.is_live(plant, self._plan)

    @cached_property
    def last_known(self) -> datetime:
        """The latest time of a plant with its own clock, before these reports."""
        stored = self._amended.stored.rows(all_tables()["progress"]).values()
        times = [self._start, *(row[name] for row in stored for name in TIMES)]
        if plan := self._plan:
            times.append(plan.timeline.moment(max((bar.end for bar in plan.bars), default=0)))
        return max(filter(None, times))

    @cached_property
    def _longest_runs(self) -> dict[tuple[str, str], Decimal]:
        """By machine and work. A bar that is under way holds only what was left of its run."""
        bars = [bar for bar in self._plan.bars if bar.pin != Pin.STARTED] if self._plan else []
        bars.sort(key=lambda bar: bar.quantity)
        return {(bar.machine, bar.job): round(Decimal(bar.quantity), 3) for bar in bars}

    def quantities(self, row: Row) -> tuple[Decimal | None, Decimal | None]:
        """Of a report's run, and of all of its work."""
        column = WHOLE_QUANTITY.get(self.adapter.jobs_table)
        whole = self.jobs[row["work"]][column] if column else None
        if column and whole is None:  # a lot with no weight, which is planned as 1
            return None, None
        return row["quantity"] or self._longest_runs.get((row["machine"], row["work"])), whole


class _Checker:
    def __init__(self, amended: Amended) -> None:
        settings = amended.snapshot(settings_groups()[:1]).settings
        self.findings, self._amended = Findings(), amended
        self._formats, self._start = Formats.from_settings(settings), settings["start"]
        self._now = today.real_now()
        planners = [planner for planner in all_planners().values() if planner.board]
        self._departments = [_Department(planner, amended, self._start) for planner in planners]

    @cached_property
    def _all_work(self) -> set[str]:
        return {
            row[by.name] for table, by in definers("work") for row in self._amended.rows(table)
        } - {None}

    def check(self, edit: Edit) -> None:
        """A name that is not known at all is reported with the other broken ties."""
        row, changed = edit.row, set(edit.changed_columns)
        owners = [own for own in self._departments if row["machine"] in own.machines]
        if not (owners and row["machine"] and row["work"]):
            return
        # Machines of two departments may share a code.
        department = next((own for own in owners if row["work"] in own.jobs), None)
        if department is None and changed & {"machine", "work"} and row["work"] in self._all_work:
            tables = " / ".join(str(all_tables()[own.adapter.jobs_table].label) for own in owners)
            text = _("%(machine)s cannot work on “%(work)s”. It takes its department's %(table)s.")
            self.findings.faults.append(_at(edit, "work", text % (row | {"table": tables})))
        for name in TIMES:
            if name in changed and row[name]:
                self._check_time(edit, name, department or owners[0])
        if department and row["done"] and changed & {"done", "quantity", "work"}:
            self._check_count(edit, department)

    def _check_time(self, edit: Edit, name: str, department: _Department) -> None:
        moment = edit.row[name]
        is_to_come = moment > self._now + CLOCKS_DIFFER_BY
        if department.is_live:
            if is_to_come:
                text = _("%s has not come yet.") % self._formats.moment(moment)
                self.findings.faults.append(_at(edit, name, text))
        # A study of some other time may report any, but its clock then stands there.
        elif (is_to_come and self._start <= self._now) or (
            moment > department.last_known + today.LIVE_PAST_THE_END
        ):
            text = _("%s lies in the plant's future. Its plans will start no earlier.")
            self.findings.notes.append(_at(edit, name, text % self._formats.moment(moment)))

    def _check_count(self, edit: Edit, department: _Department) -> None:
        done, (run, whole) = edit.row["done"], department.quantities(edit.row)
        if whole and done > MOST_OVERRUN * whole:
            text, quantity = _("%(done)s is far more than the %(quantity)s of “%(work)s”."), whole
        elif run and done > MOST_OVERRUN * run:
            text, quantity = _("%(done)s is far more than this run's %(quantity)s."), run
        else:
            return
        number = self._formats.number
        values = {"done": number(done), "quantity": number(quantity), "work": edit.row["work"]}
        self.findings.notes.append(_at(edit, "done", text % values))


def _at(edit: Edit, column: str, text: str) -> Fault:
    return Fault(text, edit.place, edit.table.name, column)


def check(edits: Sequence[Edit], amended: Amended) -> Findings:
    checker = _Checker(amended)
    for edit in edits:
        checker.check(edit)
    return checker.findings

"""What an operator can report on the tablet, as edits to the plant's tables."""

from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from functools import cached_property
from typing import Any

from django.http import QueryDict
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from planning.board.bars import Bar, lines_of
from planning.board.shop import Shop
from webapp.accounts.models import User
from webapp.board.breakdowns import ended, gone_down
from webapp.board.forms import read_field
from webapp.board.plans import Plan
from webapp.board.reports import Reported
from webapp.board.retracting import count_when_finished, unfinished, unstarted
from webapp.board.today import is_live, snapshot_of
from webapp.plants.columns import Column, Kind, Row
from webapp.plants.models import Plant
from webapp.tables.edits import Edit
from webapp.tables.integrity import Integrity
from webapp.tables.models import FROM_THE_FLOOR
from webapp.tables.reading.cells import CellError
from webapp.tables.saving import save
from webapp.tables.schema import all_tables
from webapp.tables.stored import Stored

CLOCKS_DIFFER_BY = timedelta(minutes=10)
MOST_OVERRUN = 3  # times a run's quantity; more is a slip of the finger


@dataclass(frozen=True)
class Post:
    """One machine, as the floor sees it."""

    machine: str
    running: Reported | None
    running_bar: Bar | None  # in the published plan
    waiting: list[Bar]
    over: list[Reported]
    stop: Row | None  # its own downtime, if it is down now
    is_down: bool  # also with its calendar, or with the whole plant


class Floor:
    def __init__(self, plant: Plant, plan: Plan) -> None:
        self.plan, self._plant, self._stored = plan, plant, Stored(plant)
        self.today, self.is_live = snapshot_of(plant, plan), is_live(plant, plan)
        self.now: datetime = self.today.settings["start"].astimezone(UTC)
        self.reports = plan.adapter.reports(self.today)
        self.reported = plan.reported(self.today)

    @cached_property
    def _shop_today(self) -> Shop:
        shop: Shop = self.plan.adapter.shop(self.today)
        return shop

    @cached_property
    def posts(self) -> dict[str, Post]:
        shop, plan = self._shop_today, self.plan
        bar_of = {id(self.reported[b.id].row): b for b in plan.bars if b.id in self.reported}
        # One that the plan has under way waits again, once its start is taken back.
        waiting = lines_of(bar for bar in plan.bars if bar.id not in self.reported)
        stops = {
            r["machine"]: r
            for r in self.today.tables["downtime"]
            if r["start"] <= self.now < r["end"]
        }
        posts = {}
        for machine in shop.stations:
            own = [report for report in self.reports if report.machine == machine]
            running = own.pop() if own and not own[-1].is_over else None
            # Work that is gone, or was done on another machine, is no longer offered.
            offered = [bar for bar in waiting[machine] if shop.placings(bar, machine)]
            bar = bar_of.get(id(running.row)) if running else None
            downtime = shop.stations[machine].calendar.downtime
            is_down = any(start <= 0 < end for start, end in downtime)
            posts[machine] = Post(machine, running, bar, offered, own, stops.get(machine), is_down)
        return posts

    @property
    def latest(self) -> datetime:
        """The time of the last report."""
        times = [report.row[name] for report in self.reports for name in ("started", "finished")]
        return max(filter(None, times), default=datetime.min.replace(tzinfo=UTC))

    def record(self, post: Post, data: QueryDict, user: User) -> str:
        """Under the plant's lock. Returns what to tell the operator, or raises CellError."""
        edits, outcome = self._edits(post, data)
        # What a machine holds is also in its reports, so a clash in its own row must not stop one.
        if any(Integrity(edits, self._stored, self.today.formats).faults()):
            edits = edits[:1]
        is_foreseen = data.get("action") not in ("down", "up")
        save(self._plant, edits, user, FROM_THE_FLOOR if is_foreseen else "")
        return outcome

    def _edits(self, post: Post, data: QueryDict) -> tuple[list[Edit], str]:
        action, _space, number = data.get("action", "").partition(" ")
        at = self._time(data, may_be_ahead=action == "down")
        if action == "start":
            bar = self._chosen(post, number, data.get("work", "").strip())
            return self._start(post, bar, at, self._count(data, Decimal(bar.quantity)))
        if action in ("down", "up"):
            return self._stop(post, data, at or self.now)
        last = post.running or next(reversed(post.over), None)
        if last is None or data.get("report") != report_name(last):
            raise CellError(_("Someone else has reported on this machine meanwhile. Look again."))
        if action == "take_back":
            return self._taken_back(post, last.row), _("Taken back.")
        if post.running is None:
            raise CellError(_("%s is finished already.") % last.work)
        done = self._count(data, last.row["quantity"])
        done = Decimal(0) if action == "abort" else done
        row = last.row | ({} if done is None else {"done": done})
        if action not in ("finish", "abort"):
            return [self._edit("progress", last.row, row)], _("Saved.")
        planned = self.plan.timeline.moment(post.running_bar.end) if post.running_bar else self.now
        row["finished"] = at or max(self._usual_time(planned), row["started"] or self.now)
        if done is None:
            row["done"] = count_when_finished(row)
        for _column, fault in all_tables()["progress"].model.row_faults(row):
            raise CellError(fault)
        outcome = _("%s is taken off.") if action == "abort" else _("%s is finished.")
        return [self._edit("progress", last.row, row)], outcome % last.work

    def _count(self, data: QueryDict, quantity: Decimal | None) -> Decimal | None:
        done: Decimal | None = self._read(all_tables()["progress"].columns["done"], data, "done")
        if done and quantity and done > MOST_OVERRUN * quantity:
            text = _(
                "That is far more than this run's %s. If it is right, enter it under Progress."
            )
            raise CellError(text % self.today.formats.number(round(quantity, 3)))
        return done

    def _taken_back(self, post: Post, row: Row) -> list[Edit]:
        row_id = self._id_of("progress", row)
        if post.running:
            machines = all_tables()[self.plan.adapter.machines_table]
            return unstarted(self._plant, row_id, row, machines)
        return [unfinished(self._plant, row_id, row)]

    def _time(self, data: QueryDict, may_be_ahead: bool) -> datetime | None:
        if data.get("at_time") and not data.get("at"):
            data = data.copy()
            data["at"] = self.now.astimezone(self.today.formats.zone).date().isoformat()
        at: datetime | None = self._read(
            Column(Kind.MOMENT, pgettext("of day", "Time")), data, "at"
        )
        if at and self.is_live and not may_be_ahead and at > self.now + CLOCKS_DIFFER_BY:
            raise CellError(_("%s has not come yet.") % self.today.formats.moment(at))
        return at

    def _start(
        self, post: Post, bar: Bar, at: datetime | None, done: Decimal | None
    ) -> tuple[list[Edit], str]:
        if post.running:
            raise CellError(_("Finish %s first.") % post.running.work)
        ends = [
            moment
            for report in post.over
            if (moment := report.row["finished"] or report.row["started"])
        ]
        if at and ends and at < max(ends):
            raise CellError(_("That time is before the end of this machine's last run."))
        table = all_tables()["progress"]
        row = table.defaults() | {
            "machine": post.machine,
            "work": bar.job,
            "run": 1 + max((r.row["run"] for r in post.over if r.work == bar.job), default=0),
            "started": at or max([self._usual_time(self.plan.timeline.moment(bar.start)), *ends]),
            "done": done,
            "quantity": round(Decimal(bar.quantity), 3),
            "variant": bar.variant or None,
        }
        machines = self.plan.adapter.machines_table
        machine = self.today.by_code(machines)[post.machine]
        holding = machine | self.plan.adapter.holding(bar, self.today)
        edits = [Edit(table, None, row), self._edit(machines, machine, holding)]
        return edits, _("%s is started.") % bar.job

    def _chosen(self, post: Post, number: str, work: str) -> Bar:
        """One of its own bars, or else the work that was typed."""
        if number:
            found = [bar for bar in post.waiting if str(bar.id) == number]
            problem = _("That is no longer waiting here. Look again.")
        else:
            found = self._taken_over(post.machine, work) or self._repeated(post.machine, work)
            problem = _("The plan has nothing of “%s” waiting that this machine can take.") % work
        if not found:
            raise CellError(problem)
        return found[0]

    def _taken_over(self, machine: str, work: str) -> list[Bar]:
        waiting = [bar for post in self.posts.values() for bar in post.waiting if bar.job == work]
        if not waiting:
            return []
        first = min(waiting, key=lambda bar: (bar.step, bar.machine != machine, bar.start))
        return self._shop_today.placings(first, machine)

    def _repeated(self, machine: str, work: str) -> list[Bar]:
        """A lot may take a step again, also one that has left the plan."""
        own = [report for report in self.reports if report.work == work]
        if not (self.plan.shop.is_batch and own):
            return []
        others = [row for row in self.today.tables["progress"] if row["work"] != work]
        afresh = replace(self.today, tables=self.today.tables | {"progress": others})
        shop, now = self.plan.adapter.shop(afresh), self.plan.timeline.seconds(self.now)
        taken = [
            step._replace(start=now)
            for report in reversed(own)
            for route in shop.routes(work)
            for step in route
            if report.row["variant"] in (None, step.variant) and shop.placings(step, report.machine)
        ]
        return [placing for step in taken for placing in shop.placings(step, machine)]

    def _stop(self, post: Post, data: QueryDict, at: datetime) -> tuple[list[Edit], str]:
        table = all_tables()["downtime"]
        if data.get("action") == "up":
            stop, formats = post.stop, self.today.formats
            edits = [self._edit("downtime", stop, ended(stop, at, formats))] if stop else []
            return edits, _("It runs again.")
        hours = Column(
            Kind.NUMBER, _("Down for about"), required=True, at_least=0.01, at_most=10**4
        )
        end = at + timedelta(seconds=round(3600 * self._read(hours, data, "hours")))
        reason = self._read(table.columns["reason"], data, "reason")
        row = table.defaults() | {
            "start": at,
            "end": end,
            "machine": post.machine,
            "reason": reason,
        }
        known, row = gone_down(row, self.today.tables["downtime"], post.stop)
        edit = self._edit("downtime", known, row) if known else Edit(table, None, row)
        return [edit], _("It is down until %s.") % self.today.formats.moment(end)

    def _usual_time(self, planned: datetime) -> datetime:
        return self.now if self.is_live else planned.astimezone(UTC)

    def _read(self, column: Column, data: QueryDict, name: str) -> Any:
        return read_field(column, data, name, self.today.formats)

    def _edit(self, name: str, before: Row, after: Row | None) -> Edit:
        return Edit(all_tables()[name], before, after, self._id_of(name, before))

    def _id_of(self, name: str, row: Row) -> int:
        table = all_tables()[name]
        [row_id] = self._stored.matching(table, {key: row[key] for key in table.key}, 1)
        return row_id


def report_name(report: Reported) -> str:
    """Tells whether a form was shown for this report."""
    return f"{report.work} {report.row['run']} {report.is_over}"

"""Why an order is late, in words."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from django.utils.translation import gettext as _

from planning.board.bars import Bar, Delivery
from planning.board.lateness import Causes, causes_of
from planning.board.rescuing import alone
from planning.board.timing import Wait
from planning.result import listed
from webapp.board.effects import duration
from webapp.board.plans import Plan
from webapp.plants.columns import Row

MOST_JOBS_NAMED = 12


@dataclass(frozen=True)
class Explanation:
    sentences: list[str]
    parts: list[Row]  # of the time from the plan's start to the arrival
    awaited: Bar | None = None  # the loom run whose cloth it waits for
    is_cloth_sooner: bool = False  # than its lot's release


def explain(
    plan: Plan, bars: Sequence[Bar], delivery: Delivery, supply: Plan | None
) -> Explanation:
    """`supply` is the plan of the department that this one follows."""
    causes = causes_of(plan.shop, bars, delivery)
    told = Explanation([_arrival(plan, delivery)], _parts(plan, causes, delivery))
    if not delivery.is_late:
        return told
    if plan.adapter.follows and causes.release:
        told = _with_cloth(told, plan, causes, delivery.claim.order, supply)
    return replace(told, sentences=told.sentences + _beside_alone(plan, bars, delivery, causes))


def _arrival(plan: Plan, delivery: Delivery) -> str:
    claim = delivery.claim
    values = {
        "order": claim.order,
        "due": plan.show_due(claim.due),
        "arrives": plan.show(delivery.arrives),
    }
    if not delivery.is_late and delivery.ready is None:
        return _("%(order)s is due after this plan's period.") % values
    if not delivery.is_late:
        return _("%(order)s is on time: it arrives %(arrives)s, and is due %(due)s.") % values
    if delivery.arrives is None:
        return _("%(order)s is due %(due)s, and this plan does not complete it.") % values
    values["late"] = duration(delivery.arrives - claim.due, plan.formats)
    return _("%(order)s arrives %(arrives)s, %(late)s after it is due.") % values


def _with_cloth(
    told: Explanation, plan: Plan, causes: Causes, order: str, supply: Plan | None
) -> Explanation:
    values = {"lot": causes.last_job, "time": plan.show(causes.release)}
    text = _("Lot %(lot)s is not released before %(time)s.")
    runs = plan.adapter.awaited(plan.snapshot, supply.bars).get(causes.last_job) if supply else None
    if supply and runs:
        last = max(runs, key=lambda run: run.end)
        woven = plan.timeline.seconds(supply.timeline.moment(last.end))
        values |= {"loom": last.machine, "other": last.job, "woven": plan.show(woven)}
        if woven <= causes.release - 60:
            text = _("Lot %(lot)s is released on %(time)s, though its cloth is woven by %(woven)s.")
            told = replace(told, is_cloth_sooner=True)
        elif woven < causes.release + 60:
            text = _("The cloth for lot %(lot)s comes off %(loom)s on %(time)s.")
            if last.job != order:
                text = _(
                    "It shares lot %(lot)s with %(other)s, "
                    "whose cloth comes off %(loom)s on %(time)s."
                )
            told = replace(told, awaited=last)
    return replace(told, sentences=[*told.sentences, text % values])


def _beside_alone(plan: Plan, bars: Sequence[Bar], delivery: Delivery, causes: Causes) -> list[str]:
    claim = delivery.claim
    earliest = alone(plan.shop, bars, claim)
    if earliest is None:
        return [_("Even alone it could not be completed. The plan's notes may say why.")]
    if earliest + claim.lead <= claim.due:
        text = _("Alone it would be on time, and arrive %s.")
    elif plan.adapter.follows:
        text = _("Even with the dye house to itself, the earliest arrival is %s.")
    else:
        text = _("Even alone it could not be on time: the earliest arrival is %s.")
    sentences = [text % plan.show(earliest + claim.lead)]
    if delivery.ready is not None and delivery.ready > earliest + 60:
        sentences.append(_main_cause(plan, causes))
    return sentences


def _main_cause(plan: Plan, causes: Causes) -> str:
    names = {
        "machines": ", ".join(dict.fromkeys(causes.machines)),
        "jobs": listed([job for job, _seconds in causes.jobs.most_common()]),
        "awaited": listed([job for job, _seconds in causes.awaited.most_common()]),
    }
    stopped = sum(end - start for _machine, (start, end) in causes.downtime)
    reasons = [
        (causes.jobs.total(), _("On %(machines)s it waits %(time)s for %(jobs)s.")),
        (causes.waits[Wait.CREW], _("On %(machines)s it waits %(time)s for a setup crew.")),
        (causes.waits[Wait.TOOL], _("On %(machines)s it waits %(time)s for a cylinder.")),
        (
            causes.waits[Wait.PIN],
            _("On %(machines)s it loses %(time)s to times that were set by hand."),
        ),
        (
            causes.awaited.total(),
            _("On %(machines)s it loses %(time)s behind %(awaited)s, which cannot start sooner."),
        ),
        (
            causes.waits[Wait.STRETCH],
            _("On %(machines)s it loses %(time)s at the ends of shifts, too short for a step."),
        ),
        (stopped, _("It loses %(time)s to downtime of %(machines)s.")),
    ]
    texts = [
        text % (names | {"time": duration(seconds, plan.formats)})
        for seconds, text in sorted(reasons, reverse=True)[:2]
        if seconds >= 60
    ]
    return " ".join(texts) or _("It has fewer or slower machines than it would have alone.")


def _parts(plan: Plan, causes: Causes, delivery: Delivery) -> list[Row]:
    if delivery.ready is None:
        return []
    ahead = causes.jobs.most_common()
    waits = {
        Wait.CREW: _("Waiting for a setup crew"),
        Wait.TOOL: _("Waiting for a cylinder"),
        Wait.PIN: _("Idle before a time that was set by hand"),
        Wait.STRETCH: _("Too little of a shift is left for the step"),
        Wait.RELEASE: _("Idle until other work is released"),
        Wait.STEP: _("Idle until another lot comes from its last step"),
    }
    parts = [
        (
            _("Waiting for its cloth") if plan.adapter.follows else _("Before its release"),
            causes.release,
        ),
        (_("The machine is not yet free"), causes.not_free),
        *((_("Behind %s") % job, seconds) for job, seconds in ahead[:MOST_JOBS_NAMED]),
        (_("Behind other work"), sum(seconds for _job, seconds in ahead[MOST_JOBS_NAMED:])),
        *((waits[wait], seconds) for wait, seconds in causes.waits.items()),
        *((_stop(plan, machine, *span), span[1] - span[0]) for machine, span in causes.downtime),
        (_("Outside shifts"), causes.off_shift),
    ]
    own = [
        (_("Its own setups"), causes.setups),
        (_("Its own work"), causes.work),
        (_("Finishing and transit"), delivery.claim.lead),
    ]
    longest = max(1, *(seconds for _label, seconds in parts + own))
    return [
        {
            "label": label,
            "time": duration(seconds, plan.formats),
            "share": round(100 * seconds / longest),
            "is_wait": (label, seconds) not in own,
        }
        for label, seconds in parts + own
        if seconds >= 60
    ]


def _stop(plan: Plan, machine: str, start: int, end: int) -> str:
    moment = plan.timeline.moment((start + end) / 2)
    rows = plan.snapshot.tables["downtime"]
    reasons = [
        r["reason"]
        for r in rows
        if r["start"] <= moment < r["end"] and r["machine"] in (None, machine)
    ]
    text = _("Downtime of %(machine)s from %(start)s") % {
        "machine": machine,
        "start": plan.show(start),
    }
    return ": ".join(filter(None, [text, *reasons[:1]]))

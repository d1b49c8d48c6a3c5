"""What a change to a plan does to its cost and its orders, in words."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from planning.board.bars import Bar, Delivery
from planning.board.shop import Shop, Verdict
from planning.result import listed
from planning.worktime import DAY, HOUR
from webapp.board.plans import Plan
from webapp.plants.columns import Kind, Row
from webapp.plants.formats import Formats
from webapp.plants.timeline import Timeline

NOTICEABLE_DELAY = 60


@dataclass(frozen=True)
class Standing:
    verdict: Verdict
    deliveries: Mapping[str, Delivery]

    @property
    def late(self) -> list[str]:
        return [order for order, delivery in self.deliveries.items() if delivery.is_late]


def standing(shop: Shop, bars: Sequence[Bar]) -> Standing:
    return Standing(shop.verdict(bars), shop.deliveries(bars))


@dataclass(frozen=True)
class Effect:
    before: Standing
    after: Standing

    @property
    def change(self) -> float:
        return self.after.verdict.objective - self.before.verdict.objective

    @property
    def tone(self) -> str:
        """By the two goals that matter most."""
        before, after = (
            [round(x, 2) for x in s.verdict.rank[:2]] for s in (self.before, self.after)
        )
        if after > before or self.became_late:
            return "warning"
        return "success" if after < before else "plain"

    @property
    def became_late(self) -> list[str]:
        earlier = self.before.deliveries
        return [
            order for order in self.after.late if order in earlier and not earlier[order].is_late
        ]

    @property
    def became_on_time(self) -> list[str]:
        now = self.after.deliveries
        return [order for order in self.before.late if order in now and not now[order].is_late]

    @property
    def delayed(self) -> list[tuple[Delivery, Delivery]]:
        """Before and after, the late ones first."""
        pairs = [
            (old, new)
            for order, old in self.before.deliveries.items()
            if (new := self.after.deliveries.get(order)) and old.ready is not None
            if new.ready is None or new.ready >= old.ready + NOTICEABLE_DELAY
        ]
        return sorted(pairs, key=lambda pair: (not pair[1].is_late, pair[0].is_late))

    def sentences(self, plan: Plan) -> list[str]:
        short, was_short = self.after.verdict.shortfalls, self.before.verdict.shortfalls
        later = [new.claim.order for old, new in self.delayed if old.is_late]
        named = {
            _("Now late: %s."): self.became_late,
            _("Later still: %s."): later,
            _("Now on time: %s."): self.became_on_time,
            _("Further below the minimum: %s."): [
                s for s in short if short[s] > was_short.get(s, 0) + 0.01
            ],
            _("Now at the minimum: %s."): [style for style in was_short if style not in short],
        }
        return [
            self._objective(plan),
            *(text % listed(names) for text, names in named.items() if names),
        ]

    def _objective(self, plan: Plan) -> str:
        values = {
            "label": plan.run.planner.objective_name(plan.snapshot.settings),
            "change": objective_text(plan, abs(self.change)),
            "now": objective_text(plan, self.after.verdict.objective),
        }
        if abs(self.change) < 0.005:
            return _("%(label)s: unchanged at %(now)s.") % values
        if self.change > 0:
            return _("%(label)s: up by %(change)s, to %(now)s.") % values
        return _("%(label)s: down by %(change)s, to %(now)s.") % values

    def delay_rows(self, timeline: Timeline, formats: Formats) -> list[Row]:
        rows = []
        for old, new in self.delayed:
            was, now = old.arrives or 0, new.arrives
            rows.append(
                {
                    "order": new.claim.order,
                    "due": formats.moment(timeline.moment(new.claim.due), Kind.DEADLINE),
                    "now": now and formats.moment(timeline.moment(now)),
                    "by": now and duration(now - was, formats),
                    "is_late": new.is_late,
                    "was_late": old.is_late,
                }
            )
        return rows


def made_less(plan: Plan, before: Sequence[Bar], after: Sequence[Bar]) -> list[str]:
    """Where quantities are free, an edit can push work past a machine's hours."""
    if plan.shop.has_fixed_work:
        return []
    lost: dict[str, float] = defaultdict(float)
    for sign, bars in ((1, before), (-1, after)):
        for bar in bars:
            lost[bar.job] += sign * bar.quantity
    named = [
        f"{job} ({plan.formats.number(round(less, 1))})"
        for job, less in lost.items()
        if less >= 0.1
    ]
    return [_("Less is made of: %s.") % listed(named)] if named else []


def objective_text(plan: Plan, objective: float) -> str:
    return plan.run.planner.show_objective(
        round(objective, 2), plan.snapshot.settings, plan.formats
    )


def duration(seconds: float, formats: Formats) -> str:
    if seconds >= 2 * DAY:
        return _("%s days") % formats.number(round(seconds / DAY, 1))
    if seconds >= HOUR:
        return formats.hours(seconds / HOUR, 1)
    return _("%d min") % max(1, round(seconds / 60))

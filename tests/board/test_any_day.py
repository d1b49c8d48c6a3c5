"""Whatever a scheduler and the floor do, the plan stays valid and no work is lost or doubled."""

import os
import random
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal
from itertools import pairwise

import pytest

from planning.board import edits
from planning.board.bars import Pin, RefusedError, lines_of
from planning.board.lateness import causes_of
from planning.board.rescuing import alone, rescue
from planning.worktime import HOUR
from tests.board.plants import PLANTS, opened, solved
from tests.effort import cases
from webapp.tables.schema import all_tables

SEEDS = range(int(os.environ.get("MILLPLAN_TEST_DAYS", cases(8))))


class Day:
    def __init__(self, planner, seed):
        self.planner, self.dice = planner, random.Random(seed)
        self.plan = solved(planner, PLANTS[planner](self.dice))
        self.bars = self.plan.bars
        self.edits_made = 0

    def edit(self):
        dice, shop, bars = self.dice, self.plan.shop, self.bars
        bar, machine = dice.choice(bars), dice.choice(list(shop.stations))
        late = [delivery for delivery in shop.deliveries(bars).values() if delivery.is_late]

        def rescued():
            delivery = dice.choice(late)
            fitted = rescue(shop, bars, delivery)
            assert fitted is None or alone(shop, bars, delivery.claim) is not None
            return fitted.bars if fitted else bars

        actions = [
            lambda: edits.move(shop, bars, bar.id, machine, dice.randint(0, 50) * HOUR),
            lambda: edits.move(shop, bars, bar.id, bar.machine, dice.randint(0, 50) * HOUR),
            lambda: edits.split(shop, bars, bar.id, round(bar.quantity / 2), machine),
            lambda: edits.merge(shop, bars, bar.id, [other.id for other in bars]),
            lambda: edits.pin(shop, bars, bar.id, dice.choice([Pin.NONE, Pin.MACHINE, Pin.TIME])),
            *[rescued] * bool(late),
        ]
        with suppress(RefusedError):
            self.bars = dice.choice(actions)()
            self.edits_made += 1
            assert_pins_held([old for old in bars if old.id != bar.id], self.bars)

    def save(self):
        report = self.plan.adapter.report(self.plan.shop, self.bars, self.plan.snapshot)
        self.plan = opened(self.planner, self.plan.snapshot, report)
        assert sorted(self.plan.bars) == sorted(self.bars)

    def reoptimise(self):
        snapshot, before = self.plan.snapshot, self.plan.shop.verdict(self.bars).rank
        draft = {"bars": self.bars, "is_draft": True}
        self.plan = solved(self.planner, replace(snapshot, basis=self.plan.lasting_basis | draft))
        assert_pins_held(self.bars, self.plan.bars)
        self.bars = self.plan.bars
        assert self.plan.shop.verdict(self.bars).rank[0] <= before[0] + 1e-3

    def work_and_replan(self):
        self.save()
        plan, dice, seconds = self.plan, self.dice, self.dice.randint(1, 14) * HOUR
        tables = {name: [dict(row) for row in rows] for name, rows in plan.snapshot.tables.items()}
        now = plan.timeline.moment(seconds)
        running = self._work(tables["progress"], seconds)
        if dice.random() < 0.4:
            stop = {"start": now, "end": now + timedelta(hours=dice.randint(1, 30))}
            stop["machine"] = dice.choice(list(plan.shop.stations))
            tables["downtime"].append(all_tables()["downtime"].defaults() | stop)
        today = replace(
            plan.snapshot, settings={**plan.snapshot.settings, "start": now}, tables=tables
        )
        basis = {
            "bars": plan.still_to_start(today),
            "frozen": dice.choice([0, 6]) * HOUR,
            "move_hours": dice.choice([None, 0.0, 2.0]),
        }
        self.plan = solved(self.planner, replace(today, basis=plan.lasting_basis | basis))
        self.bars = self.plan.bars
        under_way = {(bar.machine, bar.job) for bar in self.bars if bar.pin == Pin.STARTED}
        assert under_way == running or (self.planner == "knit" and under_way <= running)

    def _work(self, rows, seconds):
        """The floor follows the plan, but some machines fall behind or stop short."""
        dice, moment, running, held_up = self.dice, self.plan.timeline.moment, set(), set()
        for bar in sorted(self.bars, key=lambda bar: (bar.start, bar.step)):
            is_skipped = bar.start >= seconds or dice.random() < 0.1
            if bar.pin != Pin.STARTED and (
                is_skipped or {bar.machine, bar.step and bar.job} & held_up
            ):
                held_up |= {bar.machine, bar.job}
                continue
            own = [row for row in rows if (row["machine"], row["work"]) == (bar.machine, bar.job)]
            if bar.pin != Pin.STARTED:
                row = {"machine": bar.machine, "work": bar.job, "run": len(own) + 1, "done": 0}
                row |= {
                    "started": moment(bar.start),
                    "quantity": Decimal(str(bar.quantity)),
                    "variant": bar.variant,
                }
                own.append(all_tables()["progress"].defaults() | row)
                rows.append(own[-1])
            if bar.end <= seconds and dice.random() < 0.85:
                own[-1] |= {"finished": moment(bar.end)}
                own[-1]["done"] += round(Decimal(bar.quantity * dice.choice([1, 1, 0.6])), 3)
            else:
                own[-1]["done"] += round(Decimal(bar.quantity / 4), 3) if bar.quantity > 1 else 0
                running.add((bar.machine, bar.job))
                held_up |= {bar.machine, bar.job}
        return running

    def check(self):
        shop, tables = self.plan.shop, self.plan.snapshot.tables
        assert shop.verdict(self.bars).violations == ()
        for line in lines_of(self.bars).values():
            assert all(first.end <= second.setup_start for first, second in pairwise(line))
        {"weave": every_metre_once, "dye": every_step_once, "knit": within_the_market}[
            self.planner
        ](self.bars, tables)
        for delivery in shop.deliveries(self.bars).values():
            if delivery.ready:
                causes = causes_of(shop, self.bars, delivery)
                parts = [causes.jobs.total(), causes.waits.total(), causes.release, causes.not_free]
                parts += [
                    causes.off_shift,
                    causes.setups,
                    causes.work,
                    *(b - a for _m, (a, b) in causes.downtime),
                ]
                assert sum(parts) == pytest.approx(delivery.ready, abs=2)


def assert_pins_held(before, after):
    now = {bar.id: bar for bar in after}
    for bar in before:
        if bar.pin in (Pin.MACHINE, Pin.TIME):
            assert (now[bar.id].machine, now[bar.id].pin) == (bar.machine, bar.pin)
            assert now[bar.id].quantity == pytest.approx(bar.quantity)
            assert bar.pin != Pin.TIME or now[bar.id].start == bar.start


def made_and_planned(bars, tables):
    total = Counter()
    for job, quantity in [
        *((b.job, b.quantity) for b in bars),
        *((r["work"], r["done"]) for r in tables["progress"]),
    ]:
        total[job] += float(quantity)
    return total


def every_metre_once(bars, tables):
    total = made_and_planned(bars, tables)
    for product in tables["products"]:
        orders = [order for order in tables["orders"] if order["product"] == product["code"]]
        lacking = [float(order["quantity"]) - total[order["code"]] for order in orders]
        assert min(lacking, default=0) > -0.002
        from_stock = min(product["stock"] or 0, sum(order["quantity"] for order in orders))
        assert sum(lacking) == pytest.approx(float(from_stock), abs=0.01)


def every_step_once(bars, tables):
    for lot in tables["dye_lots"]:
        over = [r for r in tables["progress"] if r["work"] == lot["code"] and r["finished"]]
        planned = sorted((bar for bar in bars if bar.job == lot["code"]), key=lambda bar: bar.start)
        [recipe] = {*(row["variant"] for row in over), *(bar.variant for bar in planned)}
        kinds = [step["machine_kind"] for step in tables["dye_steps"] if step["recipe"] == recipe]
        assert [*(row["machine"][0] for row in over), *(bar.machine[0] for bar in planned)] == kinds


def within_the_market(bars, tables):
    total = made_and_planned(bars, tables)
    assert all(
        total[row["code"]] <= float(row["max_quantity"]) + 0.01 for row in tables["products"]
    )


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("planner", PLANTS)
def test_any_series_of_edits_reports_and_replans(planner, seed):
    day = Day(planner, seed)
    for action in day.dice.choices(
        [day.edit, day.reoptimise, day.work_and_replan], [8, 1, 2], k=30
    ):
        if day.bars:
            action()
            day.check()
    assert day.edits_made or day.plan.snapshot.tables["progress"]

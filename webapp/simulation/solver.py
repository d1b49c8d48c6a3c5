"""The `simulate` planner's entry, and its report."""

from collections import Counter
from collections.abc import Iterable

import numpy as np

from planning.arrays import Floats
from planning.limits import Watch
from planning.result import Status, message
from planning.simulation import solve as simulation
from planning.simulation.check import HIGH, Outcome, at_day_ends, usual_backlog
from planning.simulation.problem import DAYS, DT, HOURS_A_DAY, STEPS, STEPS_A_DAY, Year
from webapp.plants.columns import Row
from webapp.runs.report import Report
from webapp.simulation.problem import simulation_problem
from webapp.tables.snapshot import Snapshot

WRITING_SECONDS = 0.2


def solve(snapshot: Snapshot, watch: Watch) -> Report:
    problem, messages = simulation_problem(snapshot)
    watch.reserve(WRITING_SECONDS)
    study = simulation.solve(problem, watch, snapshot.settings["simulate_years"])
    if len(study.trials) < study.trials_wanted:
        text = "It ended early: %(played)d of %(wanted)d years were played both ways."
        messages.insert(0, message(text, played=len(study.trials), wanted=study.trials_wanted))
    sides = {
        "on": [trial.with_feedback for trial in study.trials],
        "off": [trial.without for trial in study.trials],
    }
    return Report(
        planner="simulate",
        status=Status.FEASIBLE,
        objective=study.outcome.peak,
        figures=_figures(study.outcome),
        tables={
            "days": _days(study.year),
            "decisions": _decisions(study.year),
            "orders": _orders(study.year),
            "steps": _steps(study.year),
            "years": [
                {"seed": trial.seed, "feedback": side, **_figures(outcomes[place])}
                for place, trial in enumerate(study.trials)
                for side, outcomes in sides.items()
            ],
        },
        messages=messages,
        drawing={
            "high": _rounded(HIGH * usual_backlog(problem)),
            "bands": {side: _band(outcomes) for side, outcomes in sides.items() if outcomes},
        },
    )


def _rounded(values: Floats) -> list[float]:
    return [round(value, 4) for value in values.tolist()]


def _rows(key: str, keys: Iterable[int], **columns: Floats) -> list[Row]:
    lines = zip(keys, *map(_rounded, columns.values()), strict=True)
    return [dict(zip([key, *columns], line, strict=True)) for line in lines]


def _figures(outcome: Outcome) -> Row:
    lead = outcome.mean_lead_hours
    return {
        "peak_backlog": outcome.peak,
        "peak_day": outcome.peak_day,
        "closing_backlog": float(outcome.backlog[-1]),
        "high_days": outcome.high_days,
        "settles_on": outcome.settles_on,
        "orders": outcome.orders,
        "late_orders": outcome.late_orders,
        "on_time_pct": 100 * outcome.on_time_share,
        "rush_orders": outcome.rush_orders,
        "mean_lead_days": lead and lead / HOURS_A_DAY,
        "starved_hours": outcome.starved_hours,
        "labour_cost": outcome.labour_cost,
    }


def _band(outcomes: list[Outcome]) -> dict[str, list[float]]:
    low, middle, high = np.quantile([outcome.backlog for outcome in outcomes], [0, 0.5, 1], axis=0)
    return {"low": _rounded(low), "middle": _rounded(middle), "high": _rounded(high)}


def _days(year: Year) -> list[Row]:
    def hours(rates: Floats) -> Floats:
        return np.asarray(DT * rates.reshape(DAYS, -1).sum(axis=1))

    rushes = Counter(f.rush_from // HOURS_A_DAY for f in year.fates if f.rush_from is not None)
    rows = _rows(
        "day",
        range(1, DAYS + 1),
        arrived=hours(year.arrivals),
        begun=hours(year.rate),
        finished=hours(year.finished),
        delivered=hours(year.deliveries),
        backlog=at_day_ends(year.backlog),
        in_process=at_day_ends(year.in_process),
        material=at_day_ends(year.material),
        staff=hours(year.staff) / HOURS_A_DAY,
    )
    return [row | {"rush_orders": rushes[row["day"] - 1]} for row in rows]


def _steps(year: Year) -> list[Row]:
    return _rows(
        "step",
        range(STEPS),
        arrivals=year.arrivals,
        rate=year.rate,
        finished=year.finished,
        backlog=year.backlog[:-1],
        in_process=year.in_process[:-1],
        material=year.material[:-1],
    )


def _decisions(year: Year) -> list[Row]:
    return [
        {
            "day": decision.step // STEPS_A_DAY + 1,
            "forecast": decision.forecast * HOURS_A_DAY,
            "backlog": float(year.backlog[decision.step]),
            "material": float(year.material[decision.step]),
            "people": decision.people,
            "overtime": decision.overtime * HOURS_A_DAY,
            "deliveries": decision.deliveries * HOURS_A_DAY,
        }
        for decision in year.decisions
    ]


def _orders(year: Year) -> list[Row]:
    return [
        {
            "order": fate.order.code,
            "hours": round(fate.order.hours, 4),
            "arrives": round(fate.order.arrives, 4),
            "due": round(fate.order.due, 4),
            "start": fate.started,
            "end": fate.finished,
            "rush": "no" if fate.rush_from is None else "yes",
            "state": "late" if fate.is_late else "open" if fate.finished is None else "on_time",
        }
        for fate in year.fates
    ]

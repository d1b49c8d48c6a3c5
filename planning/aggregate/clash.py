"""Why a period that must clear cannot, and what would mend it."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from planning.aggregate.check import check, hours_beyond, shortfalls
from planning.aggregate.model import Model
from planning.aggregate.problem import Plan, Problem
from planning.arrays import Floats
from planning.limits import Ended
from planning.ranked import UnfinishedError
from planning.result import Message, message

MOST_NAMED = 8


def without_routes(problem: Problem) -> list[Message]:
    """Each product that cannot be made is named once, at the first period that it fails."""
    nothing = np.zeros_like(problem.products.demand)
    short = shortfalls(problem, nothing) * ~problem.has_route[:, None]
    short[(short > 0).cumsum(axis=1) > 1] = 0
    text = (
        "%(period)s must clear, but is %(amount)s short of %(name)s, which has no route. "
        "Add one under Routings, lower its forecast, or let the period end with a backlog."
    )
    return _largest(problem, short, problem.products.codes, text)


def without_hours(problem: Problem, closest: Plan, ended: Ended) -> list[Message]:
    """`closest` clears the periods with the fewest hours beyond the limits."""
    beyond = hours_beyond(problem, check(problem, closest).load)
    text = (
        "The periods that must clear need %(hours)s hours more than the work centres can work "
        "or subcontract. These hours, added under Centre hours, would do:"
    )
    reasons = [message(text, hours=float(beyond.sum()))]
    text = "%(name)s: %(amount)s more hours in %(period)s."
    reasons += _largest(problem, beyond, problem.centres.codes, text)
    with suppress(UnfinishedError):
        short = _least_shortfalls(problem, ended)
        reasons.append(message("Or keep the hours, and accept this:"))
        text = "%(period)s ends %(amount)s short of %(name)s."
        reasons += _largest(problem, short, problem.products.codes, text)
    return reasons


def _least_shortfalls(problem: Problem, ended: Ended) -> Floats:
    clears = problem.periods.must_clear
    loose = replace(problem, periods=replace(problem.periods, must_clear=np.zeros_like(clears)))
    model = Model(loose)
    nothing = check(loose, np.zeros((len(problem.routes.codes), len(clears))))
    choice = model.starting_from(nothing).narrowed(model.vector((model.beyond, 1.0)), ended)
    units = model.unit * clears
    choice = choice.narrowed(model.vector((model.backlog, units), (model.kept, -units)), ended)
    return shortfalls(problem, check(loose, model.plan(choice)).made)


def _largest(problem: Problem, amounts: Floats, names: tuple[str, ...], text: str) -> list[Message]:
    places = sorted(np.argwhere(amounts), key=lambda place: -amounts[tuple(place)])
    reasons = [
        message(
            text, name=names[row], period=problem.periods.codes[at], amount=float(amounts[row, at])
        )
        for row, at in places[:MOST_NAMED]
    ]
    if more := len(places) - len(reasons):
        reasons.append(message("And %(count)s smaller ones.", count=more))
    return reasons

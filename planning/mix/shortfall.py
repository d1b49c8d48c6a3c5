"""Explains why the minimums do not fit: what is short, and the least cut that would do."""

import math
from dataclasses import replace

import numpy as np

from planning.arrays import Floats
from planning.maximiser import Maximiser
from planning.mix.model import MixModel
from planning.mix.problem import Department, Problem, Resource
from planning.ranging import TOLERANCE
from planning.result import Message, message

SHORT = {
    Department.WEAVING: "Looms “%(name)s” are short by %(amount)s picks, or %(machines)s looms.",
    Department.DYEING: (
        "Dye machines “%(name)s” are short by %(amount)s kilogram-hours, or %(machines)s machines."
    ),
}
MOST_CUTS_NAMED = 12


def explain(problem: Problem) -> list[Message]:
    products = tuple(replace(product, most=product.least) for product in problem.products)
    model = MixModel(replace(problem, products=products))
    reasons = [message("The least quantities to make need more capacity than there is.")]
    for resource, amount in shortages(model).items():
        machines = amount / resource.per_machine if resource.per_machine else resource.machines
        figures = {"amount": math.ceil(amount - 1e-6), "machines": _up(machines, 2)}
        reasons.append(message(SHORT[resource.department], name=resource.name, **figures))
    if math.isfinite(hours := hours_needed(model)):
        text = "They would fit if every machine worked %(hours)s hours in the period."
        reasons.append(message(text, hours=_up(hours, 1)))
    return reasons + _cut_messages(problem, least_cut(model))


def _up(value: float, places: int) -> float:
    return float(math.ceil(value * 10**places - 1e-6) / 10**places)


def _least_help(model: MixModel, columns: Floats, costs: Floats, totals: Floats) -> Floats | None:
    """How much of each extra column makes the programme feasible most cheaply."""
    programme, count = model.programme, columns.shape[1]
    lower = np.append(programme.lower, np.zeros(count))
    upper = np.append(programme.upper, np.full(count, np.inf))
    solver = Maximiser(np.hstack([programme.matrix, columns]), (totals, totals), (lower, upper))
    if math.isinf(solver.maximise(np.append(np.zeros(len(programme.gains)), -costs))):
        return None
    return solver.values()[-count:]


def shortages(model: MixModel) -> dict[Resource, float]:
    """The least capacity to add. Where either of two loom groups would do, it names one."""
    resources, programme = model.problem.resources, model.programme
    columns = -np.eye(len(programme.totals), len(resources))
    added = _least_help(model, columns, np.ones(len(resources)), programme.totals)
    assert added is not None, "enough of every resource makes anything"
    return {
        resource: float(added[row] * model.row_units[row])
        for row, resource in enumerate(resources)
        if added[row] > TOLERANCE / 100
    }


def hours_needed(model: MixModel) -> float:
    an_hour = model.direction({resource: resource.per_hour for resource in model.problem.resources})
    size = an_hour.max() or 1.0
    hours = _least_help(model, -an_hour[:, None] / size, np.ones(1), np.zeros(len(an_hour)))
    return math.inf if hours is None else float(hours[0] / size)


def least_cut(model: MixModel) -> dict[str, float]:
    """The fewest metres to take off the minimums, by fabric."""
    products, programme = model.problem.products, model.programme
    metres = model.column_units * (np.arange(len(programme.gains)) < len(products))
    relaxed = replace(programme, lower=np.zeros(len(metres)), gains=metres / metres.max())
    solver = relaxed.maximiser()
    solver.solve()
    kept = solver.values() * model.column_units
    cuts = {product.code: product.least - kept[n] for n, product in enumerate(products)}
    return {code: float(cut) for code, cut in cuts.items() if cut > 1e-6}


def _cut_messages(problem: Problem, cuts: dict[str, float]) -> list[Message]:
    text = "The least cut that makes them fit is %(metres)s m in all:"
    messages = [message(text, metres=_up(sum(cuts.values()), 2))]
    leasts = {product.code: product.least for product in problem.products}
    largest = sorted(cuts, key=lambda code: -cuts[code])
    for code in largest[:MOST_CUTS_NAMED]:
        text = "Lower the least of %(product)s from %(least)s m to %(metres)s m."
        left = max(0.0, -_up(cuts[code] - leasts[code], 2))
        messages.append(message(text, product=code, least=leasts[code], metres=left))
    if rest := largest[MOST_CUTS_NAMED:]:
        text = "Lower these too, by %(metres)s m together: %(products)s."
        metres = _up(sum(cuts[code] for code in rest), 2)
        messages.append(message(text, metres=metres, products=", ".join(rest)))
    return messages

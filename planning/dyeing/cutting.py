"""Cuts cloth of one fabric and shade into lots, as few and as full as the vessels allow."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from planning.dyeing.problem import Machine, Problem, Recipe, Step
from planning.worktime import DAY

MOST_LOOSE_LOTS = 200

Limits = list[tuple[float, float]]  # the loads that are allowed, as ranges of kilograms


@dataclass(frozen=True)
class Piece:
    """Some metres of an order, and when the looms deliver them."""

    order: str
    metres: float
    ready: float


def load_limits(problem: Problem, recipe: Recipe, kg_per_metre: float) -> Limits:
    """The loads that suit a recipe, and for which it finds a machine at every step."""
    allowed = {(recipe.min_metres * kg_per_metre, math.inf)} if recipe.steps else set()
    for step in recipe.steps:
        taken = {
            (machine.min_kg, min(machine.max_kg, _longest_lot(machine, step) * kg_per_metre))
            for machine in problem.machines
            if machine.kind == step.kind
        }
        overlaps = (
            (max(low, least), min(high, most)) for low, high in allowed for least, most in taken
        )
        allowed = {(low, high) for low, high in overlaps if low <= high and high > 0}
    return sorted(allowed)


def _longest_lot(machine: Machine, step: Step) -> float:
    """In metres: a continuous range must be through with a lot before its shift ends."""
    if step.metres_per_min is None or not machine.calendar.shifts:
        return math.inf
    shifts = replace(machine.calendar, downtime=()).stretches(21 * DAY)
    longest = max(end - start for start, end in shifts)
    return math.floor((longest - step.seconds) / 60 * step.metres_per_min) - 1


def vessel_for(limits: Limits, kg: float) -> float | None:
    """The most load of the smallest vessel that takes so much."""
    return min((high for low, high in limits if low - 1e-9 <= kg <= high + 1e-9), default=None)


def lot_lengths(limits: Limits, metres: float, kg_per_metre: float) -> list[float] | None:
    """As `lot_weights`, but in whole metres wherever that takes no more lots."""
    weights = lot_weights(limits, metres * kg_per_metre)
    if not weights:
        return None
    whole = _in_whole_metres(limits, kg_per_metre)
    could_do = any(longest * len(weights) >= metres for _shortest, longest in whole)
    if could_do and (lengths := lot_weights(whole, metres)) and len(lengths) <= len(weights):
        return lengths
    return [weight / kg_per_metre for weight in weights]


def _in_whole_metres(limits: Limits, kg_per_metre: float) -> Limits:
    whole: Limits = []
    for low, high in limits:
        shortest = math.ceil(low / kg_per_metre - 1e-10)
        longest = math.floor(high / kg_per_metre + 1e-10) if math.isfinite(high) else high
        if longest >= max(shortest, 1):
            whole.append((shortest, longest))
    return whole


def lot_weights(limits: Limits, kg: float) -> list[float] | None:
    """The fewest lots, each as heavy as the rest allow; None if no cut keeps the limits."""
    largest = max((high for _low, high in limits), default=0.0)
    if kg <= largest:
        return [kg] if vessel_for(limits, kg) else _exact_weights(limits, kg)
    # Mostly only the last few lots need be other than full.
    for loose in (6, 30, MOST_LOOSE_LOTS) if largest else ():
        full = max(0, math.ceil(kg / largest) - loose)
        if rest := _exact_weights(limits, kg - full * largest):
            return [*[largest] * full, *rest]
    return None


def _exact_weights(limits: Limits, kg: float) -> list[float] | None:
    totals = [[(0.0, 0.0)]]  # what no lot, one lot, two lots… can add up to
    while vessel_for(totals[-1], kg) is None:
        sums = [
            (least + low, most + high)
            for least, most in totals[-1]
            for low, high in limits
            if least + low <= kg
        ]
        if not sums or len(totals) > 3 * MOST_LOOSE_LOTS:
            return None
        totals.append(_merged(sums))
    weights = []
    for others in reversed(totals[:-1]):
        heaviest = max(
            min(high, kg - least)
            for least, most in others
            for low, high in limits
            if max(low, kg - most) <= min(high, kg - least) + 1e-9
        )
        weights.append(heaviest)
        kg -= heaviest
    return weights


def _merged(ranges: Limits) -> Limits:
    merged: Limits = []
    for low, high in sorted(ranges):
        if merged and low <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(high, merged[-1][1]))
        else:
            merged.append((low, high))
    return merged


def batches(pieces: Sequence[Piece], longest_wait: float) -> list[list[Piece]]:
    """Orders share lots if they are complete within so long of the first of them."""
    complete: dict[str, float] = {}
    for piece in pieces:
        complete[piece.order] = max(piece.ready, complete.get(piece.order, -math.inf))
    groups: list[list[str]] = []
    for order in sorted(complete, key=complete.__getitem__):
        if groups and complete[order] <= complete[groups[-1][0]] + longest_wait:
            groups[-1].append(order)
        else:
            groups.append([order])
    in_turn = sorted(pieces, key=lambda piece: (piece.ready, piece.order))
    return [[piece for piece in in_turn if piece.order in group] for group in groups]


def fill(pieces: Sequence[Piece], lengths: Sequence[float]) -> list[list[Piece]]:
    """Deals the pieces, in their order, into lots of these lengths."""
    lots: list[list[Piece]] = [[] for _ in lengths]
    number, room = 0, lengths[0]
    for piece in pieces:
        left = piece.metres
        while left > 1e-6:
            if room <= 1e-6 and number + 1 < len(lots):
                number, room = number + 1, lengths[number + 1]
            taken = left if number + 1 == len(lots) else min(left, room)
            lots[number].append(Piece(piece.order, taken, piece.ready))
            left, room = left - taken, room - taken
    return lots

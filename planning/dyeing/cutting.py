"""Cuts cloth of one fabric and shade into lots, as few and as full as the vessels allow."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from planning.dyeing.problem import Problem, Recipe

Limits = list[tuple[float, float]]  # the loads that are allowed, as ranges of kilograms


@dataclass(frozen=True)
class Piece:
    """Some metres of an order, and when the looms deliver them."""

    order: str
    metres: float
    ready: float


def load_limits(problem: Problem, recipes: Sequence[Recipe]) -> Limits:
    """The loads for which some recipe finds a machine at every step."""
    limits: Limits = []
    for recipe in recipes:
        allowed = {(0.0, math.inf)}
        for step in recipe.steps:
            allowed = {
                (max(low, machine.min_kg), min(high, machine.max_kg))
                for low, high in allowed
                for machine in problem.machines
                if machine.kind == step.kind and machine.min_kg <= high and machine.max_kg >= low
            }
        limits += allowed if recipe.steps else []
    return sorted(set(limits))


def vessel_for(limits: Limits, kg: float) -> float | None:
    """The most load of the smallest vessel that takes so much."""
    return min((high for low, high in limits if low - 1e-9 <= kg <= high + 1e-9), default=None)


def lot_weights(limits: Limits, kg: float) -> list[float] | None:
    """The fewest lots, each as heavy as the rest allow; None if no cut keeps the limits."""
    largest = max((high for _low, high in limits), default=0.0)
    if kg <= largest:
        return [kg] if vessel_for(limits, kg) else _exact_weights(limits, kg)
    # Only the last few lots can be other than full.
    full = max(0, math.ceil(kg / largest) - 6) if largest else 0
    rest = _exact_weights(limits, kg - full * largest)
    return None if rest is None else [*[largest] * full, *rest]


def _exact_weights(limits: Limits, kg: float) -> list[float] | None:
    totals = [[(0.0, 0.0)]]  # what no lot, one lot, two lots… can add up to
    while vessel_for(totals[-1], kg) is None:
        sums = [(a + low, b + high) for a, b in totals[-1] for low, high in limits if a + low <= kg]
        if not sums or len(totals) > 100:
            return None
        totals.append(_merged(sums))
    weights = []
    for others in reversed(totals[:-1]):
        heaviest = max(
            min(high, kg - a)
            for a, b in others
            for low, high in limits
            if max(low, kg - b) <= min(high, kg - a) + 1e-9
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

"""Finds the best mix."""

import math
from dataclasses import dataclass, replace

from planning.arrays import Floats
from planning.mix.check import CheckedMix, check
from planning.mix.model import MixModel
from planning.mix.problem import Problem
from planning.mix.screening import has_load, screen
from planning.mix.shortfall import explain
from planning.result import Message, NoPlanError, Status, unbroken


@dataclass(frozen=True)
class Solution:
    mix: CheckedMix
    messages: list[Message]
    model: MixModel
    best: Floats  # these two are in the model's own scale
    prices: Floats

    @property
    def problem(self) -> Problem:
        """With the fabrics that the messages name held in place."""
        return self.model.problem

    @property
    def status(self) -> Status:
        is_proved = math.isclose(self.mix.objective, self.mix.bound, rel_tol=1e-8, abs_tol=1e-3)
        return Status.OPTIMAL if is_proved else Status.FEASIBLE


def solve(problem: Problem) -> Solution:
    """Raises NoPlanError if the minimums do not fit."""
    problem, messages = screen(problem)
    model = MixModel(problem)
    solver = model.programme.maximiser()
    if solver.solve() == -math.inf:
        raise NoPlanError(*explain(problem))
    best, prices = solver.values(), solver.duals()
    mix = unbroken(check(problem, model.plan(best, prices)))
    return Solution(mix, messages, model, best, prices)


def ideal_plan(problem: Problem) -> CheckedMix:
    """With no market limits. A fabric that needs no machine keeps its own, or it would not end."""
    products = tuple(
        replace(product, least=0.0, most=math.inf if has_load(problem, product) else product.most)
        for product in problem.products
    )
    return solve(replace(problem, products=products)).mix

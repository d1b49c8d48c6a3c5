"""The `mix` planner's entry, and its report."""

import math

from planning.limits import Watch
from planning.mix import solve as mixing
from planning.mix.check import CheckedMix
from planning.mix.costing import MetreCost, full_costs, price_for_margin
from planning.mix.problem import Problem, Product, Resource
from planning.mix.sensitivity import CapacityWorth, ProductWorth, Sensitivity, sensitivity
from webapp.mix.problem import mix_problem
from webapp.plants.columns import Row
from webapp.runs.report import Report
from webapp.tables.snapshot import Snapshot


def solve(snapshot: Snapshot, watch: Watch) -> Report:
    """It takes no notice of the time limit: the exact answer comes in moments."""
    given, notes = mix_problem(snapshot)
    solution = mixing.solve(given)
    problem, mix = solution.problem, solution.mix
    ideal = mixing.ideal_plan(problem)
    worths = sensitivity(solution)
    costing = full_costs(problem, mix)
    target = float(snapshot.settings["target_margin_pct"]) / 100
    products = [
        _plan_row(problem, product, mix, ideal)
        | _cost_row(problem, product, costing.metres[product.code], target)
        | _worth_row(worths.products[product.code])
        for product in problem.products
    ]
    return Report(
        planner="mix",
        status=solution.status,
        objective=mix.objective,
        bound=_finite(max(mix.bound, mix.objective)),
        figures=_figures(problem, mix, ideal, worths) | {"unallocated_cost": costing.unallocated},
        tables={
            "products": products,
            "capacities": [_capacity_row(r, mix, worths.capacities[r]) for r in problem.resources],
            "curves": [
                {
                    "resource": r.name,
                    "department": r.department,
                    "machines": count,
                    "objective": value,
                }
                for r in problem.resources
                for count, value in worths.capacities[r].curve
            ],
        },
        messages=[*solution.messages, *notes],
    )


def _finite(value: float) -> float | None:
    """JSON has no infinity: a range with no end is null."""
    return float(value) + 0.0 if math.isfinite(value) else None


def _figures(problem: Problem, mix: CheckedMix, ideal: CheckedMix, worths: Sensitivity) -> Row:
    return {
        "revenue": mix.revenue,
        "unit_costs": mix.unit_costs,
        "gross_profit": mix.gross_profit,
        "selling_cost": mix.selling_cost,
        "contribution": mix.gross_profit - mix.selling_cost,
        "weaving_cost": problem.costs.weaving,
        "dyeing_cost": problem.costs.dyeing,
        "admin_cost": problem.costs.admin,
        "net_profit": mix.net_profit,
        "metres": sum(mix.plan.quantities.values()),
        "ideal_objective": ideal.objective,
        "ideal_net_profit": ideal.net_profit,
        "hour_worth": worths.an_hour.more.gain,
        "hour_worth_holds_for": _finite(worths.an_hour.more.reach),
        "selling_cost_pct": 100 * problem.selling_share,
    }


def _plan_row(problem: Problem, product: Product, mix: CheckedMix, ideal: CheckedMix) -> Row:
    quantity = round(mix.plan.quantities[product.code], 6)
    return {
        "product": product.code,
        "quantity": quantity,
        "min_quantity": product.least,
        "max_quantity": _finite(product.most),
        "held_by": _held_by(product, quantity),
        "price": product.price,
        "revenue": quantity * (product.price or 0),
        "contribution_per_m": problem.contribution(product),
        "contribution": quantity * problem.contribution(product),
        "ideal_quantity": round(ideal.plan.quantities[product.code], 6),
    }


def _held_by(product: Product, quantity: float) -> str:
    is_least, is_most = (abs(quantity - limit) < 1e-4 for limit in (product.least, product.most))
    if is_least and is_most:
        return "fixed"
    if is_least:
        return "least" if product.least else "unprofitable"
    return "most" if is_most else "capacity"


def _cost_row(problem: Problem, product: Product, cost: MetreCost, target: float) -> Row:
    return {
        "unit_cost": cost.unit_cost,
        "weaving_share": cost.weaving,
        "dyeing_share": cost.dyeing,
        "selling_share": cost.selling,
        "full_cost": cost.full,
        "margin_pct": None if cost.margin is None else 100 * cost.margin,
        "per_loom_hour": cost.loom_hours and problem.contribution(product) / cost.loom_hours,
        "target_price": price_for_margin(cost.before_selling, problem.selling_share, target),
    }


def _worth_row(worth: ProductWorth) -> Row:
    return {
        "market_worth": worth.most.more.gain,
        "market_worth_holds_for": _finite(worth.most.more.reach),
        "market_loss": -worth.most.less.gain + 0.0,
        "market_loss_holds_for": _finite(worth.most.less.reach),
        "minimum_cost": -worth.least.more.gain + 0.0,
        "minimum_cost_holds_for": _finite(worth.least.more.reach),
        "minimum_saving": worth.least.less.gain,
        "minimum_saving_holds_for": _finite(worth.least.less.reach),
        "lowest_price": worth.lowest_price,
        "highest_price": _finite(worth.highest_price),
    }


def _capacity_row(resource: Resource, mix: CheckedMix, worth: CapacityWorth) -> Row:
    more, less, machine = worth.unit.more, worth.unit.less, resource.per_machine
    is_full = mix.used[resource] >= resource.capacity * (1 - 1e-7)
    return {
        "resource": resource.name,
        "department": resource.department,
        "machines": resource.machines,
        "used": mix.used[resource],
        "available": resource.capacity,
        "use_pct": 100 * mix.used[resource] / resource.capacity if resource.capacity else None,
        "state": "bottleneck" if more.gain > 0 else "full" if is_full else "spare",
        "shadow_price": more.gain,
        "holds_for_more": _finite(more.reach),
        "unit_loss": -less.gain + 0.0,
        "holds_for_fewer": _finite(less.reach),
        "machine_worth": worth.one_more_machine,
        "holds_for_machines": _finite(more.reach / machine) if machine and more.gain else None,
        "hour_worth": more.gain * resource.per_hour / resource.machines,
    }

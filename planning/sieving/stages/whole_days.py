"""A start for split days with setups: the plan that does not split any.

Setups make it hard for a search in shares to move a whole run, so it can end behind this plan.
"""

from dataclasses import replace

from planning.limits import Watch
from planning.sieving.fitting import fitted, idle_plan
from planning.sieving.mill import Mill
from planning.sieving.problem import Mode, Plan, Problem, Process
from planning.sieving.search.improve import QUICK_STEPS, Effort, Search


def plan_whole_days(problem: Problem, watch: Watch) -> Plan:
    """Every day is taken to need a setup, so the plan yields at least what the search counted."""
    processes = tuple(map(_after_its_setup, problem.processes))
    mill = Mill(replace(problem, mode=Mode.WHOLE_DAYS, processes=processes))
    aim, allowed = mill.first_aim, mill.candidates
    effort = Effort(QUICK_STEPS * allowed.sum(), target=1e-7)
    plan = Search(mill).improve(aim, allowed, idle_plan(mill.problem), effort, watch)
    return fitted(problem, plan)


def _after_its_setup(process: Process) -> Process:
    left = 1 - process.setup_share
    yields = {product: left * per_day for product, per_day in process.yields.items()}
    return replace(process, yields=yields, day_cost=left * process.day_cost)

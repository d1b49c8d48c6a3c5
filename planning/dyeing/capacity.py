"""Daily capacity: the most loads within 24 hours of each machine. A budget, not a schedule."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ortools.sat.python import cp_model

from planning.dyeing.problem import Problem, Recipe
from planning.result import Message, NoPlanError, message
from planning.worktime import DAY

LeastLoads = Sequence[tuple[frozenset[str], int]]  # for some recipes together


@dataclass(frozen=True)
class KindUse:
    machines: int
    seconds: int
    one_more_adds: int  # loads a day, with one more machine


@dataclass(frozen=True)
class DailyCapacity:
    loads: dict[str, int]  # by recipe
    kinds: dict[str, KindUse]
    limiting: list[str]

    @property
    def total(self) -> int:
        return sum(self.loads.values())


def daily_capacity(problem: Problem, least: LeastLoads) -> DailyCapacity:
    """A recipe counts if it takes time, and there are machines for all its steps."""
    machines = Counter(machine.kind for machine in problem.machines)
    needs = {code: _needs(recipe) for code, recipe in problem.recipes.items()}
    needs = {
        code: need
        for code, need in needs.items()
        if need.total() and need.keys() <= machines.keys()
    }
    loads = _most_loads(needs, machines, least)
    if loads is None:
        raise NoPlanError(*_clash(needs, machines, least))
    kinds = {}
    for kind, count in machines.items():
        with_more = _most_loads(needs, machines + Counter([kind]), least) or {}
        seconds = sum(needs[code][kind] * loads[code] for code in needs)
        kinds[kind] = KindUse(count, seconds, sum(with_more.values()) - sum(loads.values()))
    limiting = [kind for kind, use in kinds.items() if use.one_more_adds]
    if not limiting:  # two kinds run out together
        limiting = [
            kind
            for kind, use in kinds.items()
            if any(need[kind] > use.machines * DAY - use.seconds for need in needs.values())
        ]
    return DailyCapacity(loads, kinds, limiting)


def _needs(recipe: Recipe) -> Counter[str]:
    """On a continuous range, a load is as long as the recipe's shortest lot."""
    needs: Counter[str] = Counter()
    for step in recipe.steps:
        needs[step.kind] += step.duration(recipe.min_metres)
    return needs


def _most_loads(
    needs: Mapping[str, Counter[str]], machines: Counter[str], least: LeastLoads
) -> dict[str, int] | None:
    """Among equally many loads, those that take the fewest hours."""
    model = cp_model.CpModel()
    budget = machines.total() * DAY
    loads = {code: model.new_int_var(0, budget // need.total(), "") for code, need in needs.items()}
    for kind, count in machines.items():
        model.add(sum(needs[code][kind] * loads[code] for code in needs) <= count * DAY)
    for recipes, count in least:
        model.add(sum(loads[code] for code in recipes if code in loads) >= count)
    model.maximize(sum((budget + 1 - needs[code].total()) * loads[code] for code in needs))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_deterministic_time = 2
    solver.parameters.catch_sigint_signal = False
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None
    return {code: solver.value(count) for code, count in loads.items()}


def _clash(
    needs: Mapping[str, Counter[str]], machines: Counter[str], least: LeastLoads
) -> list[Message]:
    """Names least loads that cannot all be met, of which none could be left out."""
    clashing = list(least)
    for row in least:
        others = [other for other in clashing if other is not row]
        if _most_loads(needs, machines, others) is None:
            clashing = others
    reasons = [message("These least loads do not fit into a day. Lower one of them:")]
    for row in clashing:
        others = [other for other in clashing if other is not row]
        fitting, failing = 0, row[1]
        while failing - fitting > 1:
            middle = (fitting + failing) // 2
            fits = _most_loads(needs, machines, [*others, (row[0], middle)]) is not None
            fitting, failing = (middle, failing) if fits else (fitting, middle)
        text = "%(recipes)s: from %(count)d to %(fitting)d."
        reasons.append(
            message(text, recipes=" | ".join(sorted(row[0])), count=row[1], fitting=fitting)
        )
    return reasons

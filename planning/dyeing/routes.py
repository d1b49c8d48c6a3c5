"""The ways in which each lot can be dyed, and the reason where there is none."""

from dataclasses import dataclass, replace

from planning.dyeing.problem import Lot, Machine, Problem, Recipe
from planning.result import Message, message
from planning.worktime import HORIZON, HOUR, NEVER


@dataclass(frozen=True)
class Visit:
    """A step as one lot takes it."""

    step: int
    kind: str
    duration: int
    machines: tuple[int, ...]  # by their place in the problem


@dataclass(frozen=True)
class Route:
    recipe: str
    visits: tuple[Visit, ...]

    @property
    def duration(self) -> int:
        return sum(visit.duration for visit in self.visits)

    def duration_on(self, kind: str) -> int:
        return sum(visit.duration for visit in self.visits if visit.kind == kind)


@dataclass(frozen=True)
class Job:
    lot: Lot
    routes: tuple[Route, ...]  # the quickest first


@dataclass(frozen=True)
class Work:
    jobs: tuple[Job, ...]
    unplanned: dict[str, Message]  # the reason, by lot


def allowed_recipes(problem: Problem, lot: Lot) -> list[Recipe]:
    """A recipe that the lot names is used even if it would not have been chosen."""
    if lot.recipe is not None:
        return [problem.recipes[lot.recipe]]
    return [recipe for recipe in problem.recipes.values() if recipe.steps and recipe.suits(lot)]


def find_routes(problem: Problem) -> Work:
    router, jobs, unplanned = _Router(problem), [], {}
    for lot in problem.lots:
        found = [router.route(lot, recipe) for recipe in allowed_recipes(problem, lot)]
        if routes := [route for route in found if isinstance(route, Route)]:
            jobs.append(Job(lot, tuple(sorted(routes, key=lambda route: route.duration))))
        else:
            text = "Lot %(lot)s is not planned: no recipe suits its fibre, length and shade."
            reasons = [reason for reason in found if isinstance(reason, Message)]
            unplanned[lot.code] = reasons[0] if reasons else message(text, lot=lot.code)
    return Work(tuple(jobs), unplanned)


class _Router:
    def __init__(self, problem: Problem) -> None:
        # Machines of one kind with the same load limits and hours are asked as one.
        self._alike: dict[str, dict[Machine, list[int]]] = {}
        for number, machine in enumerate(problem.machines):
            pattern = replace(machine, code="", last_depth=None)
            self._alike.setdefault(machine.kind, {}).setdefault(pattern, []).append(number)

    def route(self, lot: Lot, recipe: Recipe) -> Route | Message:
        names: dict[str, str | float] = {"lot": lot.code, "recipe": recipe.code}
        if not recipe.steps:
            return Message("Lot %(lot)s is not planned: recipe %(recipe)s has no steps.", names)
        if lot.release >= HORIZON:
            return Message("Lot %(lot)s is not planned: its release is too many years away.", names)
        visits, ready = [], lot.release
        for step in recipe.steps[lot.steps_done :]:
            duration = step.duration(lot.metres)
            names |= {"kind": step.kind, "kg": lot.kg or 0, "hours": duration / HOUR}
            if step.kind not in self._alike:
                text = "Lot %(lot)s is not planned: it needs a machine of kind “%(kind)s”."
                return Message(text, names)
            starts = [
                (machine.calendar.fit(max(machine.free_from, ready), duration), numbers)
                for machine, numbers in self._alike[step.kind].items()
                if machine.takes(lot.kg)
            ]
            if not starts:
                text = "Lot %(lot)s is not planned: no machine of kind “%(kind)s” takes %(kg)s kg."
                return Message(text, names)
            usable = sorted(n for start, numbers in starts if start < NEVER for n in numbers)
            if not usable:
                text = (
                    "Lot %(lot)s is not planned: a step of %(recipe)s takes %(hours)s hours, and "
                    "no machine of kind “%(kind)s” for it works so long without a pause once the "
                    "lot is there. Check their shifts, downtime and “free from”."
                )
                return Message(text, names)
            visits.append(Visit(step.number, step.kind, duration, tuple(usable)))
            ready = min(start for start, _numbers in starts) + duration
        return Route(recipe.code, tuple(visits))

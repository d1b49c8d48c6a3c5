"""Takes the steps that the dye house has done out of its problem."""

from collections import defaultdict
from dataclasses import replace

from planning.dyeing.problem import Lot, Machine, Problem, Recipe
from planning.dyeing.routes import allowed_recipes
from webapp.board.reports import Reported, reports_in
from webapp.plants.timeline import Timeline
from webapp.tables.snapshot import Snapshot

# A step that should be over, but is not reported so, is taken to end this soon.
ABOUT_TO_END = 60


def after_progress(problem: Problem, snapshot: Snapshot) -> Problem:
    reports, timeline = reports_in(snapshot, "dye_machines", "dye_lots"), snapshot.timeline()
    machines = {machine.code: machine for machine in problem.machines}
    of_lot: dict[str, list[Reported]] = defaultdict(list)
    depths = {shade["code"]: shade["depth"] for shade in snapshot.tables["shades"]}
    shades = {row["code"]: row["shade"] for row in snapshot.tables["dye_lots"]}
    for report in reports:
        if report.work in shades:
            of_lot[report.work].append(report)
            machine = machines[report.machine]
            machines[report.machine] = replace(machine, last_depth=depths.get(shades[report.work]))
    lots = []
    for lot in problem.lots:
        if left := _left_of(problem, lot, of_lot[lot.code], machines, timeline):
            lots.append(left)
            if left.running:
                machines[left.running[0]] = replace(machines[left.running[0]], free_from=0)
    return replace(problem, machines=tuple(machines.values()), lots=tuple(lots))


def _left_of(
    problem: Problem,
    lot: Lot,
    reports: list[Reported],
    machines: dict[str, Machine],
    timeline: Timeline,
) -> Lot | None:
    """None if it is through. Its recipe is the first that its reports' machines bear out."""
    named = [
        problem.recipes[name] for r in reports if (name := r.row["variant"]) in problem.recipes
    ]
    kinds = [machines[report.machine].kind for report in reports]
    recipes = [*named, *allowed_recipes(problem, lot)] if reports else []
    recipe = next((recipe for recipe in recipes if _steps_reached(recipe, kinds)), None)
    if recipe is None:
        return lot
    last, reached = reports[-1], _steps_reached(recipe, kinds)
    lot = replace(lot, recipe=recipe.code, release=0)
    if last.is_taken_off:
        return replace(lot, steps_done=reached - 1)
    if last.is_over:
        return None if reached == len(recipe.steps) else replace(lot, steps_done=reached)
    left = recipe.steps[reached - 1].duration(lot.metres) + min(
        0, timeline.seconds(last.row["started"])
    )
    end = machines[last.machine].calendar.after(0, max(ABOUT_TO_END, left))
    return replace(lot, steps_done=reached - 1, running=(last.machine, end))


def _steps_reached(recipe: Recipe, kinds: list[str]) -> int:
    """0 if the recipe has no such steps. One that nobody reported is done once a later one is."""
    ahead, reached = [step.kind for step in recipe.steps], 0
    for kind in kinds:
        if kind in ahead[reached:]:
            reached = ahead.index(kind, reached) + 1
        elif kind in ahead:  # it has gone back, and the steps from there are done again
            reached -= ahead[:reached][::-1].index(kind)
        else:
            return 0
    return reached

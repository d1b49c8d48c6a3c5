"""Rank the goals by moving them. Each move is saved at once."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from webapp.accounts.views import signed_in_user
from webapp.aggregate.goals import GOALS, in_words, ranking_of
from webapp.plants.access import locked_if_posted, plant_view
from webapp.plants.columns import Row
from webapp.plants.models import Plant
from webapp.tables.edits import Edit
from webapp.tables.saving import save
from webapp.tables.schema import all_tables
from webapp.tables.stored import Stored


def _changed(ranking: list[str], data: QueryDict) -> list[str]:
    """A move applies to the ranking as it is now, so it never undoes a colleague's."""
    if whole := [goal for goal in dict.fromkeys(data.getlist("goal")) if goal in GOALS]:
        for place, goal in enumerate(ranking):
            if goal not in whole:
                whole.insert(place, goal)
        return whole
    move, _colon, goal = data.get("move", "").partition(":")
    others = [other for other in ranking if other != goal]
    if move == "in" and goal in GOALS:
        return [*others, goal]
    if move == "out" and others:
        return others
    if move in ("up", "down") and goal in ranking:
        others.insert(max(0, ranking.index(goal) + (1 if move == "down" else -1)), goal)
        return others
    return ranking


def _edits(rows: dict[int, Row], ranking: list[str]) -> list[Edit]:
    table = all_tables()["goals"]
    wanted = {goal: {"priority": at, "goal": goal} for at, goal in enumerate(ranking, start=1)}
    edits = [Edit(table, row, wanted.pop(row["goal"], None), pk) for pk, row in rows.items()]
    return [*edits, *(Edit(table, None, row) for row in wanted.values())]


@plant_view()
def rank_goals(request: HttpRequest, plant: Plant) -> HttpResponse:
    with locked_if_posted(request, plant):
        rows = Stored(plant).rows(all_tables()["goals"])
        ranking = list(map(str, ranking_of(rows.values())))
        if request.method == "POST":
            ranking = _changed(ranking, request.POST)
            save(plant, _edits(rows, ranking), signed_in_user(request))
    context = {
        "ranked": [(goal, GOALS[goal]) for goal in ranking],
        "left_out": [(goal, wording) for goal, wording in GOALS.items() if goal not in ranking],
    }
    if request.method != "POST":
        return render(request, "aggregate/goals.html", context)
    saved = _("Saved: %s.") % in_words(ranking)
    if request.headers.get("HX-Target") == "ranking":
        return render(request, "aggregate/ranking.html", context | {"saved": saved})
    messages.success(request, saved)
    return redirect("rank_goals", plant.pk)

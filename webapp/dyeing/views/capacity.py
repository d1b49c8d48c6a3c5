from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from planning.result import NoPlanError
from planning.worktime import DAY, HOUR
from webapp.dyeing.problem import dyeing_problem, least_loads
from webapp.plants.access import plant_view
from webapp.plants.models import Plant
from webapp.runs.inputs import input_of
from webapp.runs.planners import all_planners
from webapp.runs.report import worded
from webapp.tables.stored import Stored


@plant_view()
def daily_capacity(request: HttpRequest, plant: Plant) -> HttpResponse:
    # OR-Tools is loaded into the web server only once someone asks.
    from planning.dyeing import capacity

    snapshot = input_of(all_planners()["dye"], Stored(plant))
    problem, least, formats = dyeing_problem(snapshot), least_loads(snapshot), snapshot.formats
    unknown = sorted(
        {code for recipes, _count in least for code in recipes} - problem.recipes.keys()
    )
    context: dict[str, object] = {
        "least": snapshot.tables["dye_least_loads"],
        "reasons": [_("There is no “%s” under Dye recipes.") % code for code in unknown],
    }
    try:
        day = capacity.daily_capacity(problem, least)
    except NoPlanError as error:
        context["clash"] = [worded(reason, formats) for reason in error.reasons]
        return render(request, "dyeing/capacity.html", context)
    context["day"] = day
    context["recipes"] = [[code, formats.number(count)] for code, count in day.loads.items()]
    context["kinds"] = [
        [
            kind,
            use.machines,
            formats.number(use.seconds / HOUR, 1),
            formats.number(100 * use.seconds / (use.machines * DAY), 0),
            use.one_more_adds,
        ]
        for kind, use in day.kinds.items()
    ]
    return render(request, "dyeing/capacity.html", context)

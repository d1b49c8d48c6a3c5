"""The load report in the form of a planner, so that it shares their tables and downloads.

It is never queued as a run: its page works it out afresh each time.
"""

from django.utils.translation import gettext_lazy as _

from webapp.load import charts, results, summary
from webapp.runs import picker
from webapp.runs.planners import Chart, Planner, ResultPage
from webapp.tables.schema import all_tables

CHART = Chart("weeks", _("Load against capacity"), charts.weeks, picker.TEMPLATE)
PAGE = ResultPage("load", _("Load"), summary.summarise, [results.WEEKS, results.WORK], [CHART])
LOAD = Planner(
    name="load",
    label=_("Load report"),
    help_text=_(
        "The hours that your orders need, in the week in which they are due off the machines. "
        "Setups and cleaning come on top."
    ),
    department="",
    objective_label=_("Hours of work"),
    inputs=tuple(all_tables()),
    options=(),
    solver="webapp.load.solver",
    searches=False,
    figures=results.FIGURES,
    pages=lambda _report: [PAGE],
)

from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from planning.limits import Limits
from webapp.plants.columns import Row
from webapp.runs.planners import Planner
from webapp.runs.report import ResultTable
from webapp.tables.forms import CellField
from webapp.tables.schema import all_settings
from webapp.tables.snapshot import Snapshot

TIME_LIMITS = [
    (3, _("3 seconds")),
    (10, _("10 seconds")),
    (30, _("30 seconds")),
    (120, _("2 minutes")),
    (600, _("10 minutes")),
]


class PlanForm(forms.Form):
    time_limit = forms.TypedChoiceField(
        label=_("Time to search"),
        help_text=_("Longer gives a somewhat better plan. You can stop at any moment."),
        choices=TIME_LIMITS,
        coerce=int,
        initial=10,
    )

    def __init__(self, planner: Planner, settings: Row, data: Any = None) -> None:
        super().__init__(data, initial=settings)
        self._planner = planner
        if not planner.searches:
            del self.fields["time_limit"]
        for name in planner.options:
            column = all_settings()[name]
            self.fields[name] = forms.ChoiceField(
                label=column.label, choices=column.choices, help_text=column.help_text
            )

    @property
    def limits(self) -> Limits:
        return Limits(seconds=self.cleaned_data.get("time_limit", TIME_LIMITS[-1][0]))

    @property
    def options(self) -> Row:
        return {name: self.cleaned_data[name] for name in self._planner.options}


class ParameterForm(forms.Form):
    """The figure, if any, that the reader of a result table may choose."""

    def __init__(self, table: ResultTable, snapshot: Snapshot, data: Any) -> None:
        super().__init__(data)
        if column := table.parameter:
            now = snapshot.settings[column.name]
            self.fields[column.name] = CellField(column, snapshot.formats, now)

    @property
    def chosen(self) -> Decimal | None:
        return next(iter(self.cleaned_data.values()), None) if self.is_valid() else None

"""Which waiting run comes next. Quick and long runs wait apart, and plants take turns."""

from datetime import UTC, datetime
from enum import StrEnum

from django.db.models import Max, Min, Q, QuerySet

from webapp.runs.models import Run, State
from webapp.runs.planners import all_planners

QUICK_SECONDS = 10
NEVER_SERVED = datetime.min.replace(tzinfo=UTC)


class Lane(StrEnum):
    QUICK = "quick"
    LONG = "long"

    @classmethod
    def of(cls, run: Run) -> "Lane":
        is_quick = run.time_limit <= QUICK_SECONDS or not run.planner.searches
        return cls.QUICK if is_quick else cls.LONG

    def runs(self) -> QuerySet[Run]:
        direct = [name for name, planner in all_planners().items() if not planner.searches]
        is_quick = Q(time_limit__lte=QUICK_SECONDS) | Q(planner_name__in=direct)
        return Run.objects.filter(is_quick if self == Lane.QUICK else ~is_quick)

    def next_run_id(self) -> int | None:
        """The oldest run of the plant that was served longest ago."""
        by_plant = self.runs().values_list("plant_id")
        oldest = dict(by_plant.filter(state=State.QUEUED).annotate(Min("pk")))
        tried = by_plant.filter(plant_id__in=oldest, attempts__gt=0).exclude(state=State.QUEUED)
        served = dict(tried.annotate(Max("heartbeat_at")))
        turns = [(served.get(plant, NEVER_SERVED), run_id) for plant, run_id in oldest.items()]
        return min(turns)[1] if turns else None

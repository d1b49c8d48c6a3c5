"""A run's draft: its edits, with undo and redo. Callers that write hold the plant's lock."""

from collections.abc import Sequence
from dataclasses import asdict
from functools import cached_property

from planning.board.bars import Bar
from planning.result import Message
from webapp.accounts.models import User
from webapp.board.models import Draft, DraftStep
from webapp.board.plans import Plan, thawed
from webapp.board.renaming import renamed, renames_since

STEPS_KEPT = 100


class OpenDraft:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.row = Draft.objects.filter(run=plan.run).select_related("user").first() or Draft(
            run_id=plan.run.pk
        )

    @property
    def is_edited(self) -> bool:
        return self.row.position > 0

    @cached_property
    def bars(self) -> list[Bar]:
        if not self.is_edited:
            return self.plan.bars
        run, bars = self.plan.run, thawed(self.row.steps.get(number=self.row.position).bars)
        if renames := renames_since(run):
            return renamed(run, run.snapshot, bars, renames)[1]
        return bars

    def steps(self) -> list[DraftStep]:
        """The newest first, without their bars."""
        if self.row.pk is None:
            return []
        return list(self.row.steps.defer("bars").select_related("user").order_by("-number"))

    def add(self, bars: Sequence[Bar], label: Message, user: User) -> None:
        self._stand_at(self.row.position + 1, user)
        steps, number = self.row.steps, self.row.position
        steps.exclude(number__range=(number - STEPS_KEPT + 1, number - 1)).delete()
        steps.create(number=number, user=user, label=asdict(label), bars=list(bars))
        self.bars = list(bars)

    def go_to(self, position: int, user: User) -> bool:
        """0 is the solver's own plan. False if there is no such step."""
        if position != 0 and position not in {step.number for step in self.steps()}:
            return False
        self._stand_at(position, user)
        vars(self).pop("bars", None)
        return True

    def _stand_at(self, position: int, user: User) -> None:
        self.row.position, self.row.user = position, user
        self.row.version += 1
        self.row.save()

"""What a scheduler can do on the page Step by step, as edits to the table of choices."""

from dataclasses import replace

from django.http import QueryDict
from django.utils.translation import gettext as _

from planning.knitting.problem import Change, Problem, Step
from webapp.knitting.problem import accepted_steps, change_of
from webapp.plants.columns import Row
from webapp.tables.edits import Edit
from webapp.tables.schema import all_tables
from webapp.tables.stored import Stored


class ChoiceError(Exception):
    """The list that the scheduler chose from is no longer true."""


def edits_for(data: QueryDict, problem: Problem, stored: Stored) -> list[Edit]:
    table = all_tables()["knitting_choices"]
    rows = {change_of(row): (row_id, row) for row_id, row in stored.rows(table).items()}
    named = tuple(map(Change, data.getlist("machine"), data.getlist("cylinder")))

    def put(change: Change, choice: str, step: int | None = None) -> Edit:
        row_id, before = rows.get(change, (None, None))
        return Edit(table, before, {**change._asdict(), "choice": choice, "step": step}, row_id)

    def dropped(changes: Step) -> list[Edit]:
        return [Edit(table, rows[c][1], None, rows[c][0]) for c in changes if c in rows]

    action = data.get("action")
    if action == "restart":
        return dropped(tuple(rows))
    if action == "take_back":
        return dropped(named)
    known = {Change(rate.machine, rate.cylinder) for rate in problem.rates}
    if not named or not known.issuperset(named):
        raise ChoiceError(_("That change has no rate any more. Here is the list as it is now."))
    if action == "ban":
        return [put(named[-1], "ban")]
    _check_possible(named, problem)
    choices: list[Row] = [row for _id, row in rows.values()]
    # Numbering them all anew puts this one last, also after imported ones that have no number.
    steps = [*accepted_steps(choices), tuple(c for c in named if not _is_accepted(c, problem))]
    return [put(c, "accept", number) for number, step in enumerate(steps, 1) for c in step]


def _is_accepted(change: Change, problem: Problem) -> bool:
    return any(change in step for step in problem.accepted)


def _check_possible(step: Step, problem: Problem) -> None:
    from planning.knitting.study import replay

    if step in replay(replace(problem, accepted=(*problem.accepted, step)))[1]:
        raise ChoiceError(_("That change can no longer be made. Here is the list as it is now."))

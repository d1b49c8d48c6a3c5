"""What differs between two of a department's plans, as rows and in a sentence."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from django.utils.translation import gettext_lazy as _

from planning.board.bars import Bar, Pin
from planning.board.moves import Move, Moved, moves_between
from webapp.board.plans import Plan
from webapp.plants.columns import Row, Text
from webapp.runs.columns import choice, moment, number, text
from webapp.runs.report import ResultTable

KINDS: dict[str, Text] = {
    Moved.MACHINE: _("Other machine"),
    Moved.SEQUENCE: _("Other place in the queue"),
    Moved.QUANTITY: _("Other quantity"),
    Moved.ADDED: _("Added"),
    Moved.DROPPED: _("Dropped"),
    Moved.TIME: _("Shifted in time"),
}
MOVES = ResultTable(
    "moves",
    _("What changed"),
    (
        text("job", ""),
        choice("kind", _("Change"), KINDS, tones=(("machine", "warning"), ("sequence", "warning"))),
        text("old_machine", _("Was on")),
        text("new_machine", _("Now on")),
        moment("old_start", _("Was to start")),
        moment("new_start", _("Now starts")),
        number("shift", _("Later by"), _("hours"), 1),
        number("old_quantity", _("Quantity was"), places=1),
        number("new_quantity", _("Quantity now"), places=1),
    ),
    _("Work that the floor has started or finished is left out."),
)


def moves_table(plan: Plan) -> ResultTable:
    job = replace(MOVES.columns[0], label=plan.adapter.job_label)
    return replace(MOVES, columns=(job, *MOVES.columns[1:]))


def moves_from(older: Plan, newer: Plan) -> list[Move]:
    """On the newer plan's clock."""
    waiting = [bar for bar in newer.bars if bar.pin != Pin.STARTED]
    return moves_between(older.still_to_start(newer.snapshot), waiting)


def move_rows(moves: list[Move], plan: Plan) -> list[Row]:
    def side(name: str, bar: Bar | None, shows_quantity: bool) -> Row:
        return {
            f"{name}_machine": bar and bar.machine,
            f"{name}_start": bar and plan.timeline.moment(bar.start),
            f"{name}_quantity": bar.quantity if bar and shows_quantity else None,
        }

    rows = []
    for move in moves:
        old, new = move.old, move.new
        differs = not (old and new) or abs(old.quantity - new.quantity) > 0.05
        shift = (new.start - old.start) / 3600 if old and new else None
        row = {"job": move.job, "kind": move.kind.value, "shift": shift}
        rows.append(row | side("old", old, differs) | side("new", new, differs))
    return rows


def counted(moves: list[Move]) -> dict[str, int]:
    return dict(Counter(move.kind.value for move in moves))


def in_words(counts: Mapping[str, int] | None) -> str:
    if counts is None:
        return str(_("The first published plan."))
    parts = [f"{label}: {counts[kind]}" for kind, label in KINDS.items() if kind in counts]
    return ". ".join(parts) + "." if parts else str(_("Nothing moves."))

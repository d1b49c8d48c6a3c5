"""Rank the goals by answering questions about pairs. The address holds the answers so far."""

from dataclasses import dataclass

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from webapp.aggregate.goals import GOALS
from webapp.plants.access import plant_view
from webapp.plants.models import Plant

FIRST, SECOND = "a", "b"
MOST_QUESTIONS = sum(count.bit_length() for count in range(len(GOALS)))


@dataclass(frozen=True)
class Interview:
    ranking: list[str]  # of the goals placed so far
    question: tuple[str, str] | None


def interview(answers: str) -> Interview:
    """Each goal is placed by halving, so no answer can contradict another."""
    ranking: list[str] = []
    unused = iter(answers)
    for goal in GOALS:
        low, high = 0, len(ranking)
        while low < high:
            middle = (low + high) // 2
            answer = next(unused, None)
            if answer is None:
                return Interview(ranking, (ranking[middle], goal))
            low, high = (middle + 1, high) if answer == FIRST else (low, middle)
        ranking.insert(low, goal)
    return Interview(ranking, None)


@plant_view()
def goal_pairs(request: HttpRequest, plant: Plant) -> HttpResponse:
    given = request.GET.get("answers", "")[:MOST_QUESTIONS]
    answers = "".join(letter for letter in given if letter in (FIRST, SECOND))
    state = interview(answers)
    context = {
        "answers": answers,
        "number": len(answers) + 1,
        "most": MOST_QUESTIONS,
        "choices": [
            (answers + letter, GOALS[goal])
            for letter, goal in zip((FIRST, SECOND), state.question or (), strict=False)
        ],
        "ranked": [(goal, GOALS[goal]) for goal in state.ranking],
        "section_url": plant.url("rank_goals"),
    }
    return render(request, "aggregate/pairs.html", context)

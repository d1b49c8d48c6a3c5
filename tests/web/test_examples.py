"""What the first page says of the published examples is what Millplan reaches."""

import threading

import pytest

from planning.limits import Limits
from tests.web.plants import text_of
from webapp.plants.models import Plant
from webapp.runs.inputs import input_of
from webapp.runs.planners import all_planners
from webapp.runs.solving import solve
from webapp.runs.sources import reached
from webapp.tables.departments import SYNTHETIC, all_examples
from webapp.tables.importing import preview_import
from webapp.tables.reading.files import files_at
from webapp.tables.stored import Stored

PUBLISHED = [name for name, (_, example) in all_examples().items() if example.credit != SYNTHETIC]


@pytest.mark.usefixtures("compiled")
@pytest.mark.parametrize("name", PUBLISHED)
def test_an_example_reaches_the_figure_that_is_shown(name):
    department, example = all_examples()[name]
    [planner] = [own for own in all_planners().values() if own.department == department.name]
    result, stop = example.result, threading.Event()
    files = preview_import(files_at(example.folder), Stored(None), overrides=result.options)

    def stop_once_there(progress):
        if round(progress.objective) == result.ours:
            stop.set()

    report = solve(planner, input_of(planner, files), Limits(120), stop_once_there, stop)
    assert round(reached(result, report)) == result.ours


def test_a_plan_stands_beside_its_source_until_the_data_changes(empty):
    assert "The source 177,394 Millplan 126,437" in text_of(empty.client.get("/"))
    empty.client.post("/examples/six-jobs/")
    empty.plant = Plant.objects.latest("pk")
    first = empty.solve("sequence", sequence_if_late="due_date")
    empty.edit("jobs", "1", hours="1")
    second = empty.solve("sequence", sequence_if_late="due_date")
    assert "source reports 10, and this plan has 10" in text_of(empty.get("run", first.number))
    assert "source reports" not in text_of(empty.get("run", second.number))

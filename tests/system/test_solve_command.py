import json
from collections import Counter
from datetime import datetime

import openpyxl
import pytest

from tests import samples
from tests.system.processes import millplan


def solve(tmp_path, *options, **tables):
    return millplan(tmp_path, "solve", "weave", samples.folder(tmp_path / "in", **tables), *options)


def test_json_is_one_object_in_the_documented_form(tmp_path):
    done = solve(tmp_path, "--json", "--set", "time_zone=Asia/Tokyo")
    result = json.loads(done.stdout)
    assert done.returncode == 0
    assert list(result) == [
        *("planner", "status", "objective", "bound", "seconds", "figures", "tables", "messages")
    ]
    assert (result["status"], result["objective"], result["bound"]) == ("optimal", 6, 6)
    assert result["figures"]["due_date_cost"] == samples.TINY_DUE_DATE_COST
    first = {"order": "O2", "loom": "L1", "metres": 4, "start": "2027-03-01T02:00:00+09:00"}
    assert first.items() <= result["tables"]["runs"][0].items()
    late = {"order": "O1", "arrives": "2027-03-01T18:00:00+09:00", "late_days": 0.25, "cost": 6}
    assert late.items() <= result["tables"]["orders"][0].items()
    assert not (tmp_path / "data").exists(), "it leaves the data folder alone"


def test_a_summary_a_workbook_and_that_workbook_as_input(tmp_path):
    done = solve(tmp_path, "--out", "plan.xlsx", "--set", "style_change_hours=0")
    assert "This plan costs 2, which is 8 less" in done.stdout
    assert "Runs" in openpyxl.load_workbook(tmp_path / "plan.xlsx").sheetnames
    assert "This plan costs 2," in millplan(tmp_path, "solve", "weave", "plan.xlsx").stdout


def test_no_plan_is_status_1_with_the_reason(tmp_path):
    fits = "loom_group,fabric_group,panels,pooled_looms\nw,g,1,0\n"
    done = solve(tmp_path, "--json", "--set", "weave_mode=pooled", loom_fits=fits)
    result = json.loads(done.stdout)
    assert (done.returncode, result["status"], result["objective"]) == (1, "infeasible", None)
    assert "No loom is left" in result["messages"][0]


def test_bad_input_is_status_2_with_every_place(tmp_path):
    orders = "code,product,quantity,due\nO1,Z,-1,2027-03-01\n"
    done = solve(tmp_path, "--json", "--set", "tie_in_hour=1", orders=orders, looms=None)
    assert (done.returncode, done.stdout) == (2, "")
    for place in ("row 2, column product", "row 2, column quantity", "tie_in_hours", "table looms"):
        assert place in done.stderr


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (["spin", "."], "no planner “spin”"),
        (["weave", "nowhere"], "nowhere"),
        (["weave", "."], "No table was found"),
        (["weave", ".", "--time-limit", "nan"], "--time-limit"),
        (["weave", ".", "--out", "plan.doc"], "must end in"),
    ],
)
def test_bad_arguments(tmp_path, arguments, reason):
    done = millplan(tmp_path, "solve", *arguments)
    assert done.returncode == 2
    assert reason in done.stderr


def test_the_sperb_plan_holds_when_worked_out_again_from_the_json(tmp_path):
    done = millplan(tmp_path, "solve", "weave", samples.SPERB, "--iterations", 300_000, "--json")
    result = json.loads(done.stdout)
    metres, ends, free, cost = Counter(), {}, {}, 0
    for run in result["tables"]["runs"]:
        start, end = (datetime.fromisoformat(run[name]) for name in ("start", "end"))
        assert start > free.get(run["loom"], start.replace(year=1976))
        free[run["loom"]] = end
        metres[run["order"]] += run["metres"]
        ends[run["order"]] = max(end, ends.get(run["order"], end))
    for line in (samples.SPERB / "orders.csv").read_text().splitlines()[1:]:
        code, _product, quantity, value, due, cutoff, transit = line.split(",")
        assert metres[code] == pytest.approx(int(quantity))
        # A day of finishing, less the day until the end of the due date, leaves the transit.
        late, past_cutoff = (
            (ends[code] - datetime.fromisoformat(f"{day}T00:00Z")).total_seconds() / 86400
            + int(transit)
            for day in (due, cutoff)
        )
        cost += int(value) * (0.04 / 30 * max(0, late) + 0.1 * (past_cutoff > 0))
    assert result["objective"] == pytest.approx(cost)
    assert result["bound"] < cost < 200_000
    assert result["figures"]["due_date_cost"] == pytest.approx(328_000, rel=0.01)

"""The result page, its chart data and its downloads."""

import io
import zipfile
from datetime import datetime

import openpyxl
import pytest

from tests import samples
from tests.web.plants import Mill, text_of

pytestmark = pytest.mark.usefixtures("compiled")


def test_the_page_opens_with_the_answer_and_has_every_table(mill):
    mill.plan()
    page = text_of(mill.get("run", 1))
    assert "This plan costs 6, which is 44 less than planning by due date." in page
    assert "1 of 2 orders arrives late. No cheaper plan exists." in page
    assert "O1 A 10 1 1 Mar 2027, 12:00 1 Mar 2027, 18:00 0.25 6.00 Late" in page
    setups = text_of(mill.get("run", 1, table="setups"))
    assert "1 Mar 2027, 06:00 1 Mar 2027, 08:00 L1 Style change B A 2.00 O1" in setups
    assert "L1 w 2 14 14.0 4.0 0.0 78" in text_of(mill.get("run", 1, table="looms"))
    found = mill.get("run", 1, table="runs", q="o1").context["rows"]
    assert [row.cells[1][0] for row in found] == ["O1"]


def test_the_workbook_has_real_dates_and_an_input_that_imports_again(mill, sign_in):
    mill.plan()
    content = mill.get("download_plan", 1, "xlsx").content
    book = openpyxl.load_workbook(io.BytesIO(content))
    assert book.sheetnames[:5] == ["Summary", "Orders", "Runs", "Setup plan", "Loom use"]
    summary = dict(book["Summary"].values)
    assert (summary["Cost"], summary["Cost of the due-date plan"]) == (6, 50)
    times = [datetime.fromisoformat(f"2027-03-01 {hour:02}:00") for hour in (0, 2, 6)]
    assert list(book["Runs"].values)[1] == ("L1", "O2", "B", 4, *times)

    copy = Mill(sign_in("other"))
    copy.load([("plan.xlsx", content)])
    assert copy.snapshot() == mill.snapshot()


def test_an_eight_oclock_shift_reads_eight_in_pages_charts_and_files(empty):
    empty.load(
        samples.files(
            settings="setting,value\ntime_zone,America/Sao_Paulo\nstart,2027-03-01\n",
            shifts="calendar,weekday,start,end\nday,mon,08:00,24:00\n",
            looms="code,group,picks_per_min,calendar\nL1,w,100,day\n",
        )
    )
    run = empty.plan()
    assert run.report.tables["runs"][0]["start"] == "2027-03-01T08:00:00-03:00"
    assert "1 Mar 2027, 08:00 1 Mar 2027, 12:00" in text_of(empty.get("run", 1, table="runs"))
    chart = empty.get("run_chart", 1, "gantt").json()
    assert chart["rows"][0]["bars"][0][:2] == ["2027-03-01T08:00:00", "2027-03-01T12:00:00"]
    assert chart["pauses"] == [[["2027-03-01T00:00:00", "2027-03-01T08:00:00"]]]
    archive = zipfile.ZipFile(io.BytesIO(empty.get("download_plan", 1, "zip").content))
    assert "L1,O2,B,4,2027-03-01 08:00,2027-03-01 08:00" in archive.read("runs.csv").decode()


def test_an_order_that_fits_no_loom_is_named_beside_the_plan(mill):
    mill.edit("fabrics", "B", group="other")
    mill.post("new_row", "loom_fits", loom_group="wide", fabric_group="other", panels="1")
    mill.plan()
    page = text_of(mill.get("run", 1))
    assert "Order O2 is not planned: no loom fits fabric B" in page
    assert "1 order could not be planned" in page
    assert "the loom group “wide”, which no loom has" in page
    assert "Every planned order arrives on time" in page


def test_an_empty_plant_has_an_empty_plan(empty):
    for number, mode in enumerate(["looms", "pooled"], start=1):
        empty.plan(weave_mode=mode)
        assert "nothing to weave" in text_of(empty.get("run", number))
        assert empty.get("download_plan", number, "xlsx").status_code == 200


def test_the_rough_cut_shows_three_sequences_and_the_curve(sign_in):
    mill = Mill(sign_in("owner"))
    mill.load([(path.name, path.read_bytes()) for path in samples.SPERB.iterdir()])
    mill.edit("loom_fits", "wide", pooled_looms="25")
    mill.plan(weave_mode="pooled")
    assert "90 cm 25 × wide 11 81,735.03" in text_of(mill.get("run", 1, table="pools"))
    assert "150 cm 1 R16" in text_of(mill.get("run", 1))
    [curve] = mill.get("run_chart", 1, "splits").json()["figures"]
    assert curve["traces"][-1]["text"] == ["This plan: 25"]

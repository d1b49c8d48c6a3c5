"""The REST API, with tokens made on the pages."""

import pytest
from django.test import Client

from tests import samples
from tests.web import floor
from tests.web.plants import Mill, text_of
from webapp.api.models import Token
from webapp.api.urls import api
from webapp.plants.models import Role
from webapp.runs import queueing
from webapp.runs.executing import execute

NEW_ORDER = {"code": "007", "product": "A", "quantity": 1.125, "due": "2027-03-25"}


class Erp:
    def __init__(self, mill, client=None, **fields):
        fields = {"name": "ERP", "may_write": "on", **fields}
        self.secret = (client or mill.client).post(mill.url("api_tokens"), fields).context["secret"]
        self._client = Client(headers={"authorization": f"Bearer {self.secret}"})

    def get(self, path, **query):
        return self._client.get(f"/api/v1/{path}", query)

    def post(self, path, **body):
        return self._client.post(f"/api/v1/{path}", body, content_type="application/json")


@pytest.fixture
def erp(mill):
    return Erp(mill)


def operations():
    for path, methods in api.get_openapi_schema()["paths"].items():
        for method in methods:
            yield method, path.format(table="orders", number=1, planner="weave")


def test_every_operation_wants_a_token_and_a_session_is_none(mill):
    assert len(list(operations())) > 10
    for method, path in operations():
        assert getattr(mill.client, method)(path).status_code == 401, path
        wrong = {"authorization": "Bearer millplan_guess"}
        assert getattr(Client(), method)(path, headers=wrong).status_code == 401, path


def test_a_token_that_only_reads_or_whose_member_became_a_viewer_cannot_write(mill, sign_in):
    colleague = sign_in("colleague")
    membership = mill.plant.memberships.create(user=colleague.user, role=Role.SCHEDULER)
    callers = [Erp(mill, may_write=""), Erp(mill, colleague)]
    mill.post("change_member", membership.pk, role=Role.VIEWER)
    for caller in callers:
        assert caller.get("tables/orders").status_code == 200
        for method, path in operations():
            assert method == "get" or caller.post(path[len("/api/v1/") :]).status_code == 403, path
    mill.post("change_member", membership.pk, remove="")
    assert callers[1].get("tables/orders").status_code == 401


def test_a_token_is_stored_hashed_and_can_be_revoked_only_in_its_plant(mill, erp, sign_in):
    assert erp.secret not in str(Token.objects.values().get())
    assert erp.secret not in mill.get("api_tokens").text
    Mill(sign_in("other")).post("api_tokens", revoke=Token.objects.get().pk)
    assert erp.get("tables").status_code == 200
    mill.post("api_tokens", revoke=Token.objects.get().pk)
    assert erp.get("tables").status_code == 401


def test_a_token_sees_only_its_own_plant(mill, sign_in):
    mill.start()
    stranger = Erp(Mill(sign_in("other")))
    assert stranger.get("tables/orders").json() == {"count": 0, "rows": []}
    assert stranger.get("runs/1").status_code == stranger.post("runs/1/stop").status_code == 404


def test_rows_are_added_and_updated_whatever_the_plants_number_style(mill, erp):
    settings = {"locale": "pt_BR", "time_zone": "America/Sao_Paulo"}
    erp.post("tables/settings", rows=[{"setting": k, "value": v} for k, v in settings.items()])
    saved = erp.post("tables/orders", rows=[NEW_ORDER, NEW_ORDER | {"code": "O1"}]).json()
    assert (saved["added"], saved["changed"], saved["deleted"]) == (1, 1, 0)
    first, _second, new = erp.get("tables/orders").json()["rows"]
    assert (first["quantity"], first["late_cost_per_day"]) == (1.125, 24)
    assert (new["code"], new["due"]) == ("007", "2027-03-26T00:00:00-03:00")
    assert "API" in text_of(mill.get("history"))


def test_every_table_comes_back_as_it_was_read(mill, erp):
    shifts = "calendar,weekday,start,end\nday,mon,06:00,24:00\n"
    mill.load(samples.files({"shifts": shifts}))
    for table in erp.get("tables").json():
        if rows := erp.get(f"tables/{table['name']}").json()["rows"]:
            saved = erp.post(f"tables/{table['name']}", rows=rows, dry_run=True).json()
            assert (saved["changed"], saved["deleted"]) == (0, 0), table["name"]


@pytest.mark.parametrize(
    ("second", "column", "words"),
    [
        ({"product": "Z"}, "product", "no “Z” under Products"),
        ({"quantity": -1}, "quantity", "too small"),
        ({"due": "9999-01-01"}, "due", "not between the years"),
        ({"code": "a\x00b"}, "code", "cannot be shown"),
        ({"release": None}, None, "the same columns"),
    ],
)
def test_a_fault_is_named_and_nothing_is_saved(mill, erp, second, column, words):
    before = mill.snapshot()
    answer = erp.post("tables/orders", rows=[NEW_ORDER, NEW_ORDER | {"code": "8"} | second])
    [fault] = answer.json()["faults"]
    assert (answer.status_code, fault["row"], fault["column"]) == (422, 2, column)
    assert words in fault["text"]
    assert mill.snapshot() == before


def test_a_misspelt_column_is_refused_and_replacing_deletes(mill, erp):
    [fault] = erp.post("tables/orders", rows=[NEW_ORDER | {"relase": None}]).json()["faults"]
    assert "“release”" in fault["text"]
    assert (
        erp.post("tables/orders", rows=[NEW_ORDER], replace=True, dry_run=True).json()["deleted"]
        == 2
    )
    assert len(mill.rows("orders")) == 2
    erp.post("tables/orders", rows=[NEW_ORDER], replace=True)
    assert [row["code"] for row in mill.rows("orders")] == ["007"]


@pytest.mark.parametrize(
    ("rows", "faulty"),
    [
        ([dict.fromkeys(NEW_ORDER)], 1),
        ([NEW_ORDER, dict.fromkeys(NEW_ORDER, "")], 2),
        ([NEW_ORDER, dict.fromkeys(NEW_ORDER) | {"code": "TOTAL", "quantity": 5}], 2),
        ([NEW_ORDER, {name: name for name in NEW_ORDER}], 2),
        ([dict.fromkeys(NEW_ORDER) | {"quantity": "m"}, NEW_ORDER], 1),
    ],
    ids=["null", "blank", "totals", "header", "units"],
)
def test_a_row_that_a_file_would_leave_out_is_a_fault(mill, erp, rows, faulty):
    before = mill.snapshot()
    answer = erp.post("tables/orders", rows=rows, replace=True)
    assert answer.status_code == 422
    assert {fault["row"] for fault in answer.json()["faults"]} == {faulty}
    assert mill.snapshot() == before


def test_a_row_may_be_called_total(mill, erp):
    erp.post("tables/products", rows=[{"code": "C", "price": 1}, {"code": "TOTAL", "price": 2}])
    assert [row["code"] for row in mill.rows("products")] == ["A", "B", "C", "TOTAL"]


def test_a_misspelt_setting_is_a_fault(mill, erp):
    rows = [{"setting": "name", "value": "Other"}, {"setting": "curency", "value": "EUR"}]
    answer = erp.post("tables/settings", rows=rows)
    assert (answer.status_code, mill.snapshot().settings["name"]) == (422, "Tiny")
    [fault] = answer.json()["faults"]
    assert (fault["row"], "Did you mean “currency”?" in fault["text"]) == (2, True)


@pytest.mark.usefixtures("compiled")
def test_a_run_is_started_fetched_and_stopped(mill, erp):
    assert erp.post("runs", planner="weave", time_limit=3).json()["state"] == "queued"
    assert erp.get("runs/1/plan").status_code == 409
    execute(mill.plant.runs.get().pk)
    plan = erp.get("runs/1/plan").json()
    assert (plan["status"], plan["objective"]) == ("optimal", samples.TINY_COST)
    assert [row["order"] for row in plan["tables"]["runs"]] == ["O2", "O1"]
    erp.post("runs", planner="weave")
    assert erp.post("runs/2/stop").json()["state"] == "cancelled"
    assert erp.post("runs", planner="weave", options={"weave_mode": "x"}).status_code == 422
    assert "dye_machines" in erp.post("runs", planner="dye").json()["detail"]


def test_one_plant_cannot_fill_the_queue(mill, erp):
    answers = [erp.post("runs", planner="weave") for _ in range(queueing.MOST_WAITING + 1)]
    assert [answer.status_code for answer in answers[-2:]] == [201, 429]
    page = mill.post("planner", "weave", time_limit=3, weave_mode="looms")
    assert "10 plans waiting already" in text_of(page)


@pytest.mark.usefixtures("compiled", "far_from_today")
def test_progress_is_reported_on_the_published_plan(mill, erp):
    start = {"machine": "L1", "action": "start", "work": "O2", "at": "2027-03-01T03:00:00+01:00"}
    assert erp.post("progress", **start).status_code == 404
    floor.publish(mill, mill.plan())
    assert erp.get("published/weave").json()["run"] == 1
    assert erp.post("progress", **start).json() == {"detail": "O2 is started."}
    assert erp.post("progress", **start).status_code == 409
    assert erp.post("progress", machine="L1", action="update", work="O1", done=1).status_code == 409
    erp.post("progress", machine="L1", action="update", work="O2", done=1.125)
    [report] = mill.rows("progress")
    assert (report["started"].hour, float(report["done"])) == (2, 1.125)


@pytest.mark.usefixtures("compiled", "far_from_today")
def test_a_report_keeps_its_count_and_names_a_faulty_field(mill, erp):
    floor.publish(mill, mill.plan())
    refused = erp.post("progress", machine="L1", action="down")
    assert (refused.status_code, refused.json()["faults"][0]["column"]) == (422, "hours")
    erp.post("progress", machine="L1", action="start", work="O2", done=3)
    assert [row["done"] for row in mill.rows("progress")] == [3]


@pytest.mark.usefixtures("compiled", "far_from_today")
def test_a_date_is_promised_and_booked(mill, erp):
    asked = {"product": "A", "quantity": 10}
    assert erp.get("promise", **asked).status_code == 409
    mill.plan()
    [offer] = erp.get("promise", **asked).json()
    # After O1, of the same fabric, which ends at 18:00.
    assert (offer["arrives"], offer["due"]) == ("2027-03-02T04:00:00Z", "2027-03-03T00:00:00Z")
    booking = asked | {"kind": offer["kind"]}
    assert erp.post("promise", **booking, due="2027-03-02T00:00:00Z").status_code == 409
    assert erp.post("promise", **booking, due=offer["due"]).json()["code"] == "N0001"
    assert len(mill.rows("orders")) == 3
    assert erp.get("promise", product="Z", quantity=1).json()["faults"][0]["column"] == "product"

"""Every route of a plant, tried by those who must not pass."""

import pytest
from django.test import Client
from django.urls import get_resolver, reverse

from tests import samples
from tests.web.plants import Mill, text_of
from webapp.plants.models import Plant, Role

OPEN_TO_ALL = {"first_account", "sign_in", "forgot_password", "new_password", "join", "health"}
OWNERS_ONLY = {"members", "change_member", "delete_plant", "invite"}
CLOSED_TO_VIEWERS = {"new_row", "edit_row", "import_preview", "delete_plant", "cut_lots", "publish"}
CLOSED_TO_VIEWERS |= {"staffing_demand", "staff_for_plan", "record_days", "invite", "api_tokens"}
CLOSED_TO_VIEWERS |= {"undo_import"}
NEED_ANOTHER_PLANT = {
    "carry_cylinders",
    "staff_for_plan",
    "record_days",
}  # their departments' tests open them


def plant_routes():
    for name in get_resolver().reverse_dict:
        if isinstance(name, str):
            [(_pattern, parameters)] = get_resolver().reverse_dict[name][0]
            if "plant_id" in parameters:
                yield name, parameters


@pytest.fixture
def urls(mill, compiled):
    mill.plan()
    mill.post("publish", 1, replaces="")
    mill.preview(samples.files())
    values = {
        "plant_id": mill.plant.pk,
        "row_id": mill.row_id("orders", "O1"),
        "member_id": mill.plant.memberships.get().pk,
        "upload_id": mill.plant.uploads.get().pk,
        "change_set_id": mill.plant.change_sets.get(is_import=True).pk,
        "number": 1,
        "extension": "xlsx",
    }
    names = {"planner": "weave", "run_chart": "gantt", "run_page": "plan"}
    names |= dict.fromkeys(["grid", "export_grid"], "changeovers")
    names |= dict.fromkeys(["current_plan", "actual_chart", "printout", "tablet"], "weave")
    return {
        route: reverse(route, args=[values.get(p, names.get(route, "orders")) for p in parameters])
        for route, parameters in plant_routes()
    }


def test_no_route_lets_strangers_in_or_a_viewer_write(mill, urls, sign_in):
    outsider, viewer, scheduler = sign_in("outsider", is_superuser=True), sign_in("v"), sign_in("s")
    mill.plant.memberships.create(user=viewer.user, role=Role.VIEWER)
    mill.plant.memberships.create(user=scheduler.user, role=Role.SCHEDULER)
    before = mill.snapshot()
    assert len(urls) > 20
    for route, url in urls.items():
        assert Client().get(url).url.startswith("/sign-in/"), route
        assert Client().post(url).url.startswith("/sign-in/"), route
        assert outsider.get(url).status_code in (404, 405), route
        assert outsider.post(url).status_code == 404, route
        assert viewer.post(url).status_code == 403, route
        if route in OWNERS_ONLY:
            assert scheduler.post(url).status_code == 403, route
    assert mill.snapshot() == before


def test_few_routes_are_open_without_an_account_and_none_takes_a_forged_form(mill, urls):
    def routes(patterns):
        for pattern in patterns:
            if not hasattr(pattern, "url_patterns"):
                yield pattern
            elif pattern.namespace != "api":  # it has tokens in place of both
                yield from routes(pattern.url_patterns)

    every = list(routes(get_resolver().url_patterns))
    assert {r.name for r in every if not getattr(r.callback, "login_required", True)} == OPEN_TO_ALL
    assert not any(getattr(route.callback, "csrf_exempt", False) for route in every)
    forger = Client(enforce_csrf_checks=True)
    forger.force_login(mill.client.user)
    assert {forger.post(url).status_code for url in urls.values()} == {403}


def test_what_a_viewer_may_read(mill, urls, sign_in):
    viewer = sign_in("v")
    mill.plant.memberships.create(user=viewer.user, role=Role.VIEWER)
    urls["stock_orders"] = mill.url("stock_orders", mill.plan_mix().number)
    urls["why_late"] += "?order=O1"
    before = mill.snapshot()
    owners = {route: mill.client.get(url).status_code for route, url in urls.items()}
    viewers = {route: viewer.get(url).status_code for route, url in urls.items()}
    assert set(owners.values()) <= {200, 404, 405}
    assert {route for route in urls if owners[route] == 404} == NEED_ANOTHER_PLANT
    assert {route for route in urls if viewers[route] == 403} == CLOSED_TO_VIEWERS
    assert all(viewers[route] == owners[route] for route in urls.keys() - CLOSED_TO_VIEWERS)
    assert mill.snapshot() == before


def test_another_plants_rows_are_out_of_reach(mill, sign_in):
    other, before = Mill(sign_in("other")), mill.snapshot()
    row_id, fields = mill.open_row("orders", "O1")
    assert "O1" not in text_of(other.get("edit_row", "orders", row_id))
    assert "no “A” under Products" in text_of(other.post("edit_row", "orders", row_id, **fields))
    other.post("delete_rows", "orders", row=row_id)
    assert "O1" not in text_of(other.get("history", table="orders", row=row_id))
    assert other.post("change_member", mill.plant.memberships.get().pk).status_code == 404
    assert mill.snapshot() == before


def test_an_owner_adds_changes_and_removes_a_member(mill, sign_in):
    colleague = sign_in("colleague")
    mill.post("members", action="add", username="colleague", role="viewer")
    member = colleague.user.memberships.get()
    mill.post("change_member", member.pk, role="scheduler")
    assert colleague.get(mill.url("new_row", "orders")).status_code == 200
    mill.post("change_member", member.pk, remove="")
    assert colleague.get(mill.url("plant")).status_code == 404


def test_only_an_administrator_creates_accounts(mill, sign_in):
    fields = {"new-username": "new", "new-role": "viewer", "action": "create"}
    fields |= {"new-password1": "warp-and-weft", "new-password2": "warp-and-weft"}
    other = Mill(sign_in("other"))
    other.post("members", **fields)
    mill.post("members", **fields)
    assert (other.plant.memberships.count(), mill.plant.memberships.count()) == (1, 2)


@pytest.mark.parametrize("change", [{"role": "viewer"}, {"role": "owner", "remove": ""}])
def test_the_last_owner_stays(mill, change):
    page = mill.post("change_member", mill.plant.memberships.get().pk, **change)
    assert "A plant needs an owner" in text_of(page)
    assert mill.plant.memberships.get().role == Role.OWNER


def test_deleting_a_plant_takes_its_name(mill):
    mill.start()
    mill.post("delete_plant", name="wrong")
    assert Plant.objects.exists()
    mill.post("delete_plant", name="Tiny")
    assert not Plant.objects.exists()

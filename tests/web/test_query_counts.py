"""No page asks the database more because a plant has more rows, runs or members."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests import samples
from tests.web import floor
from tests.web.test_api import Erp
from webapp.plants.models import Role
from webapp.runs import queueing
from webapp.tables.schema import row_tables

PAGES = [("plant",), ("history",), ("members",), ("files",), ("api_tokens",), ("planner", "weave")]
PAGES += [("current_plan", "weave"), ("tablet", "weave"), ("new_row", "orders")]


def grow(mill, sign_in, numbers):
    orders = "".join(f"N{n},P{n},C{n},5,2027-04-01\n" for n in numbers)
    tables = {
        "products": "code\n" + "".join(f"P{n}\n" for n in numbers),
        "customers": "code\n" + "".join(f"C{n}\n" for n in numbers),
        "looms": "code,group,picks_per_min\n" + "".join(f"M{n},w,100\n" for n in numbers),
        "orders": f"code,product,customer,quantity,due\n{orders}",
    }
    mill.load(samples.files(tables))
    for number in numbers[::10]:
        mill.plant.memberships.create(user=sign_in(f"user{number}").user, role=Role.VIEWER)
        queueing.stop(mill.start())
        mill.edit("orders", "O1", quantity=str(20 + number))
        Erp(mill)


@pytest.mark.usefixtures("compiled", "far_from_today")
def test_query_counts_do_not_grow_with_rows(mill, sign_in):
    floor.publish(mill, mill.plan())
    erp = Erp(mill)
    addresses = [mill.url(*page) for page in [*PAGES, *(("rows", name) for name in row_tables())]]
    addresses += ["/", "/accounts/", "/api/v1/tables/orders", "/api/v1/runs"]

    def count(address):
        token = {"authorization": f"Bearer {erp.secret}"}
        mill.client.get(address, headers=token)
        with CaptureQueriesContext(connection) as queries:
            assert mill.client.get(address, headers=token).status_code == 200, address
        return len(queries)

    grow(mill, sign_in, range(20))
    before = {address: count(address) for address in addresses}
    grow(mill, sign_in, range(20, 120))
    assert [address for address in addresses if count(address) > before[address]] == []

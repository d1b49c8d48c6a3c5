"""From rows to a problem: the defaults that one table takes from another."""

from planning.worktime import DAY, HOUR
from tests import samples
from webapp.tables.importing import preview_import
from webapp.tables.schema import all_tables
from webapp.tables.stored import Stored
from webapp.weaving.problem import weaving_problem

SETTINGS = "setting,value\nstart,2027-03-01\ninterest_pct_per_month,3\ncutoff_loss_pct,10\n"


def problem(**tables):
    preview = preview_import(samples.files(settings=SETTINGS, **tables), Stored(None))
    assert preview.faults == []
    return weaving_problem(preview.snapshot(all_tables().values()))


def test_value_cost_and_transit_fall_back_on_product_and_customer():
    inherited, own = problem(
        customers="code,weight,transit_days\nC,2,3\n",
        orders=(
            "code,product,quantity,due,customer,value,late_cost_per_day,transit_days\n"
            "O1,A,100,2027-03-01,C,,,\n"
            "O2,A,100,2027-03-01,C,0,7,0\n"
        ),
    ).orders
    # 1,000 × 3% ÷ 30 a day, doubled for the customer; the cutoff loss is not weighted.
    assert (inherited.value, inherited.late_cost_per_day, inherited.cutoff_loss) == (1000, 2, 100)
    assert (inherited.transit, inherited.due) == (3 * DAY, DAY)
    assert (own.value, own.late_cost_per_day, own.transit) == (0, 14, 0)


def test_downtime_reaches_its_machine_its_calendar_or_the_whole_plant():
    plain, on_calendar = problem(
        shifts="calendar,weekday,start,end\nc,mon,00:00,24:00\n",
        looms="code,group,picks_per_min,calendar\nL1,w,100,\nL2,w,100,c\n",
        downtime=(
            "start,end,machine,calendar\n"
            "2027-03-01 00:00,2027-03-01 01:00,,\n"
            "2027-03-01 02:00,2027-03-01 04:00,L1,\n"
            "2027-03-01 05:00,2027-03-01 09:00,,c\n"
        ),
    ).looms
    assert (plain.calendar.worked(DAY), on_calendar.calendar.worked(DAY)) == (21 * HOUR, 19 * HOUR)

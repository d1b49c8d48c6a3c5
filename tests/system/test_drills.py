"""The services of docker-compose.yml, and what happens when each of them fails."""

import signal
from contextlib import suppress
from urllib.error import HTTPError

import psutil
import psycopg
import pytest
import redis
import yaml
from celery import Celery

from benchmark import stack as local
from benchmark.visitor import Visitor, prepare
from tests.samples import SPERB, wait_for

pytestmark = pytest.mark.slow
DUE_DATE_COST = 329_091  # of the first plan that the solver has


class Office:
    def __init__(self, stack):
        self.stack, self.visitor = stack, Visitor(stack.address)
        self.environment = stack.environment("web")

    def start(self, seconds):
        return self.visitor.api("runs", {"planner": "weave", "time_limit": seconds})["number"]

    def query(self, statement, *values):
        password = self.environment["PGPASSWORD"]
        with psycopg.connect(self.environment["DATABASE_URL"], password=password) as connection:
            return connection.execute(statement, values).fetchall()

    def kept_cost(self, number):
        rows = self.query(
            "SELECT content -> 'objective' FROM runs_runresult JOIN runs_run ON id = run_id "
            "WHERE number = %s",
            number,
        )
        return rows[0][0] if rows else DUE_DATE_COST + 1

    def searching(self):
        """A ten-minute run that has kept a better plan than its first, and that plan's cost."""
        number = self.start(600)
        wait_for(lambda: self.kept_cost(number) < DUE_DATE_COST - 1, 300)
        return number, self.kept_cost(number)

    def ended(self, number):
        def run_if_ended():
            run = self.visitor.api(f"runs/{number}")
            return run["state"] not in ("queued", "running") and run

        run = wait_for(run_if_ended, 300)
        assert self.query("SELECT attempts FROM runs_run WHERE number = %s", number) == [(1,)]
        return run

    def solvers(self):
        found = []
        for process in self.stack.descendants("worker"):
            with suppress(psutil.Error):
                found += [process] if "webapp.runs.child" in process.cmdline() else []
        return found


@pytest.fixture(scope="module")
def started():
    if not local.is_available():
        pytest.skip("PostgreSQL's and Redis's servers are not installed")
    with local.Stack(MILLPLAN_SILENCE_SECONDS="8") as stack:
        stack.start("db")
        stack.start("redis")
        stack.start("web")
        prepare(stack.environment("web"), SPERB)
        stack.start("worker")
        yield Office(stack)


@pytest.fixture
def office(started):
    yield started
    wait_for(lambda: not started.solvers())
    assert started.query("SELECT 1 FROM runs_run WHERE state IN ('queued', 'running')") == []
    assert "Loom plan" in started.visitor.get("plan/weave/")


def are_gone(processes):
    def is_gone(process):
        with suppress(psutil.NoSuchProcess):
            return process.status() == psutil.STATUS_ZOMBIE
        return True

    return all(map(is_gone, processes))


def test_the_file_publishes_only_the_web_port_and_has_no_secret():
    services = yaml.safe_load(local.COMPOSE_FILE.read_text())["services"]
    assert [name for name, service in services.items() if "ports" in service] == ["web"]
    assert all("healthcheck" in service for service in services.values())
    given = [pair for own in services.values() for pair in own.get("environment", {}).items()]
    assert {value[:21] for name, value in given if "PASSWORD" in name} == {"${POSTGRES_PASSWORD:?"}
    assert "\nUSER millplan\n" in local.COMPOSE_FILE.with_name("Dockerfile").read_text()


def test_a_quick_run_overtakes_a_long_one_and_a_killed_solver_leaves_its_best_plan(office):
    long, kept_cost = office.searching()
    [solver] = office.solvers()
    assert office.ended(office.start(1))["state"] == "finished"
    assert office.visitor.api(f"runs/{long}")["state"] == "running"
    solver.kill()
    run = office.ended(long)
    assert (run["state"], run["objective"] <= kept_cost) == ("finished", True)
    assert "stopped unexpectedly" in run["error"]
    assert "the best plan that was found until then" in office.visitor.get(f"runs/{long}/")


def test_a_killed_worker_leaves_no_process_and_its_best_plan(office):
    number, kept_cost = office.searching()
    family = office.stack.descendants("worker")
    office.stack.stop("worker")
    run = office.ended(number)
    office.stack.start("worker")
    assert (run["state"], run["objective"] <= kept_cost) == ("finished", True)
    assert office.visitor.api(f"runs/{number}/plan")["objective"] == run["objective"]
    assert len(family) == 2
    wait_for(lambda: are_gone(family))


def test_a_run_outlasts_the_web_server(office):
    number, _cost = office.searching()
    office.stack.stop("web")
    office.stack.start("web")
    assert office.visitor.api(f"runs/{number}/stop", {})["state"] == "running"
    assert office.ended(number)["error"] is None


def test_a_run_outlasts_a_crash_of_the_database(office):
    number, kept_cost = office.searching()
    office.stack.stop("db", signal.SIGQUIT)
    with pytest.raises(HTTPError, match="503") as refusal:
        office.visitor.get("plan/weave/")
    assert "The database does not answer" in refusal.value.read().decode()
    assert not office.stack.is_healthy("web")
    office.stack.start("db")
    office.visitor.api(f"runs/{number}/stop", {})
    run = office.ended(number)
    assert (run["state"], run["objective"] <= kept_cost) == ("finished", True)


def test_a_run_waits_while_redis_is_stopped(office):
    office.stack.stop("redis")
    number = office.start(1)
    assert "Waiting for a worker" in office.visitor.get(f"runs/{number}/")
    assert '"redis": false' in office.visitor.get("/health/")
    office.stack.start("redis")
    assert office.ended(number)["state"] == "finished"


def test_a_run_waits_while_redis_is_frozen(office):
    office.stack.processes["redis"].send_signal(signal.SIGSTOP)
    number = office.start(1)
    assert "Waiting for a worker" in office.visitor.get(f"runs/{number}/")
    office.stack.processes["redis"].send_signal(signal.SIGCONT)
    assert office.ended(number)["state"] == "finished"


def test_a_run_that_redis_forgot_is_sent_again(office):
    first, _cost = office.searching()
    waiting = [office.start(600), office.start(600)]
    with redis.Redis.from_url(office.environment["REDIS_URL"]) as client:
        assert client.llen("millplan.long") > 0
        client.flushall()
    for number in [first, *waiting]:
        wait_for(lambda: office.visitor.api(f"runs/{number}")["objective"])  # noqa: B023
        office.visitor.api(f"runs/{number}/stop", {})
        assert office.ended(number)["state"] == "finished"


def test_a_task_that_is_delivered_again_and_again_runs_once(office):
    number = office.start(1)
    with Celery(broker=office.environment["REDIS_URL"], set_as_current=False) as sender:
        for _again in range(3):
            sender.send_task("millplan.work", ["quick"], queue="millplan.quick")
    assert office.ended(number)["state"] == "finished"
    assert office.stack.log("worker").count(f"Run {number} of plant 1 (weave) starts") == 1


def test_a_solve_that_outgrows_its_memory_fails_with_the_reason(office):
    office.stack.stop("worker")
    office.stack.start("worker", MILLPLAN_SOLVE_MB="50")
    run = office.ended(office.start(600))
    office.stack.stop("worker")
    office.stack.start("worker")
    assert (run["state"], "more memory" in run["error"]) == ("failed", True)

from logging import LogRecord


def advise_on_hosts(record: LogRecord) -> bool:
    """Django would log a traceback, and name a setting that sites do not have."""
    problem = record.getMessage().partition(" You may need")[0]
    record.msg, record.args = "%s If it is yours, add it to MILLPLAN_HOSTS.", (problem,)
    record.exc_info = None
    return True

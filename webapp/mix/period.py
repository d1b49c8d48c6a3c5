"""The period of a mix."""

from datetime import datetime, timedelta

from webapp.tables.snapshot import Snapshot


def period_end(snapshot: Snapshot) -> datetime:
    start: datetime = snapshot.settings["start"].astimezone(snapshot.formats.zone)
    return start + timedelta(days=snapshot.settings["mix_days"])

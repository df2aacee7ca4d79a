"""Calendar dates as people and CCSDS write them."""

import re
from datetime import date, datetime, timedelta, timezone
from typing import Annotated, NamedTuple

from pydantic import BeforeValidator

from gnc_nodes.scenario.errors import shown

_DATE = re.compile(
    r"(\d{4})-(?:(\d{3})|(\d\d?)-(\d\d?))"
    r"(?:(?:T|\s+)(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d*)?))?)?"
    r"\s*(?:Z|UTC|([+-])(\d\d):?(\d\d)?)?",
    re.ASCII | re.IGNORECASE,
)


class ClockReading(NamedTuple):
    """A day and the seconds into it, which pass 86400 during a leap second."""

    day: date
    seconds: float


def read_date(text: str) -> ClockReading:
    """`2024-02-18T00:00:00Z` or `2024-049T00:00:00`. Raises ValueError with the reason."""
    if not (match := _DATE.fullmatch(text.strip())):
        raise ValueError(f"expected a date such as 2024-02-18T00:00:00, not {shown(text)}")
    year, ordinal, month, day, hour, minute = (int(part or 0) for part in match.groups()[:6])
    second = float((match[7] or "0").replace(",", "."))
    offset = timedelta(hours=int(match[9] or 0), minutes=int(match[10] or 0))
    try:
        start = datetime(year, 1, 1) + timedelta(ordinal - 1) if match[2] else None
        clock = (start or datetime(year, month, day)).replace(hour=hour, minute=minute)
        exists = clock.year == year
        clock += offset if match[8] == "-" else -offset
    except (ValueError, OverflowError):
        exists = False
    if not exists or second >= (61 if (clock.hour, clock.minute) == (23, 59) else 60):
        raise ValueError(f"there is no such date as {shown(text)}")
    if not 1900 <= year < 2200:
        raise ValueError(f"the year must be from 1900 to 2199, not {year}")
    return ClockReading(clock.date(), 3600 * clock.hour + 60 * clock.minute + second)


def to_utc(value: object) -> datetime:
    day, seconds = read_date(value.isoformat() if isinstance(value, date) else str(value))
    return datetime(day.year, day.month, day.day, tzinfo=timezone.utc) + timedelta(seconds=seconds)


Epoch = Annotated[datetime, BeforeValidator(to_utc, json_schema_input_type=str)]

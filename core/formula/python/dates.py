# The operations on dates. Their calendar reaches further than that of datetime.

_DAY = 86_400_000


def _dated(compute: Callable[..., Any]) -> Callable[..., Any]:
    """An operation whose result is a date, as milliseconds since 1970, or unknown."""
    return _within(8.64e15, compute)


def _days_in(year: int, month: int) -> int:
    return calendar.monthrange(2000 + year % 400, month)[1]


def _start_of_day(year: int, month: int, day: int) -> int | None:
    if not (1 <= month <= 12 and 1 <= day <= _days_in(year, month)):
        return None
    eras, rest = divmod(year - 1, 400)  # the calendar repeats after 146,097 days
    return (eras * 146_097 + datetime.date(rest + 1, month, day).toordinal() - 719_163) * _DAY


def _calendar_day(date: float) -> tuple[int, int, int]:
    eras, rest = divmod(int(date) // _DAY + 719_162, 146_097)
    day = datetime.date.fromordinal(rest + 1)
    return day.year + 400 * eras, day.month, day.day


_year = _numeric(lambda date: _calendar_day(date)[0])

_month = _numeric(lambda date: _calendar_day(date)[1])

_day = _numeric(lambda date: _calendar_day(date)[2])

_day_of_year = _numeric(
    lambda date: (date - _start_of_day(_calendar_day(date)[0], 1, 1)) // _DAY + 1
)

_hour = _numeric(lambda date: date // 3_600_000 % 24)

_minute = _numeric(lambda date: date // 60_000 % 60)

_second = _numeric(lambda date: date // 1000 % 60)

_weekday = _numeric(lambda date: (date // _DAY + 3) % 7 + 1)

_add_seconds = _dated(lambda date, count: date + _nearest(count * 1000))

_add_minutes = _dated(lambda date, count: date + _nearest(count * 60_000))

_add_hours = _dated(lambda date, count: date + _nearest(count * 3_600_000))

_add_days = _dated(lambda date, count: date + _nearest(count * _DAY))


@_dated
def _add_months(date: float, months: float) -> int | None:
    """A month after 31 January is the last day of February."""
    year, month, day = _calendar_day(date)
    year, before = divmod(12 * year + int(month - 1 + months), 12)
    start = _start_of_day(year, before + 1, min(day, _days_in(year, before + 1)))
    return None if start is None else start + int(date) % _DAY


_add_years = _dated(lambda date, years: _add_months(date, 12 * years))

_seconds_after = _numeric(lambda date, other: (date - other) / 1000)

_days_between = _numeric(lambda start, end: end // _DAY - start // _DAY)


@_numeric
def _years_between(start: float, end: float) -> int:
    first, last = (y * 10_000 + m * 100 + d for y, m, d in map(_calendar_day, (start, end)))
    return int((last - first) / 10_000)


@_dated
def _date(
    year: float, month: float, day: float, hour: float = 0, minute: float = 0, second: float = 0
) -> float | None:
    start = _start_of_day(int(year), int(month), int(day))
    if start is None or not (0 <= hour < 24 and 0 <= minute < 60 and 0 <= second < 60):
        return None
    return start + (hour * 3_600_000 + minute * 60_000 + second * 1000)


_at_time = _dated(operator.add)

_date_at = _dated(float)


@_strict
def _date_text(date: float) -> str:
    year, month, day = _calendar_day(date)
    text = (f"{year:04}" if 0 <= year <= 9999 else f"{year:+07}") + f"-{month:02}-{day:02}"
    if date % _DAY == 0:
        return text
    seconds, rest = divmod(int(date) % _DAY, 1000)
    text += f"T{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    return f"{text}.{rest:03}" if date % 1000 else text

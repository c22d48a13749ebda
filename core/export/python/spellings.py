# core/data/values: numbers, dates and words as people write them. The patterns and the lists of
# words are Reckon's own, which patterns.ts translates.


def _is_missing_word(text: str) -> bool:
    word = text.strip(_SPACES)
    return word.lower() in _MISSING_WORDS and word not in ("Na", "Nan")


def _folded(text: str) -> str:
    """Equal for spellings that differ only by case or spaces."""
    return re.sub(f"[{_SPACES}]", "", unicodedata.normalize("NFKC", text).lower())


def _numeral_of(text: str, mark: str = ".") -> str | None:
    """Plain digits with an exponent, from a number such as $1,200.50, (5) or 10%."""
    if len(text) > 400 or re.search("[A-Za-z]{4}|[@/:]", text):
        return None
    text = re.sub("[−–]", "-", text.strip(_SPACES))
    text = re.sub(r"(?<=[0-9][.,])--?(?=[^0-9]*\Z)", "0", text, count=1)  # the price 3,- is whole
    text = re.sub("[！-～]", lambda wide: unicodedata.normalize("NFKC", wide[0]), text)
    bracketed = _BRACKETED.search(text)
    match = _DRESSED.search(f"-{bracketed[1]}{bracketed[2]}" if bracketed else text)
    if not match:
        return None
    before, inside, body, exponent, percent, after = match.groups("")
    digits = (_WITH_POINT if mark == "." else _WITH_COMMA).search(body)
    sign = before + inside + after
    if not digits or len(sign) > 1:
        return None
    whole, fraction = re.sub("[^0-9]", "", digits[1]), digits[3] or ""
    power = int(exponent or 0) - (2 if percent else 0)
    return f"{sign}{whole}.{fraction}e{power}" if whole or fraction else None


def _is_dash(text: str) -> bool:
    bare = _ANY_CURRENCY.sub("", text, count=1).strip(_SPACES)
    return len(text) < 16 and bare in ("-", "−", "–", "—")


def _month_named(name: str) -> str:
    """1 to 12 for a month's name or its start, and otherwise 0."""
    start = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", name.lower()))
    fits = [at for at, names in enumerate(_MONTHS, 1) if f" {start}" in f" {names}"]
    return str(fits[0]) if len(fits) == 1 else "0"


def _split_day(text: str) -> tuple[list[str], int, str] | None:
    """Year, month and day, and where they end. If their order is open, the mark between them."""
    if match := _YEAR_FIRST.search(text) or _WITH_SIGNS.search(text):
        return [match[1], match[3], match[4]], match.end(), ""
    if match := _IN_ANY_ORDER.search(text):
        is_version = match[2] == "." and len(match[4]) == 2 and len(text) < 8  # 1.2.10
        return None if is_version else ([match[1], match[3], match[4]], match.end(), match[2])
    for pattern, places in (
        (_YEAR_AND_NAME, "123"),
        (_DAY_AND_NAME, "321"),
        (_NAME_AND_DAY, "312"),
    ):
        if match := pattern.search(text):
            year, month, day = (match[int(place)] for place in places)
            return [year, _month_named(month), day], match.end(), ""
    return None


def _read_time(text: str) -> tuple[int, str] | None:
    """Milliseconds since midnight, and any zone."""
    match = _TIME.search(text)
    if not match:
        return None
    hour, minute, second = (int(field) for field in match.groups("0")[:3])
    fraction, half, zone = match.groups("")[3:]
    if hour > (12 if half else 23) and (hour, minute, second) != (24, 0, 0):
        return None
    if minute > 59 or second > 60:
        return None
    hours = hour % 12 + (12 if half in "Pp" else 0) if half else hour
    return ((hours * 60 + minute) * 60 + second) * 1000 + int(fraction[:3].ljust(3, "0")), zone


def _offset_of(zone: str) -> float | None:
    """Milliseconds ahead of UTC, or None for a place, whose offset depends on the day."""
    if match := re.match(r"[A-Z]*([+-])(\d\d?):?(\d\d)?(?!\d)", zone):
        return int(f"{match[1]}1") * (int(match[2]) * 60 + int(match[3] or 0)) * 60_000
    hours = _ZONE_HOURS.get(zone.replace("[UTC]", "") or "Z")
    return None if hours is None else hours * 3_600_000


def _in_zone(wall: float, zone: str) -> float | None:
    """The instant at which the zone's clocks show a time; the first, if they show it twice."""
    if (offset := _offset_of(zone)) is not None:
        return wall - offset

    def offset_at(instant: float) -> float:
        there = (_EPOCH + datetime.timedelta(milliseconds=instant)).astimezone(
            zoneinfo.ZoneInfo(zone)
        )
        return int((there.utcoffset() or datetime.timedelta()).total_seconds() / 60) * 60_000

    try:
        return wall - offset_at(wall - offset_at(wall - _DAY))
    except (KeyError, OSError, OverflowError, ValueError):
        return None


_EPOCH = datetime.datetime(1970, 1, 1, tzinfo=datetime.timezone.utc)


def _full_year(digits: str, last_year: int) -> int:
    return int(digits) if len(digits) > 2 else last_year - (last_year - int(digits)) % 100


@_dated
def _parse_date(text: str, order: str = "", last_year: int = 2068) -> float | None:
    """A time with a zone becomes UTC. Without an order, 01/02/2024 is no date."""
    if not 6 <= len(text) <= 90:
        return None
    text = _YEAR_AFTER_TIME.sub(r"\1 \3\2", _WEEKDAY.sub("", text.strip(_SPACES)))
    written = _split_day(text)
    if not written:
        return None
    fields, end, mark = written
    clock = _read_time(text[end:]) if text[end:] else (0, "")
    if not clock:
        return None

    def read(order: str) -> float | None:
        year, month, day = (fields[order.index(part)] for part in "ymd")
        if len(year) < 2 or len(day) > 2:
            return None
        start = _start_of_day(_full_year(year, last_year), int(month), int(day))
        return None if start is None else _in_zone(start + clock[0], clock[1])

    if order or not mark:
        return read(order if mark else "ymd")
    day_first, month_first = read("dmy"), read("mdy")
    if day_first is None:
        return month_first
    return day_first if mark[0] == "." or month_first in (None, day_first) else None


def _parse_month(text: str, last_year: int) -> float | None:
    """The first day of a month such as Jan-24."""
    match = _NAME_AND_YEAR.search(text.strip(_SPACES)) if len(text) < 20 else None
    if not match:
        return None
    return _start_of_day(_full_year(match[2], last_year), int(_month_named(match[1])), 1)


def _parse_time(text: str) -> float | None:
    clock = _read_time(f" {text.strip(_SPACES)}") if len(text) <= 30 else None
    offset = _offset_of(clock[1]) if clock else None
    return None if clock is None or offset is None else clock[0] - offset


@_dated
def _date_of_number(value: float) -> float | None:
    """A spreadsheet's count of days, 20240131, or seconds or milliseconds since 1970."""
    if 10_000 <= value < 70_000:
        return _nearest((value - 25_569) * 86_400) * 1000
    if 1e7 <= value < 3e7 and value % 1 == 0:
        return _start_of_day(int(value) // 10_000, int(value) // 100 % 100, int(value) % 100)
    if 1e8 <= value < 4.1e9:
        return _nearest(value * 1000)
    return _nearest(value) if 1e11 <= value < 4.1e12 else None

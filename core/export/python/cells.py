# From a row's raw cells to values: core/data/rawValues.ts for models, and readAs for rulesets.


class ReckonError(ValueError):
    """A row that has no answer, or a table that cannot be read."""


def _plain(cell: Any) -> Any:
    """A cell of numpy or pandas as Python's own. Whatever stands for a gap is None."""
    if cell is None or type(cell) in (str, bool, int):
        return cell
    kind = type(cell).__name__
    if kind in ("NAType", "NaTType"):
        return None
    if type(cell).__module__ == "numpy" and cell.ndim == 0:
        cell = (cell.astype("datetime64[us]") if kind == "datetime64" else cell).item()
    if isinstance(cell, float):
        return float(cell) if math.isfinite(cell) else None
    if isinstance(cell, Decimal):
        return cell if cell.is_finite() else None
    return cell.isoformat() if isinstance(cell, datetime.time) else cell


def _cells_of(row: Any, names: Sequence[str]) -> list[Any]:
    """A row's cells in the order of the names."""
    if hasattr(row, "asDict"):  # Spark's
        row = row.asDict()
    elif hasattr(row, "_asdict"):
        row = row._asdict()
    if isinstance(row, (list, tuple)) and len(row) == len(names):
        return [_plain(cell) for cell in row]
    if not hasattr(row, "keys"):
        raise ReckonError("A row must be a dict with a value for each column.")
    keys = row.keys()
    return [_plain(row[name if name in keys else _spaced(name, keys)]) for name in names]


def _spaced(name: str, keys: Iterable[Any]) -> str:
    """LightGBM writes the spaces of a name as underscores."""
    found = [key for key in keys if isinstance(key, str) and key.replace(" ", "_") == name]
    if len(found) == 1:
        return found[0]
    raise ReckonError(f'The row lacks the column "{name}". Give None for a value that is missing.')


def _milliseconds(day: datetime.date) -> float:
    """A time without a zone is as the wall clock shows it, and one with a zone becomes UTC."""
    moment = (
        day
        if isinstance(day, datetime.datetime)
        else datetime.datetime(day.year, day.month, day.day)
    )
    if moment.tzinfo is None:
        moment = moment.replace(tzinfo=datetime.timezone.utc)
    return float((moment - _EPOCH) // datetime.timedelta(milliseconds=1))


def _text_of(cell: Any) -> Any:
    if isinstance(cell, bool):
        return "true" if cell else "false"
    if isinstance(cell, float):
        return _number_text(cell)
    if isinstance(cell, Decimal):
        return f"{cell:f}"
    if isinstance(cell, datetime.date):
        moment = _EPOCH + datetime.timedelta(milliseconds=_milliseconds(cell))
        return re.sub(r"(T00:00:00)?(\.000)?\+00:00", "", moment.isoformat("T", "milliseconds"))
    return str(cell)


def _misfit(name: str, wanted: str, cell: Any) -> ReckonError:
    return ReckonError(f'"{name}" needs {wanted}, but is {cell!r}.')


def _quantity_reader(
    name: str, wanted: str, convert: _Reader, missing: Sequence[str], sentinels: Sequence[float]
) -> _Reader:
    def read(cell: Any) -> Any:
        if cell is None or (missing and _text_of(cell).strip(_SPACES) in missing):
            return None
        if isinstance(cell, str) and _is_missing_word(cell):
            return None
        number = convert(cell)
        if number is None:
            raise _misfit(name, wanted, cell)
        return None if number in sentinels else number

    return read


def _to_number(cell: Any, mark: str = ".", accounting: bool = False) -> Any:
    """The column's own decimal mark comes first, and the other serves where only that fits."""
    if not isinstance(cell, str):
        return _decimal_number(cell) if isinstance(cell, (int, float, Decimal)) else None
    if len(cell) < 16 and cell.isascii() and cell.replace(".", "", mark == ".").isdigit():
        return float(cell)
    if (own := _to_double(cell, mark)) is not None:
        return own
    if accounting and _is_dash(cell):
        return 0.0
    truth = {"false": 0.0, "true": 1.0}.get(cell.strip(_SPACES).lower())
    return _to_double(cell, "," if mark == "." else ".") if truth is None else truth


def _number_reader(
    name: str,
    mark: str = ".",
    accounting: bool = False,
    missing: Sequence[str] = (),
    sentinels: Sequence[float] = (),
) -> _Reader:
    return _quantity_reader(
        name, "a number", lambda cell: _to_number(cell, mark, accounting), missing, sentinels
    )


def _date_reader(
    name: str,
    order: str = "",
    last_year: int = 2068,
    months: bool = False,
    midnight: bool = False,
    missing: Sequence[str] = (),
    sentinels: Sequence[float] = (),
) -> _Reader:
    def to_date(cell: Any) -> Any:
        if isinstance(cell, datetime.date):
            return _milliseconds(cell)
        if not isinstance(cell, str):
            number = None if isinstance(cell, bool) else _to_number(cell)
            return _date_of_number(number) or number
        if (date := _parse_date(cell, order, last_year)) is not None:
            return date
        return _parse_month(cell, last_year) if months else _date_of_number(_to_number(cell))

    def to_day(cell: Any) -> Any:
        date = to_date(cell)
        return date if date is not None and date % _DAY == 0 else None

    if midnight:
        return _quantity_reader(name, "a day without a time", to_day, missing, sentinels)
    return _quantity_reader(name, "a date", to_date, missing, sentinels)


def _time_reader(name: str, missing: Sequence[str] = ()) -> _Reader:
    return _quantity_reader(name, "a time of day", lambda cell: _parse_time(str(cell)), missing, ())


def _speller(spellings: Mapping[str, Any], loose: Mapping[str, Any]) -> _Reader:
    """Gives what a cell's spelling stands for: as it is, trimmed or folded. Otherwise its text."""

    def spell(cell: Any) -> Any:
        if cell is None:
            return None
        text = _text_of(cell)
        for each in (text, text.strip(_SPACES)):
            if each in spellings:
                return spellings[each]
        return (loose and loose.get(_folded(text))) or text

    return spell


def _text_reader(
    spellings: Mapping[str, Any] = {}, loose: Mapping[str, Any] = {}, keep_na: bool = False
) -> _Reader:
    spell = _speller(spellings, loose)

    def read(cell: Any) -> Any:
        text = spell(cell) or ""
        return None if (not text.strip(_SPACES) if keep_na else _is_missing_word(text)) else text

    return read


def _category_reader(
    categories: list[str], spellings: Mapping[str, Any] = {}, loose: Mapping[str, Any] | None = None
) -> _Reader:
    """Gives a category's position, or None if it is missing or was not seen in training.

    Unless loose is None, case and spaces do not matter, and it holds further folded spellings.
    """
    positions = {category: at for at, category in enumerate(categories)}
    own = {
        _folded(each): each for each in reversed(categories) if not _is_missing_word(_folded(each))
    }
    spell = _speller(
        {**{category: category for category in categories}, **spellings},
        {} if loose is None else {**own, **loose},
    )
    return lambda cell: positions.get(spell(cell))


def _derived(value: Any) -> Any:
    """A formula's result as a cell."""
    return float(value) if isinstance(value, bool) else None if value == "" else value


def _input_reader(wanted: str, convert: _Reader) -> Callable[[str, Any], Any]:
    def read(name: str, cell: Any) -> Any:
        if cell is None or (isinstance(cell, str) and _is_missing_word(cell)):
            return None
        if (value := convert(cell)) is None:
            raise _misfit(name, wanted, cell)
        return value

    return read


def _double_of(cell: Any) -> Any:
    if isinstance(cell, str):
        return _to_double(cell)
    is_number = isinstance(cell, (int, float, Decimal)) and not isinstance(cell, bool)
    return _decimal_number(cell) if is_number else None


def _integer_of(cell: Any) -> Any:
    number = _double_of(cell)
    return number if number is not None and number % 1 == 0 and abs(number) < 2**53 else None


def _decimal_of(cell: Any) -> Any:
    if isinstance(cell, str):
        return _parse_decimal(cell)
    if _double_of(cell) is None:
        return None
    return _decimal(cell) if isinstance(cell, float) else _add_decimals(Decimal(cell), 0)


def _date_of(cell: Any) -> Any:
    if isinstance(cell, datetime.date):
        return _milliseconds(cell)
    return _parse_date(cell) if isinstance(cell, str) else None


def _boolean_of(cell: Any) -> bool | None:
    word = _text_of(cell).strip(_SPACES).lower()
    if word in ("true", "yes", "y", "t", "on", "1"):
        return True
    return False if word in ("false", "no", "n", "f", "off", "0") else None


_double_input = _input_reader("a number", _double_of)

_integer_input = _input_reader("a whole number", _integer_of)

_decimal_input = _input_reader("a number", _decimal_of)

_date_input = _input_reader("a date such as 2024-03-01", _date_of)

_boolean_input = _input_reader("true or false", _boolean_of)


def _string_input(name: str, cell: Any) -> Any:
    if isinstance(cell, (list, tuple, dict, set, bytes)):
        raise _misfit(name, "text", cell)
    return None if cell is None else _text_of(cell)


def _check_among(name: str, value: Any, allowed: list[Any]) -> None:
    if value is not None and value not in allowed:
        raise _misfit(name, f"one of {allowed}", value)


def _check_between(name: str, value: Any, low: float, high: float) -> None:
    if value is not None and not low <= value <= high:
        raise _misfit(name, f"a number from {low} to {high}", value)


_as_int = _strict(int)

_as_float = _strict(float)


def _those(*items: tuple[Any, Any]) -> list[Any]:
    """The items whose condition holds."""
    return [item for holds, item in items if holds]

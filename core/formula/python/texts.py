# The operations on text.


def _halves(text: Any) -> Any:
    """Reckon counts and orders text in UTF-16, where an emoji is two characters."""
    if text is None or text.isascii():
        return text
    data = text.encode("utf-16-le", "surrogatepass")
    return "".join(map(chr, struct.unpack(f"<{len(data) // 2}H", data)))


def _joined(text: str) -> str:
    """Makes one character of each pair of UTF-16's halves."""
    if text.isascii():
        return text
    return text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "surrogatepass")


def _short(text: Any) -> Any:
    """In a model's formula, a longer text is unknown."""
    return text if text is not None and len(_halves(text)) <= 100_000 else None


_concat = _strict(lambda text, other: _joined(text + other))

_length = _numeric(lambda text: len(_halves(text)))

_is_empty = _strict(lambda text: text == "")

_is_blank = _strict(lambda text: text.strip(_SPACES) == "")

_to_upper_case = _strict(str.upper)

_to_lower_case = _strict(str.lower)

_trim = _strict(lambda text: text.strip(_SPACES))

_contains = _strict(lambda text, part: _halves(part) in _halves(text))

_starts_with = _strict(lambda text, part: _halves(text).startswith(_halves(part)))

_ends_with = _strict(lambda text, part: _halves(text).endswith(_halves(part)))

_equals_ignore_case = _strict(lambda text, other: text.lower() == other.lower())

_compare_to = _numeric(lambda text, other: -1 if _halves(text) < _halves(other) else text != other)


@_numeric
def _index_of(text: str, part: str, start: float = 0) -> Any:
    text = _halves(text)
    return text.find(_halves(part), int(min(max(start, 0), len(text))))


_last_index_of = _numeric(lambda text, part: _halves(text).rfind(_halves(part)))


@_strict
def _repeat(text: str, times: float) -> str | None:
    if times < 0 or len(text) * times >= 2**29:
        return None
    return text and _joined(text * int(times))


_char_at = _strict(lambda text, index: _substring(text, index, index + 1))


@_strict
def _substring(text: str, start: float, end: float | None = None) -> str | None:
    text = _halves(text)
    end = len(text) if end is None else end
    return _joined(text[int(start) : int(end)]) if 0 <= start <= end <= len(text) else None


_replace = _strict(lambda text, part, new: _joined(_halves(text).replace(_halves(part), new)))


def _pieces(text: str, separator: str) -> list[str]:
    if separator == "":
        return list(text)
    return [_joined(piece) for piece in _halves(text).split(_halves(separator))]


@_strict
def _piece(text: str, separator: str, index: float) -> str | None:
    pieces = _pieces(text, separator)
    return pieces[int(index)] if 0 <= index < len(pieces) else None


_last_piece = _strict(lambda text, separator: next(reversed(_pieces(text, separator)), None))

_piece_count = _numeric(lambda text, separator: len(_pieces(text, separator)))


@_numeric
def _to_double(text: str, mark: str = ".") -> float | None:
    numeral = _numeral_of(text, mark)
    return None if numeral is None else float(numeral)


@_strict
def _number_text(x: float) -> str:
    """The shortest digits, with an exponent only below 1e-6 and from 1e21."""
    digits = Decimal(repr(float(x) + 0.0).removesuffix(".0"))
    return f"{digits:f}" if x == 0 or 1e-6 <= abs(float(x)) < 1e21 else f"{digits:e}"


_flag_text = _strict(lambda flag: "true" if flag else "false")


@_strict
def _format(x: float, digits: float) -> Any:
    if not 0 <= digits <= 20:
        return None
    x = _round(x, digits)
    if abs(x) >= 1e21:
        return _number_text(x)
    return f"{_to_places(Decimal.from_float(x), digits, decimal.ROUND_HALF_UP):f}"

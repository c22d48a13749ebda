# The operations on Decimals. They name their contexts, so that the caller's has no effect.


def _context(digits: int) -> decimal.Context:
    limit = min(decimal.MAX_EMAX, 9 * 10**15)
    traps = [decimal.InvalidOperation, decimal.DivisionByZero, decimal.Overflow]
    return decimal.Context(digits, decimal.ROUND_HALF_EVEN, -limit, limit, clamp=0, traps=traps)


_EXACT = _context(decimal.MAX_PREC)

_QUOTIENT = _context(34)


def _exact(compute: Callable[..., Any]) -> Callable[..., Any]:
    """An operation whose result is a Decimal within the range of floats, or unknown."""

    def operation(*args: Any) -> Decimal | None:
        result = compute(*args)
        if not result:
            return None if result is None else Decimal(0)
        if not 0 < abs(float(result)) < math.inf:
            return None
        lean = _EXACT.normalize(result)
        return Decimal(f"{lean:f}") if len(lean.as_tuple().digits) <= 100_000 else None

    return _strict(operation)


_decimal = _exact(lambda x: Decimal(repr(float(x))))

_decimal_number = _numeric(float)

_decimal_integer = _within(2**53, lambda x: int(x) if x == int(x) else None)

_add_decimals = _exact(_EXACT.add)

_subtract_decimals = _exact(_EXACT.subtract)

_multiply_decimals = _exact(_EXACT.multiply)

_divide_decimals = _exact(_QUOTIENT.divide)

_remainder_decimals = _exact(_EXACT.remainder)

_pow_decimals = _exact(lambda x, y: _QUOTIENT.power(x, y) if y else Decimal(1))


def _to_places(x: Decimal, places: float, rounding: str) -> Decimal:
    if places > 100_000:
        return x
    return x.quantize(Decimal(f"1e{-max(int(places), -400)}"), rounding, _EXACT)


_round_decimal = _exact(lambda x, places: _to_places(x, places, decimal.ROUND_HALF_UP))

_round_even_decimal = _exact(lambda x, places: _to_places(x, places, decimal.ROUND_HALF_EVEN))

_floor_decimal = _exact(lambda x: _to_places(x, 0, decimal.ROUND_FLOOR))

_ceil_decimal = _exact(lambda x: _to_places(x, 0, decimal.ROUND_CEILING))

_trunc_decimal = _exact(lambda x: _to_places(x, 0, decimal.ROUND_DOWN))


@_exact
def _parse_decimal(text: str, mark: str = ".") -> Decimal | None:
    numeral = _numeral_of(text, mark)
    return None if numeral is None else Decimal(numeral if float(numeral) else 0)


@_strict
def _decimal_text(x: Decimal) -> str:
    return str(_number_text(x)) if _decimal(x) == x else f"{x:f}"


@_strict
def _format_decimal(x: Decimal, places: float) -> str | None:
    return f"{_round_decimal(x, places):.{int(places)}f}" if 0 <= places <= 100 else None

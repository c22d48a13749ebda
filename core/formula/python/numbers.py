# The operations on numbers.

_add = _numeric(operator.add)

_subtract = _numeric(operator.sub)

_multiply = _numeric(operator.mul)

_divide = _numeric(operator.truediv)

_negate = _numeric(operator.neg)

_abs = _numeric(abs)

_square = _numeric(lambda x: x * x)

_sqrt = _numeric(math.sqrt)

_log = _numeric(math.log)

_log2 = _numeric(math.log2)

_log10 = _numeric(math.log10)

_exp = _numeric(math.exp)

_pow = _numeric(math.pow)

_sin = _numeric(math.sin)

_cos = _numeric(math.cos)

_tan = _numeric(math.tan)

_asin = _numeric(math.asin)

_acos = _numeric(math.acos)

_atan = _numeric(math.atan)

_atan2 = _numeric(math.atan2)

_sinh = _numeric(math.sinh)

_cosh = _numeric(math.cosh)

_tanh = _numeric(math.tanh)

_hypot = _numeric(math.hypot)

_remainder = _numeric(math.fmod)

_floor = _numeric(math.floor)

_ceil = _numeric(math.ceil)

_trunc = _numeric(math.trunc)

_min = _numeric(min)

_max = _numeric(max)

_clamp = _numeric(lambda x, low, high: min(max(x, low), high))

_sign = _numeric(lambda x: (x > 0) - (x < 0))

_whole = _numeric(lambda x: x if x % 1 == 0 else None)

_to_radians = _numeric(lambda degrees: degrees / 180 * math.pi)

_to_degrees = _numeric(lambda radians: radians / math.pi * 180)

_divide_integers = _numeric(lambda x, y: (x - math.fmod(x, y)) / y)

_add_integers = _within(2**53, lambda x, y: int(x) + int(y))

_subtract_integers = _within(2**53, lambda x, y: int(x) - int(y))

_multiply_integers = _within(2**53, lambda x, y: int(x) * int(y))


@_numeric
def _floor_mod(x: float, divisor: float) -> float:
    rest = math.fmod(x, divisor)
    return rest + divisor if rest != 0 and (rest < 0) != (divisor < 0) else rest


@_numeric
def _cbrt(x: float) -> float:
    root = math.copysign(math.pow(abs(x), 1 / 3), x)
    return root and root - (root - x / (root * root)) / 3


def _nearest(x: float) -> int:
    """A half goes up."""
    below = math.floor(x)
    return below + (x - below >= 0.5)


def _shifted(x: float, places: float) -> float:
    """Moves the decimal point in the written number, so that 1.005 rounds as it reads."""
    digits, _, exponent = repr(float(x)).partition("e")
    return float(f"{digits}e{int(exponent or 0) + int(places)}")


@_numeric
def _round(x: float, digits: float = 0) -> float:
    """Halves go away from zero."""
    scaled = _shifted(x, digits)
    if abs(scaled) >= 2**53:
        return x
    return _shifted(math.copysign(_nearest(abs(scaled)), x), -digits)


@_numeric
def _round_even(x: float, digits: float = 0) -> float:
    scaled = _shifted(x, digits)
    return x if abs(scaled) >= 2**53 else _shifted(round(scaled), -digits)

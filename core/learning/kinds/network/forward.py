# forward.ts and embedding.ts, for exports to Python.


def _plain_units(column: Any, value: Any) -> list[float]:
    if "shares" not in column:
        units = [_standard(column, column["median"] if value is None else value, 1e20)]
    elif value is None:
        units = column["shares"]
    else:
        units = [float(at == value) for at in range(len(column["shares"]))]
    return units + [float(value is None)] if column["flagged"] else units


def _embedded_units(
    column: Any, value: Any, rows: list[list[float]], curve: Any = None
) -> list[float]:
    """A category's row, or a point between the rows of the two knots that are nearest to a number."""
    last = len(rows) - 1
    if not curve or "shares" in column:
        return rows[last if value is None else min(value, last)]
    if value is None and column["flagged"]:
        return rows[last]
    knots = curve["knots"]
    score = _standard(curve, column["median"] if value is None else value, 1e6)
    score /= math.sqrt(1 + score * score / 9)
    low = bisect.bisect_right(knots, score, 1, len(knots) - 1) - 1
    place = low + min(max((score - knots[low]) / (knots[low + 1] - knots[low]), 0), 1)
    below, above = rows[math.floor(place)], rows[math.ceil(place)]
    return [a + place % 1 * (b - a) for a, b in zip(below, above)]


_ACTIVATIONS: dict[str, Callable[[float], float]] = {
    "relu": lambda net: max(0.0, net),
    "tanh": math.tanh,
    "logistic": _logistic,
    "linear": float,
}


def _network(
    inputs: list[Any], layers: list[Any], lookups: Any = None, growth: Any = None
) -> _Forward:
    """Weights and the first units are in single precision. A neuron's last weight is its bias."""
    stages = [
        (_ACTIVATIONS[layer["activation"]], [array.array("f", each) for each in layer["weights"]])
        for layer in layers
    ]

    def forward(values: list[Any]) -> list[float]:
        units = array.array("f")
        for at, (column, value) in enumerate(zip(inputs, values)):
            units.extend(
                _embedded_units(column, value, **lookups[at])
                if lookups
                else _plain_units(column, value)
            )
        signal = list(units)
        for activate, neurons in stages:
            signal = [activate(sum(map(operator.mul, each, signal), each[-1])) for each in neurons]
        if growth:
            signal[0] = growth["mean"] * (_exponential(min(signal[0], growth["most"])) - 1)
        return signal

    return forward

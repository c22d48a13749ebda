# forward.ts, for exports to Python.


def _linear(
    inputs: list[Any], intercepts: list[float], terms: list[Any], is_labels: bool
) -> _Forward:
    """A term has a row for each category, or a number's slopes and levels. Its last is for a gap."""

    def forward(values: list[Any]) -> list[float]:
        sums = intercepts
        for scaling, term, value in zip(inputs, terms, values):
            rows, score = term["rows"], 0.0
            if value is None:
                own = rows[-1]
            elif scaling is None:
                own = rows[value]
            else:
                low, high = term.get("limits", (value, value))
                own, score = rows[1], _standard(scaling, min(max(value, low), high), 1e20)
            sums = [s + (level + score * slope) for s, level, slope in zip(sums, own, rows[0])]
        return [_logistic(total) for total in sums] if is_labels else sums

    return forward

# forward.ts, for exports to Python.


def _blend(*parts: _Forward, weights: list[float]) -> _Forward:
    def forward(values: list[Any]) -> list[float]:
        outputs = zip(*(part(values) for part in parts))
        return [sum(map(operator.mul, weights, each)) for each in outputs]

    return forward

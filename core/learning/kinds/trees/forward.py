# forward.ts, for exports to Python.


def _tree(nodes: list[int], cuts: list[Any], values: list[float]) -> Any:
    """Links nodes that are listed each before its left and right side. A leaf is -1."""
    width = len(values) // (len(cuts) + 1)
    cuts, end = list(cuts), len(values)
    made: list[Any] = []
    for ask in reversed(nodes):
        if ask < 0:
            made.append(values[end - width : end])
            end -= width
        else:
            cut = cuts.pop()
            members = {-math.inf, *cut} if isinstance(cut, list) else None
            made.append((ask, cut, members, made.pop(), made.pop()))
    return made[0]


def _view(reads: Any, value: Any) -> Any:
    if isinstance(reads, list):
        return reads[-1 if value is None else value]
    if value is None:
        return None
    if reads == "whole":
        return math.trunc(value)
    return None if abs(value) <= 1.0000000180025095e-35 else value


def _trees(
    start: list[float],
    views: list[Any],
    trees: list[Any],
    outputs: int,
    single: bool,
    link: Any = None,
) -> _Forward:
    """A split asks about 2 * its feature, plus 1 if gaps go left. Leaves add to the margins."""
    roots = [
        (_tree(tree["nodes"], tree["cuts"], tree["values"]), tree.get("margin", 0))
        for tree in trees
    ]

    def forward(values: list[Any]) -> list[float]:
        features: list[float] = []
        for value in values + [_view(view["reads"], values[view["input"]]) for view in views]:
            features += (math.inf, -math.inf) if value is None else (value, value)
        margins = array.array("f" if single else "d", start)
        for node, first in roots:
            while type(node) is tuple:
                ask, cut, members, left, right = node
                node = (
                    left
                    if (features[ask] in members if members else features[ask] <= cut)
                    else right
                )
            for at, value in enumerate(node, first):
                margins[at] += value
        results = list(margins)
        if link:
            linked = _exponential if link["name"] == "exp" else _logistic
            shifts = link.get("shifts", [0] * len(start))
            results = [linked(margin) + shift for margin, shift in zip(margins, shifts)]
        return [0.0] * (outputs - len(results)) + results

    return forward

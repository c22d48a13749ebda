# From a model's values to its answer: core/learning/predict/decode.ts.

_Reader = Callable[[Any], Any]

_Forward = Callable[[list[Any]], list[float]]


def _exponential(x: float) -> float:
    try:
        return math.exp(x)
    except OverflowError:
        return math.inf


def _logistic(x: float) -> float:
    return 1 / (1 + _exponential(-x))


def _standard(scaling: Any, value: float, limit: float) -> float:
    score: float = (value - scaling["center"]) / scaling["scale"]
    return min(max(score, -limit), limit)


def _classifier(
    classes: list[Any],
    names: list[str] | None = None,
    normalise: str = "softmax",
    temperature: float = 1,
    priors: list[float] | None = None,
    positive: Any = None,
    costs: Any = None,
) -> Callable[[list[float]], Any]:
    """Predicts the class of least cost, the positive one from its cut-off on, or the best."""
    shares = priors or [1] * len(classes)

    def choose(scores: list[float]) -> Any:
        if costs is not None:
            savings = list(scores)
            for actual, predicted, cost in costs:
                savings[predicted] -= scores[actual] * (cost - (actual != predicted))
            return savings.index(max(savings))
        if positive and scores[positive["index"]] >= positive["cutoff"]:
            return positive["index"]
        others = [at for at in range(len(scores)) if not positive or at != positive["index"]]
        return max(others, key=lambda at: scores[at] / shares[at])

    def answer(outputs: list[float]) -> Any:
        if normalise == "softmax":
            largest = max(outputs)
            parts = [
                math.exp((x - largest) / temperature) * share for x, share in zip(outputs, shares)
            ]
        else:
            parts = [x + 1e-3 for x in outputs]
        total = sum(parts)
        scores = [part / total for part in parts]
        return {
            "prediction": classes[choose(scores)],
            "scores": dict(zip(names or classes, scores)),
        }

    return answer


def _regressor(targets: list[Any]) -> Callable[[list[float]], Any]:
    def answer(outputs: list[float]) -> Any:
        values = [
            target["center"] + target["scale"] * float(x) for target, x in zip(targets, outputs)
        ]
        scores = {target["name"]: value for target, value in zip(targets, values)}
        return {"prediction": values[0] if len(values) == 1 else dict(scores), "scores": scores}

    return answer


def _labeller(labels: list[str], threshold: list[float]) -> Callable[[list[float]], Any]:
    """A label is predicted when its score exceeds a weighted sum of all scores."""

    def answer(scores: list[float]) -> Any:
        least = sum(map(operator.mul, threshold, scores), threshold[-1])
        chosen = [label for label, score in zip(labels, scores) if score > least]
        return {"prediction": chosen, "scores": dict(zip(labels, scores))}

    return answer


def _ask(model: Callable[..., Any], *cells: Any) -> Any:
    """A row that the model refuses has an unknown answer."""
    try:
        return model(*cells)
    except ReckonError:
        return None


_score = _strict(lambda answer, name: answer["scores"][name])

_prediction = _strict(lambda answer: answer["prediction"])

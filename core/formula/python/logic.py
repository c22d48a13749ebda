# What all operations share, comparisons and three-valued logic. See forms.ts for how values are held.


def _strict(compute: Callable[..., Any]) -> Callable[..., Any]:
    """An unknown argument gives an unknown result, and so does one that has no result."""

    def operation(*args: Any) -> Any:
        if None in args:
            return None
        try:
            return compute(*args)
        except (ArithmeticError, ValueError):
            return None

    return operation


def _within(limit: float, compute: Callable[..., Any]) -> Callable[..., Any]:
    def operation(*args: Any) -> float | None:
        result = compute(*args)
        return result + 0.0 if result is not None and abs(result) <= limit else None

    return _strict(operation)


def _numeric(compute: Callable[..., Any]) -> Callable[..., Any]:
    """An operation whose result is a finite float, or unknown."""
    return _within(sys.float_info.max, compute)


_eq = _strict(operator.eq)

_ne = _strict(operator.ne)

_lt = _strict(operator.lt)

_le = _strict(operator.le)

_gt = _strict(operator.gt)

_ge = _strict(operator.ge)

_not = _strict(operator.not_)


def _and(*flags: Any) -> Any:
    return False if False in flags else None if None in flags else True


def _or(*flags: Any) -> Any:
    return True if True in flags else None if None in flags else False


def _if(test: Any, yes: Any, no: Any) -> Any:
    return None if test is None else yes if test else no


def _coalesce(value: Any, fallback: Any) -> Any:
    return fallback if value is None else value

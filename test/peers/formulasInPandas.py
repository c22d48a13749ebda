"""Reads {rows, expressions} as JSON, and prints the cells that pandas gives for each expression."""
import json
import sys
import warnings
from decimal import Decimal

import numpy as np
import pandas as pd

warnings.simplefilter("ignore")
pd.options.mode.string_storage = "python"
request = json.load(sys.stdin)
rows = pd.DataFrame(request["rows"])
a, b, n = (rows[name].astype(float) for name in "abn")
s, t = (rows[name].astype("string") for name in "st")
d, e = (pd.to_datetime(rows[name]) for name in "de")


def same(value):
    return pd.Series(value, index=rows.index)


def finite(x):
    return x.where(np.isfinite(x))


def number(x):
    return x.astype("Float64").astype(float)


def known(truth, *sides):
    return truth.astype("boolean").where(pd.concat(sides, axis=1).notna().all(axis=1))


def choose(test, x, y):
    return x.where(test.fillna(False).astype(bool), y).where(test.notna())


def rounded(x, places, rounding):
    step = Decimal(1).scaleb(-places)
    return x.map(lambda cell: float(Decimal(repr(cell)).quantize(step, rounding)), na_action="ignore")


def age(start, end):
    def years(first, last):
        if pd.isna(first) or pd.isna(last):
            return np.nan
        if last < first:
            return -years(last, first)
        return last.year - first.year - ((last.month, last.day) < (first.month, first.day))

    return pd.Series([years(*pair) for pair in zip(start, end)], dtype=float)


def over(x, keys, time, compute):
    """Computes each group in time order. A row without a time or a key has no result."""
    order = rows.index if time is None else time.dropna().sort_values(kind="stable").index

    def in_time(part):
        return compute(part if time is None else part.set_axis(time[part.index])).set_axis(part.index)

    groups = x[order].groupby([key[order] for key in keys or [same(0)]])
    return pd.concat([in_time(part) for _, part in groups]).reindex(rows.index)


def cell(value):
    if pd.isna(value):
        return None
    if isinstance(value, pd.Timestamp):
        return value.value // 10**6
    return value if isinstance(value, str) else float(value)


print(json.dumps([[cell(value) for value in eval(text)] for text in request["expressions"]]))

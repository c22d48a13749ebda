"""Does each case's step in pandas. Reads cases as JSON, and prints each result's columns."""
import json, operator, re, sys
import numpy as np, pandas as pd

TESTS = dict(zip("=≠<≤>≥", [operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge]))
TYPES = {"text": "string", "date": "datetime64[ms]"}


def frame(columns):
    def series(c):
        cells = pd.to_datetime(c["cells"], format="ISO8601") if c["type"] == "date" else c["cells"]
        return pd.Series(cells).astype(TYPES.get(c["type"], "float64"))

    return pd.DataFrame({c["name"]: series(c) for c in columns})


def passes(column, test, value):
    if test in ("missing", "present"):
        return column.isna() == (test == "missing")
    if test == "contains":
        return column.str.lower().str.contains(value.lower(), regex=False).fillna(False)
    if column.dtype.kind == "M":
        column, value = column if ":" in value else column.dt.normalize(), pd.Timestamp(value)
    elif column.dtype.kind == "f":
        value = float(value)
    return TESTS[test](column, value).fillna(False) & column.notna()


def measure(groups, m):
    if m["statistic"] == "rows":
        return groups.size()
    values = groups[m["column"]]
    if m["statistic"] == "sum":
        return values.sum(min_count=1)
    return values.agg({"distinct": "nunique"}.get(m["statistic"], m["statistic"]))


def join(a, b, step):
    own, other = map(list, zip(*step["on"]))
    b = b.add_prefix("b:").assign(b_row=np.arange(len(b)))
    other = ["b:" + name for name in other]
    keyless = b[other].isna().any(axis=1)  # pandas would match missing with missing
    how = {"matched": "inner", "both": "outer"}.get(step["keep"], "left")
    both = a.assign(a_row=np.arange(len(a))).merge(b[~keyless], left_on=own, right_on=other, how=how)
    if step["keep"] == "unmatched":
        return both[both.b_row.isna()][a.columns]
    if how == "outer":
        both = pd.concat([both, b[keyless]], ignore_index=True)
        for left, right in zip(own, other):
            both[left] = both[left].fillna(both[right])
    return both.sort_values(["a_row", "b_row"]).drop(columns=["a_row", "b_row", *other])


def key(column):
    """A column of bands gets back the order that pd.cut gave it."""
    words = sorted(column.dropna().unique()) if column.dtype == "string" else []
    if not words or not all(re.fullmatch(r"(\S+ to )?under \S+|\S+ and over", word) for word in words):
        return column
    words.sort(key=lambda word: -np.inf if word.startswith("under") else float(word.split()[0]))
    return column.astype(pd.CategoricalDtype(words, ordered=True))


def run(a, b, step):
    kind = step["kind"]
    if kind == "filter":
        masks = pd.concat([passes(a[f["column"]], f["test"], f["value"]) for f in step["filters"]], axis=1)
        return a[(masks.any(axis=1) if step["any"] else masks.all(axis=1)).astype(bool)]
    if kind == "join":
        return join(a, b, step)
    if kind == "append":
        return pd.concat([a, b])
    if kind == "distinct":
        return a.drop_duplicates(step["columns"] or None, keep=step["keep"])
    if kind == "unpivot":
        return a.melt([c for c in a if c not in step["columns"]], step["columns"], "Names", "Values")
    if kind == "bin":
        low, high = step["edges"]
        labels = [f"under {low}", f"{low} to under {high}", f"{high} and over"]
        return a.assign(B=pd.cut(a[step["column"]], [-np.inf, low, high, np.inf], right=False, labels=labels))
    keys = [key(a[name]).rename(f"k{at}") for at, name in enumerate(step["by"])]
    if kind == "group":
        groups = a.groupby(keys or pd.Categorical([0] * len(a), [0]), dropna=False, observed=bool(keys))
        summaries = {at: measure(groups, m) for at, m in enumerate(step["summaries"])}
        return pd.DataFrame(summaries).reset_index(drop=not keys)
    # By numbers, since unstack puts a missing key first.
    rows = a.groupby(keys, dropna=False, observed=True)
    cells = measure(a.groupby([rows.ngroup(), a.groupby(key(a[step["across"]]), dropna=False, observed=True).ngroup()]), step)
    wide = cells.unstack(fill_value=0 if step["statistic"] in ("rows", "count", "distinct") else None)
    return pd.concat([rows.size().index.to_frame(index=False), wide.reset_index(drop=True)], axis=1)


def cell(value):
    if pd.isna(value):
        return None
    return {"time": value.timestamp() * 1000} if isinstance(value, pd.Timestamp) else value


results = [run(frame(c["own"]), frame(c["other"]), c["step"]) for c in json.load(sys.stdin)]
json.dump([[[cell(v) for v in column.tolist()] for _, column in r.items()] for r in results], sys.stdout)

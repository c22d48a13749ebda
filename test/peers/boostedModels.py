"""Trains small LightGBM and XGBoost models in a folder, and prints what each predicts for rows.csv."""
import json
import os
import sys
import warnings

import lightgbm as lgb
import numpy as np
import pandas as pd
import xgboost as xgb

warnings.simplefilter("ignore")
os.chdir(sys.argv[1])
random = np.random.default_rng(1)
N = 600


def with_gaps(values):
    return pd.Series(values).mask(random.random(N) < 0.1)


frame = pd.DataFrame({
    "floor area": with_gaps(random.normal(size=N).round(1)),
    "top_floor rent": random.normal(size=N) * 1e5,
    "zeros": with_gaps(random.integers(-2, 3, N)),
    "town": with_gaps(random.choice([f"Town {n}" for n in range(40)] + ["007", "town 1"], N)).astype("category"),
    "lift": random.random(N) < 0.5,
    "zone": pd.Categorical(random.choice([10, 20, 35, 40, 70], N)),
})
codes = frame.assign(town=frame.town.cat.codes.where(frame.town.notna()), zone=frame.zone.astype(int)).astype(float)
signal = (
    codes["floor area"].fillna(2) + codes["top_floor rent"] / 1e5 + (codes.zeros == 0) + codes.lift
    + codes.town.fillna(4) % 3 + (codes.zone % 20 == 0) + random.normal(size=N) / 3
).to_numpy()
value, count = 2e5 + 5e4 * signal, np.exp(signal / 3)
yes, three = (signal > 3).astype(int), np.digitize(signal, [1.5, 3.5])
grades = ["low", "mid", "high"]
frame["grade"] = pd.Categorical.from_codes(np.digitize(signal + random.normal(size=N), [1, 3]), grades, ordered=True)
frame["street"] = pd.Categorical(np.array(["Elm", "Åsgatan", "東通り"])[three])
plain = frame.drop(columns=["grade", "street"])

# The rows to predict have gaps where training had none, and values on and beside the thresholds.
rows, numbers = frame.head(200).copy(), codes.head(200).copy()
for table in rows, numbers:
    table.loc[::7, "top_floor rent"] = np.nan
    table["floor area"] += random.choice([0, 0.05, 1e-9, -1e-9, 1e-7, -1e-7], 200)
numbers.loc[::9, "town"] = random.choice([-1, 2.5, 500], 23)
rows.to_csv("rows.csv", index=False)
numbers.to_csv("numbers.csv", index=False)
cases = {}


def record(file, table, scores, effects=None):
    scores = np.asarray(scores, float).reshape(200, -1)
    cases[file] = {"table": table, "scores": scores.tolist()}
    if effects is not None:
        cases[file]["effects"] = np.asarray(effects, float).reshape(200, scores.shape[1], -1)[:20, :, :-1].tolist()


def light(name, y, data=plain, categories="auto", explains=False, **params):
    params = {"verbose": -1, "num_threads": 1, "min_data_in_leaf": 5, "min_data_per_group": 5, **params}
    model = lgb.train(params, lgb.Dataset(data, y, categorical_feature=categories), 12)
    model.save_model(f"{name}.txt")
    is_frame = isinstance(data, pd.DataFrame)
    given = rows[data.columns] if is_frame else numbers.to_numpy()
    effects = model.predict(given, pred_contrib=True) if explains else None
    record(f"{name}.txt", "rows.csv" if is_frame else "numbers.csv", model.predict(given), effects)


def boost(name, y, data=plain, rounds=12, explains=False, types=None, **params):
    is_frame = isinstance(data, pd.DataFrame)
    matrix = lambda x, y=None: xgb.DMatrix(x, y, enable_categorical=True, feature_types=types, nthread=1)
    model = xgb.train({"nthread": 1, "max_depth": 4, **params}, matrix(data, y), rounds)
    model.save_model(f"{name}.json")
    given = matrix(rows[data.columns] if is_frame else numbers.to_numpy())
    effects = model.predict(given, pred_contribs=True) if explains else None
    record(f"{name}.json", "rows.csv" if is_frame else "numbers.csv", model.predict(given), effects)


light("values", value, explains=True)
light("binary", yes, objective="binary", sigmoid=0.7, explains=False)
light("classes", three, objective="multiclass", num_class=3, explains=True)
light("two-classes", yes, objective="multiclass", num_class=2)
light("one-against-all", three, objective="multiclassova", num_class=3)
for objective in "poisson", "gamma", "tweedie", "quantile", "huber":
    light(objective, count, objective=objective)
light("entropy", 1 / (1 + count), objective="cross_entropy")
light("zero-missing", value, zero_as_missing=True, explains=True)
light("no-missing", value, use_missing=False)
light("dart", yes, objective="binary", boosting="dart", drop_rate=0.5, skip_drop=0)
light("forest", three, objective="multiclass", num_class=3, boosting="rf", bagging_freq=1, bagging_fraction=0.6)
light("unnamed", value, codes.to_numpy(), [3, 5], explains=True)
light("ordered", value, frame)
light("stumps", value, min_data_in_leaf=1000)
light("linear", value, linear_tree=True)
light("root", value, reg_sqrt=True)

boost("values", value, rounds=300, explains=False)
boost("explained", signal, explains=True)
boost("binary", yes, objective="binary:logistic")
boost("based", yes, objective="binary:logistic", base_score=0.2)
boost("raw", yes, objective="binary:logitraw")
boost("logistic", 1 / (1 + count), objective="reg:logistic")
boost("classes", three, objective="multi:softprob", num_class=3)
for objective in "count:poisson", "reg:gamma", "reg:tweedie", "reg:absoluteerror":
    boost(objective.split(":")[1], count, objective=objective)
boost("dart", signal, booster="dart", rate_drop=0.5)
boost("forest", three, rounds=2, objective="multi:softprob", num_class=3, num_parallel_tree=3, subsample=0.6)
boost("unnamed", signal, codes.to_numpy(), types=["q", "q", "q", "c", "q", "c"])
boost("pruned", signal, codes.to_numpy(), tree_method="exact", gamma=5)
boost("targets", np.c_[signal, count])
boost("vectors", np.c_[signal, count], codes.to_numpy(), multi_strategy="multi_output_tree")
boost("labels", np.c_[yes, three == 1], objective="binary:logistic")
boost("accents", signal, frame)
boost("linear", signal, codes.to_numpy(), booster="gblinear")
boost("hinge", yes, objective="binary:hinge")

stopped = xgb.XGBClassifier(n_estimators=200, learning_rate=1, early_stopping_rounds=5, enable_categorical=True, n_jobs=1)
stopped.fit(plain[200:], three[200:], eval_set=[(plain[:200], three[:200])], verbose=False)
stopped.save_model("best.json")
record("best.json", "rows.csv", stopped.predict_proba(rows[plain.columns]))
stopped.get_booster().save_model("last.json")
record("last.json", "rows.csv", stopped.get_booster().predict(xgb.DMatrix(rows[plain.columns], enable_categorical=True)))

print(json.dumps(cases))

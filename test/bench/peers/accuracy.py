"""Splits tables, and trains default CatBoost and LightGBM on the splits.

Usage: accuracy.py FOLDER. Writes NAME.train.csv and NAME.test.csv there, and prints a line of JSON
for each table.
"""

import json
import sys
import time

import catboost
import lightgbm
import numpy as np
import pandas as pd
from scipy.io import arff
from sklearn import datasets
from sklearn.model_selection import train_test_split

MOST_ROWS = 16_000
CLASSES, VALUE = "classification", "regression"


def read(path, drop=()):
    if path.endswith(".arff"):
        table = pd.DataFrame(arff.loadarff(path)[0])
        for name in table.select_dtypes(object):
            table[name] = table[name].str.decode("utf8").replace("?", None)
    else:
        table = pd.read_json(path, convert_dates=False) if path.endswith(".json") else pd.read_csv(path)
    return table.drop(columns=list(drop))


def shared(path, *drop):
    return lambda: read(f"../shared/{path}", drop)


def vega(file, *drop):
    return lambda: read(f"node_modules/vega-datasets/data/{file}", drop)


def bundled(load):
    return lambda: load(as_frame=True).frame


def strikes():
    table = vega("birdstrikes.csv", "Flight Date", "Cost Other", "Cost Repair", "Cost Total $")()
    damage = table.pop("Effect Amount of damage")
    return table.assign(damaged=np.where(damage.notna(), "yes", "no"))


def cars():
    table = vega("cars.json", "Name")()
    return table.assign(Year=table["Year"].str[:4].astype(int))


# name: (how to read it, target, task, and the most rows if that is not MOST_ROWS)
MAIN = {
    "bank": (shared("tables/bank.csv"), "deposit", CLASSES),
    "telescope": (shared("tables/telescope.csv"), "Class", CLASSES),
    "satellite": (shared("tables/satellite.csv"), "Class", CLASSES),
    "juice": (shared("tables/juice.csv", "Id"), "Purchase", CLASSES),
    "diamond": (shared("tables/diamond.csv"), "Price", VALUE),
    "house": (shared("tables/house.csv", "Id"), "SalePrice", VALUE),
    "concrete": (shared("tables/concrete.csv"), "strength", VALUE),
    "bike": (shared("tables/bike.csv", "instant", "dteday"), "cnt", VALUE),
}
FURTHER = {
    "penguins": (shared("data/penguins.csv"), "sex", CLASSES),
    "cars": (cars, "Miles_per_Gallon", VALUE),
    "diabetes": (bundled(datasets.load_diabetes), "target", VALUE),
    "tumours": (bundled(datasets.load_breast_cancer), "target", CLASSES),
    "gapminder": (vega("gapminder.json"), "life_expect", VALUE),
    "energy": (shared("data/enb.arff", "Y1"), "Y2", VALUE),
    "digits": (bundled(datasets.load_digits), "target", CLASSES),
    "weather": (vega("weather.csv", "date"), "weather", CLASSES),
    "movies": (vega("movies.json", "Title", "Release Date"), "IMDB Rating", VALUE),
    "wind": (vega("windvectors.csv", "dirCat"), "speed", VALUE),
    "strikes": (strikes, "damaged", CLASSES),
    "flights": (vega("flights-200k.json"), "delay", VALUE, 50_000),
}


def split(load, target, task, most=MOST_ROWS):
    table = load().dropna(subset=[target]).drop_duplicates()
    table = table.sample(min(most, len(table)), random_state=0)
    classes = table[target] if task == CLASSES else None
    return train_test_split(table, test_size=0.25, random_state=0, stratify=classes)


def judge(model, inputs, truth, task, **options):
    """`inputs` and `truth` are pairs: for training and for the test."""
    started, used = time.perf_counter(), time.process_time()
    model.fit(inputs[0], truth[0], **options)
    times = {"seconds": time.perf_counter() - started, "cpu": time.process_time() - used}
    if task == VALUE:
        return {"loss": np.sqrt(np.mean((model.predict(inputs[1]) - truth[1]) ** 2)), **times}
    right = model.predict_proba(inputs[1])[truth[1].to_numpy()[:, None] == model.classes_]
    return {"loss": -np.mean(np.log(np.maximum(right, 1e-15))), **times}


def compare(folder, name, parts, target, task, threads=-1):
    for part, role in zip(parts, ["train", "test"]):
        part.to_csv(f"{folder}/{name}.{role}.csv", index=False)
    truth = [part[target] for part in parts]
    inputs = [part.drop(columns=target).set_axis(range(part.shape[1] - 1), axis=1) for part in parts]
    words = list(inputs[0].select_dtypes(exclude="number"))
    filled = [part.fillna({word: "?" for word in words}) for part in inputs]
    coded = [part.astype({word: "category" for word in words}) for part in inputs]
    cat = catboost.CatBoostRegressor if task == VALUE else catboost.CatBoostClassifier
    light = lightgbm.LGBMRegressor if task == VALUE else lightgbm.LGBMClassifier
    quiet = {"verbose": 0, "allow_writing_files": False, "thread_count": threads}
    return {
        "name": name,
        "target": target,
        "task": task,
        "rows": sum(map(len, parts)),
        "catboost": judge(cat(**quiet), filled, truth, task, cat_features=words),
        "lightgbm": judge(light(verbose=-1, n_jobs=threads), coded, truth, task),
    }


if __name__ == "__main__":
    for group, tables in [("main", MAIN), ("further", FURTHER)]:
        for name, table in tables.items():
            result = compare(sys.argv[1], name, split(*table), *table[1:3])
            print(json.dumps({"group": group, **result}))

"""Reads {task, truth, predicted, scores} as JSON and prints scikit-learn's metrics."""
import json
import sys

import numpy as np
from sklearn import metrics as m


def measure(task, truth, predicted, scores):
    y, p, s = np.array(truth), np.array(predicted), np.array(scores)
    if task == "regression":
        return {
            "rmse": m.root_mean_squared_error(y, p),
            "mae": m.mean_absolute_error(y, p),
            "r2": m.r2_score(y, p),
        }
    macro = m.f1_score(y, p, average="macro", zero_division=0)
    if task == "classification":
        return {
            "accuracy": m.accuracy_score(y, p),
            "macroF1": macro,
            "logLoss": m.log_loss(y[:, 0], s),
            "auc": m.roc_auc_score(y[:, 0], s, multi_class="ovr"),
        }
    mixed = y.min(1) != y.max(1)
    return {
        "hammingLoss": m.hamming_loss(y, p),
        "microF1": m.f1_score(y, p, average="micro"),
        "macroF1": macro,
        "coverage": m.coverage_error(y[mixed], s[mixed]) - 1,
        "rankingLoss": m.label_ranking_loss(y[mixed], s[mixed]),
        "averagePrecision": m.label_ranking_average_precision_score(y[mixed], s[mixed]),
    }


print(json.dumps([measure(**case) for case in json.load(sys.stdin)]))

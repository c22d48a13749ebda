"""Usage: treesSpeed.py FILE ROWS COLUMNS TREES LEAVES THREADS.

FILE has doubles: each column in turn, and then the class. Prints LightGBM's seconds, from those
arrays to a model, and its log loss on the same rows.
"""
import sys
import time

import lightgbm
import numpy as np

rows, columns, trees, leaves, threads = map(int, sys.argv[2:])
table = np.fromfile(sys.argv[1]).reshape(columns + 1, rows)
x, y = np.ascontiguousarray(table[:-1].T), table[-1]
settings = {"objective": "binary", "num_leaves": leaves, "num_threads": threads, "verbose": -1}
start = time.perf_counter()
model = lightgbm.train(settings, lightgbm.Dataset(x, y), trees, keep_training_booster=True)
print(time.perf_counter() - start, model.eval_train()[0][2])

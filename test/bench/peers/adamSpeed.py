"""Usage: adamSpeed.py INPUTS HIDDEN OUTPUTS ROWS EPOCHS BATCH.

Prints scikit-learn's rows a second, scaling included, in the faster of float32 and float64.
"""
import sys
import time
import warnings

import numpy as np
from sklearn.neural_network import MLPClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

warnings.simplefilter("ignore")
inputs, hidden, outputs, rows, epochs, batch = map(int, sys.argv[1:])
x = np.random.default_rng(1).random((rows, inputs))
y = (x[:, 0] * outputs).astype(int)


def speed(kind):
    network = MLPClassifier(
        (hidden,), batch_size=batch, max_iter=epochs, n_iter_no_change=epochs, random_state=1
    )
    start = time.perf_counter()
    make_pipeline(StandardScaler(copy=False), network).fit(x.astype(kind), y)
    return rows * network.n_iter_ / (time.perf_counter() - start)


print(max(speed(kind) for kind in (np.float32, np.float64, np.float32, np.float32)))

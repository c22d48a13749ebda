"""Usage: adamSpeed.py INPUTS HIDDEN OUTPUTS ROWS EPOCHS BATCH.

Prints scikit-learn's rows a second, in the faster of float32 and float64.
"""
import sys
import time
import warnings

import numpy as np
from sklearn.neural_network import MLPClassifier

warnings.simplefilter("ignore")
inputs, hidden, outputs, rows, epochs, batch = map(int, sys.argv[1:])
x = np.random.default_rng(1).random((rows, inputs))
y = (x[:, 0] * outputs).astype(int)
x = (x - x.mean(0)) / x.std(0)


def speed(kind):
    network = MLPClassifier(
        (hidden,), batch_size=batch, max_iter=epochs, n_iter_no_change=epochs, random_state=1
    )
    values = x.astype(kind)
    start = time.perf_counter()
    network.fit(values, y)
    return rows * network.n_iter_ / (time.perf_counter() - start)


print(max(speed(kind) for kind in (np.float32, np.float64) * 2))

"""Reads {path, feeds} as JSON, checks the ONNX file, and prints what ONNX Runtime makes of it."""
import json
import sys

import numpy as np
import onnx
import onnxruntime

request = json.load(sys.stdin)
onnx.checker.check_model(request["path"], full_check=True)
session = onnxruntime.InferenceSession(request["path"])
feeds = {}
for entry in session.get_inputs():
    values = request["feeds"][entry.name]
    if entry.type == "tensor(string)":
        feeds[entry.name] = np.array([[value or ""] for value in values], dtype=object)
    else:
        feeds[entry.name] = np.array([[np.nan if value is None else value] for value in values], float)
prediction, scores = session.run(["prediction", "scores"], feeds)
names = json.loads(session.get_modelmeta().custom_metadata_map["outputs"])
print(json.dumps({"prediction": prediction.tolist(), "scores": scores.tolist(), "names": names}))

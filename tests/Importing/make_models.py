"""Write ONNX models as various tools export them, and faulty ones, from the exports in the folder that is named.

The sound ones are one linear model on each channel's log power. NumPy's own answers go to `expected.json`.
"""
import json
import sys
from pathlib import Path

import numpy as np
import onnx
from onnx import TensorProto, helper, numpy_helper

folder = Path(sys.argv[1])
classes, regression = np.load(folder / "classes.npz"), np.load(folder / "targets.npz")
_, CHANNELS, SAMPLES = classes["windows"].shape
LEAST_POWER = 1e-6


def features(arrays, split):
    power = np.square(arrays["windows"][arrays["split"] == split].astype(float)).mean(axis=2)
    return np.column_stack([np.log(power + LEAST_POWER), np.ones(len(power))])


def solve(arrays, truth):
    return np.linalg.lstsq(features(arrays, "train"), truth[arrays["split"] == "train"], rcond=None)[0]


def node(operator, inputs, output, **attributes):
    return helper.make_node(operator, inputs, [output], **attributes)


def tensor(name, shape=None, kind=TensorProto.FLOAT):
    return helper.make_tensor_value_info(name, kind, shape)


def write(name, weights, shape=("N", CHANNELS, SAMPLES), before=(), after=(), inputs=None, outputs=None, **options):
    """`before` leads from the input to "x", and `after` from "scores" to "y"."""
    inputs = inputs or [tensor("input.1", shape)]
    nodes = [*(before or [node("Identity", [inputs[0].name], "x")]),
             node("Mul", ["x", "x"], "squares"), node("ReduceMean", ["squares"], "power", axes=[2], keepdims=0),
             node("Add", ["power", "least"], "floored"), node("Log", ["floored"], "features"),
             node("Gemm", ["features", "weights", "bias"], "scores"), *(after or [node("Identity", ["scores"], "y")])]
    constants = {"weights": weights[:-1].astype(np.float32), "bias": weights[-1].astype(np.float32),
                 "least": np.float32(LEAST_POWER), "window": np.array([-1, CHANNELS, SAMPLES]), "flat": np.array([-1]),
                 "square": np.array([1024, 1024])}
    used = {name for each in nodes for name in each.input}
    graph = helper.make_graph(nodes, name, inputs, outputs or [tensor("y")],
                              [numpy_helper.from_array(value, key) for key, value in constants.items() if key in used])
    model = helper.make_model(graph, opset_imports=[helper.make_opsetid("", 14)], ir_version=7)
    onnx.save(model, str(folder / f"{name}.onnx"), **options)


classifier = solve(classes, 10 * np.eye(len(classes["classes"]))[classes["labels"]])
reshape = [node("Reshape", ["input.1", "window"], "x")]
write("logits", classifier)
write("probabilities", classifier, after=[node("Softmax", ["scores"], "y")])
write("certain", classifier, after=[node("Hardmax", ["scores"], "y")])
write("log-of-zero", classifier, after=[node("Hardmax", ["scores"], "p"), node("Log", ["p"], "y")])
write("batch-of-32", classifier, (32, CHANNELS, SAMPLES))
write("all-open", classifier, ("N", "C", "T"))
write("time-first", classifier, ("N", SAMPLES, CHANNELS), [node("Transpose", ["input.1"], "x", perm=[0, 2, 1])])
write("image", classifier, (1, 1, CHANNELS, SAMPLES), reshape)
write("flattened", classifier, ("N", CHANNELS * SAMPLES), reshape)
write("no-batch", classifier, (CHANNELS, SAMPLES), reshape, [node("Reshape", ["scores", "flat"], "y")])
write("named-state", classifier, inputs=[tensor("state", (1, CHANNELS, SAMPLES))])
write("several-outputs", classifier, after=[node("ArgMax", ["scores"], "label", axis=1)],
      outputs=[tensor("label", kind=TensorProto.INT64), tensor("features"), tensor("scores")])

regressor = solve(regression, regression["targets"])
write("regressor", regressor)

write("other-window", classifier, ("N", CHANNELS, 200))
write("other-channels", classifier[1:], ("N", "C", "T"))
write("other-classes", classifier[:, :2])
write("two-inputs", classifier, inputs=[tensor("emg", (1, CHANNELS, SAMPLES)), tensor("hidden", (1, 16))])
write("doubles", classifier, before=[node("Cast", ["emg"], "x", to=TensorProto.FLOAT)],
      inputs=[tensor("emg", (1, CHANNELS, SAMPLES), TensorProto.DOUBLE)])
write("label-only", classifier, after=[node("ArgMax", ["scores"], "label", axis=1)],
      outputs=[tensor("label", kind=TensorProto.INT64)])
write("diverged", classifier * np.nan)
write("random", classifier,
      after=[node("RandomNormalLike", ["scores"], "noise"), node("Add", ["scores", "noise"], "y")])
write("outside-weights", classifier, save_as_external_data=True, location="weights.data", size_threshold=0)
write("slow", classifier, after=[
    node("ReduceMean", ["scores"], "one"), node("Expand", ["one", "square"], "large"),
    node("MatMul", ["large", "large"], "larger"), node("ReduceMean", ["larger"], "mean"),
    node("Add", ["scores", "mean"], "y")])

(folder / "expected.json").write_text(json.dumps({
    "labels": (features(classes, "test") @ classifier).argmax(axis=1).tolist(),
    "held_out": 100 * np.mean((features(classes, "held_out") @ classifier).argmax(axis=1)
                              == classes["labels"][classes["split"] == "held_out"]),
    "r2": 1 - np.square(features(regression, "test") @ regressor - (truth := regression["targets"][
        regression["split"] == "test"])).sum() / np.square(truth - truth.mean(axis=0)).sum()}))

"""A network's two stored forms: ONNX to run, and plain arrays to train further."""
from __future__ import annotations

import inspect
from pathlib import Path
from typing import Any

import numpy as np
import onnx
import torch
from torch import Tensor, nn

OPSET = 14


def save_onnx(network: nn.Module, example: tuple[Tensor, ...], inputs: list[str], outputs: list[str],
              path: Path) -> None:
    """Export for the example's fixed shape, which lets the runtime plan its memory once."""
    # PyTorch 2.9 made another exporter the default, and that one needs further packages.
    options: dict[str, Any] = {"dynamo": False} if "dynamo" in inspect.signature(torch.onnx.export).parameters else {}
    torch.onnx.export(network.eval(), example, str(path), input_names=inputs, output_names=outputs,
                      opset_version=OPSET, **options)
    onnx.checker.check_model(onnx.load(str(path)))


def save_checkpoint(network: nn.Module, path: Path) -> None:
    """Use arrays rather than a pickle, so that opening somebody's profile cannot run their code."""
    np.savez(path, **{name: value.numpy() for name, value in network.state_dict().items()})


def load_part(network: nn.Module, path: Path, part: str) -> None:
    """Take over the weights of one of an earlier network's modules."""
    module = network.get_submodule(part)
    with np.load(path, allow_pickle=False) as arrays:
        module.load_state_dict({name: torch.from_numpy(arrays[f"{part}.{name}"]) for name in module.state_dict()})


def load_checkpoint(network: nn.Module, path: Path, earlier_classes: list[int]) -> None:
    """Take over an earlier network's weights. A class that it did not know (-1) keeps its fresh ones.

    So does a layer that it lacked, as the `cnn-rnn` of the first release lacks several.
    """
    with np.load(path, allow_pickle=False) as arrays:
        state = {name: torch.from_numpy(arrays[name]).to(fresh.dtype) if name in arrays.files else fresh
                 for name, fresh in network.state_dict().items()}
    for name, fresh in network.state_dict().items():
        if name.startswith("classifier."):
            state[name] = torch.stack([state[name][old] if old >= 0 else fresh[new]
                                       for new, old in enumerate(earlier_classes)])
    network.load_state_dict(state)

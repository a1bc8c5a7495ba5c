"""The intent network. `IntentNetwork.cs` runs the same sums."""
from __future__ import annotations

import torch
from torch import Tensor, nn

MEMORY = 32

# No gate shuts further, so that nothing is remembered for more than a few seconds.
LEAST_GATE = 0.07

# Where `Evidence.cs` has each figure.
STRENGTH, LEAST_STRENGTH, MOST_STRENGTH = 0, 0.05, 2.0
DECODER, USE = slice(12, 19), slice(19, 22)
DECODER_OVER_REST, USUAL_OVER_REST = [12, 14], 16


def strengths_in(evidence: Tensor) -> Tensor:
    return (evidence[..., STRENGTH].exp() - LEAST_STRENGTH).clamp(0, MOST_STRENGTH)


class Network(nn.Module):
    def __init__(self, figures: int) -> None:
        super().__init__()
        self.reading, self.present = nn.Linear(figures, 2 * MEMORY), nn.Linear(2 * MEMORY, 2 * MEMORY, bias=False)
        self.own, self.others = nn.Linear(MEMORY, 2 * MEMORY, bias=False), nn.Linear(MEMORY, 2 * MEMORY)
        self.output = nn.Linear(MEMORY, 2)

        # Some gates start nearly shut, so that there are long memories to learn with.
        self.others.bias.data[:MEMORY] = torch.linspace(-2.5, 1, MEMORY)

    def forward(self, evidence: Tensor, pace: Tensor) -> tuple[Tensor, Tensor]:
        """Takes (step, stream, motion, figure). Gives the log odds of none and each motion, and each one's strength."""
        pace = pace[:, None, None]
        least = LEAST_GATE * pace.exp()
        memory, memories = evidence.new_zeros(*evidence.shape[1:3], MEMORY), []
        for present in self.present(self.reading(evidence).relu()).unbind():
            gates, news = (present + self.own(memory) + self.others(memory.max(1, keepdim=True)[0])).chunk(2, -1)
            memory = torch.lerp(memory, news.tanh(), least + (1 - least) * (gates + pace).sigmoid())
            memories.append(memory)
        log_odds, fresh = self.output(torch.stack(memories)).unbind(-1)

        strengths = [torch.zeros_like(fresh[0])]
        for seen, share in zip(strengths_in(evidence).unbind(), (fresh + pace[..., 0]).sigmoid().unbind()):
            strengths.append(torch.lerp(strengths[-1], seen, share))
        return nn.functional.pad(log_odds, (1, 0)), torch.stack(strengths[1:])

    def layers(self) -> dict[str, list[list[float]]]:
        """Each has a row for every input, and then one of biases."""
        def rows(layer: nn.Linear) -> list[list[float]]:
            biases = torch.zeros(layer.out_features) if layer.bias is None else layer.bias
            return [[round(weight, 4) for weight in row] for row in torch.vstack([layer.weight.T, biases]).tolist()]

        return {name: rows(getattr(self, name)) for name in ("reading", "present", "own", "others", "output")}

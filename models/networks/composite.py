"""The CNN of Qi et al. (2020), on the sEMG image of a whole motion. It gives no size for its pooling or dense layer."""
from __future__ import annotations

import torch
from torch import Tensor, nn

import augment
from discriminant import Discriminant
from job import Job
from networks import Decoder

HIDDEN = 128
DROPOUT = 0.3
LABEL_SMOOTHING = 0.1

# Two convolutions of two rows leave nothing of fewer.
LEAST_ROWS = 3

# Bring the image's 0 to 1 to about a zero mean and unit variance.
TYPICAL_PIXEL = 0.35
CONTRAST = 4

# The standard deviation of each electrode's log gain between repetitions.
CONTACT_SPREAD = 0.05

# A linear discriminant, on means over this many columns, votes beside the network with this weight. From a few
# repetitions it errs about as often, but on other motions.
OUTLINE_COLUMNS = 6
OUTLINE_WEIGHT = 0.2
OUTLINE_DRAWS = 8


class Network(Decoder):
    """Takes [batch, planes * electrodes, columns]: the plane of EMG, and then any others."""

    batches = 1000
    batch_size = 32
    learning_rate = 2e-3
    planes = 1

    def __init__(self, rows: int, columns: int, classes: int) -> None:
        super().__init__()
        self.convolutions = self.make_convolutions()
        blank = self.split(torch.zeros(1, rows, columns))
        features = self.convolutions(self.arrange(blank)).numel()
        self.discriminant = Discriminant(self.outline(blank)[0].numel(), classes)
        self.dense = nn.Sequential(nn.Flatten(), nn.Dropout(DROPOUT), nn.Linear(features, HIDDEN), nn.ReLU(),
                                   nn.Dropout(DROPOUT), nn.Linear(HIDDEN, classes))

    def make_convolutions(self) -> nn.Sequential:
        return nn.Sequential(nn.Conv2d(1, 16, (2, 6)), nn.ReLU(), nn.Conv2d(16, 32, (2, 6)), nn.ReLU(),
                             nn.MaxPool2d((1, 4)))

    def split(self, images: Tensor) -> Tensor:
        rows = int(images.shape[1]) // self.planes
        return nn.functional.pad(images.reshape(-1, self.planes, rows, int(images.shape[2])),
                                 (0, 0, 0, max(0, LEAST_ROWS - rows)))

    def arrange(self, planes: Tensor) -> Tensor:
        """Take [batch, planes, electrodes, columns] to what the convolutions see."""
        return CONTRAST * (planes - TYPICAL_PIXEL)

    def outline(self, planes: Tensor) -> tuple[Tensor, Tensor]:
        """Return the discriminant's features, and flags for those that are known. A failed electrode's row is dark."""
        emg = nn.functional.avg_pool2d(planes[:, :1], (1, OUTLINE_COLUMNS))
        return emg.flatten(1), (emg.sum(dim=3, keepdim=True) > 0).float().expand_as(emg).flatten(1)

    def vary(self, planes: Tensor) -> Tensor:
        return planes * torch.exp(CONTACT_SPREAD * torch.randn_like(planes[..., :1]))

    def classify(self, planes: Tensor) -> Tensor:
        scores: Tensor = self.dense(self.convolutions(self.arrange(planes)))
        return scores

    def forward(self, images: Tensor) -> tuple[Tensor]:
        planes = self.split(images)
        return (self.classify(planes) + OUTLINE_WEIGHT * self.discriminant(*self.outline(planes)),)

    def settle(self, job: Job, examples: Tensor) -> None:
        drawn = examples.repeat(OUTLINE_DRAWS)
        self.discriminant.solve(self.outline(self.split(job.inputs_of(drawn)))[0], job.labels[drawn])

    def loss(self, job: Job, examples: Tensor, allowed: Tensor) -> Tensor:
        planes = self.vary(self.split(job.inputs_of(examples)))
        planes[:, 0] *= augment.working_rows(len(planes), planes.shape[2])[..., None]
        return nn.functional.cross_entropy(self.classify(planes), job.labels[examples], label_smoothing=LABEL_SMOOTHING)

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

# A linear discriminant votes beside the network. It sees means over so many columns, and the correlations between
# electrodes, which the image lacks.
OUTLINE_COLUMNS = 6
OUTLINE_DRAWS = 8


class Network(Decoder):
    """Takes [batch, (planes + 1) * electrodes, columns]: the plane of EMG, any others, and then the correlations."""

    batches = 1000
    batch_size = 32
    learning_rate = 2e-3
    planes = 1
    shrinkage = 0.3
    outline_weight = 0.5

    def __init__(self, rows: int, columns: int, classes: int) -> None:
        super().__init__()
        self.convolutions = self.make_convolutions()
        self.electrodes = rows // (self.planes + 1)
        blank, correlations = self.split(torch.zeros(1, rows, columns))
        features = self.convolutions(self.arrange(blank)).numel()
        self.discriminant = Discriminant(self.outline(blank, correlations)[0].numel(), classes, self.shrinkage)
        self.dense = nn.Sequential(nn.Flatten(), nn.Dropout(DROPOUT), nn.Linear(features, HIDDEN), nn.ReLU(),
                                   nn.Dropout(DROPOUT), nn.Linear(HIDDEN, classes))

    def make_convolutions(self) -> nn.Sequential:
        return nn.Sequential(nn.Conv2d(1, 16, (2, 6)), nn.ReLU(), nn.Conv2d(16, 32, (2, 6)), nn.ReLU(),
                             nn.MaxPool2d((1, 4)))

    def split(self, images: Tensor) -> tuple[Tensor, Tensor]:
        """Return [batch, planes, electrodes, columns], and the correlations."""
        planes = images.reshape(-1, self.planes + 1, self.electrodes, int(images.shape[2]))
        return (nn.functional.pad(planes[:, :-1], (0, 0, 0, max(0, LEAST_ROWS - self.electrodes))),
                planes[:, -1, :, :max(1, self.electrodes // 2)].flatten(1))

    def arrange(self, planes: Tensor) -> Tensor:
        """Take [batch, planes, electrodes, columns] to what the convolutions see."""
        return CONTRAST * (planes - TYPICAL_PIXEL)

    def outline(self, planes: Tensor, correlations: Tensor) -> tuple[Tensor, Tensor]:
        """Return the discriminant's features, and flags for those that are known. A failed electrode's are 0."""
        features = torch.cat([nn.functional.avg_pool1d(planes[:, 0], OUTLINE_COLUMNS).flatten(1), correlations], dim=1)
        return features, (features != 0).float()

    def vary(self, planes: Tensor) -> Tensor:
        return planes * torch.exp(CONTACT_SPREAD * torch.randn_like(planes[..., :1]))

    def loosen(self, planes: Tensor) -> Tensor:
        """Vary what the discriminant is not to rely on too closely."""
        return planes

    def classify(self, planes: Tensor) -> Tensor:
        scores: Tensor = self.dense(self.convolutions(self.arrange(planes)))
        return scores

    def forward(self, images: Tensor) -> tuple[Tensor]:
        planes, correlations = self.split(images)
        return (self.classify(planes) + self.outline_weight * self.discriminant(*self.outline(planes, correlations)),)

    def settle(self, job: Job, examples: Tensor) -> None:
        drawn = examples.repeat(OUTLINE_DRAWS)
        planes, correlations = self.split(job.inputs_of(drawn))
        self.discriminant.solve(self.outline(self.loosen(planes), correlations)[0], job.labels[drawn])

    def loss(self, job: Job, examples: Tensor, allowed: Tensor) -> Tensor:
        planes = self.vary(self.split(job.inputs_of(examples))[0])
        planes[:, 0] *= augment.working_rows(len(planes), planes.shape[2])[..., None]
        return nn.functional.cross_entropy(self.classify(planes), job.labels[examples], label_smoothing=LABEL_SMOOTHING)

"""The public sets that the page is about, and who is in them."""
from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Person:
    name: str
    train: Path
    test: Path


@dataclass(frozen=True)
class DataSet:
    folder: str
    description: str
    credit: str
    list_prefix: str = ""
    shares_test_list: bool = False

    @property
    def title(self) -> str:
        return f"`{self.folder}`" + (f", `{self.list_prefix}*`" if self.list_prefix else "")

    @property
    def lists(self) -> str:
        return f"{self.folder}/PERSON/{self.list_prefix}train.csv"

    def people(self, data: Path) -> list[Person]:
        test = "test.csv" if self.shares_test_list else f"{self.list_prefix}test.csv"
        return [
            Person(f"{self.folder}/{train.parent.name}", train, train.with_name(test))
            for train in sorted(data.glob(self.lists.replace("PERSON", "*")))
        ]


THREE_DC = DataSet(
    "3dc", "10 channels, 1 kHz, 11 classes; tested after a break.", "Côté-Allard et al. 2019; LibEMG/3DCDataset"
)
GFORCE = DataSet(
    "gforce",
    "A gForce Pro: 8 channels, 8 bits, 10 gestures. The 500 Hz rate is inferred, and `rest` is model-labelled.",
    "Hashim-Afzal/gForceProPython",
)
COMBINED = DataSet(
    "combined",
    "8 channels, 200 Hz, 22 classes, 14 of them two motions at once.",
    "Suguru55/Wearable_Sensor_Long-term_sEMG_Dataset",
)
WRIST = DataSet(
    COMBINED.folder,
    "Its eight wrist motions in two DoFs, with targets of ±1 made from the labels.",
    COMBINED.credit,
    list_prefix="wrist-",
)
EFFORT = DataSet(
    "effort",
    "8 channels, 1 kHz, four wrist motions at 20 to 80 % effort.",
    "Scheme and Englehart 2013; LibEMG/ContractionIntensity",
)
FORCE = DataSet(
    "force",
    "8 arm and shoulder muscles, 1 kHz, with the hand's force in two directions.",
    "giuseppedevenuto/Myoelectric_control_of_isometric_force",
)
SIGNS = DataSet(
    "signs", "26 sign-language letters of 2 s each: 8 channels and an accelerometer, 200 Hz.", "Pacifici et al. 2020"
)
AMPUTEE = DataSet(
    "amputee",
    "A person with a transradial amputation, offline: 8 channels, 2 kHz, 6 motions at three forces, and no rest. The "
    "motions' names and the choice of channels are model-labelled.",
    "Al-Timemy et al. 2016",
)
AMPUTEE_ONE_FORCE = DataSet(
    AMPUTEE.folder,
    "The same person, calibrated at the medium force alone and tested at all three.",
    AMPUTEE.credit,
    list_prefix="medium-",
    shares_test_list=True,
)

ALL = (THREE_DC, GFORCE, COMBINED, AMPUTEE, AMPUTEE_ONE_FORCE, WRIST, EFFORT, FORCE, SIGNS)

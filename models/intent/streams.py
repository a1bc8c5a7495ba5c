"""Signal for which it is known what the wearer meant: as it was recorded, or made up from pieces of that."""
from __future__ import annotations

from dataclasses import dataclass
from typing import Iterable

import numpy as np
from numpy.typing import NDArray
from scipy.signal import lfilter

from bouts import IDLE, REST, Bout, Floats, levels_of

EFFORTS, HOLDS_S, PAUSES_S = (0.28, 1.6), (0.2, 2.2), (0.3, 1.6)

# The share of made-up contractions that are held for as long as they were recorded.
LONG_SHARE = 0.06

OPPOSITES = [("hand_close", "hand_open"), ("wrist_flexion", "wrist_extension"), ("pronation", "supination"),
             ("radial_deviation", "ulnar_deviation")]


@dataclass(frozen=True)
class Habits:
    """The shares of made-up contractions that rise slowly, run straight into the next, or end with a made-up rebound,
    and those after which come chores, or a band that lifts off."""

    slow: float = 0
    unpaused: float = 0.12
    rebounds: float = 0.04
    chores: float = 0.08
    lifts: float = 0


@dataclass(frozen=True)
class Stream:
    """`meant` has a label for each frame."""

    emg: Floats
    meant: NDArray[np.str_]


def steady(emg: Floats, label: str) -> Stream:
    return Stream(emg, np.full(len(emg), label))


def joined(streams: Iterable[Stream]) -> Stream:
    parts = list(streams)
    return Stream(np.vstack([part.emg for part in parts]), np.concatenate([part.meant for part in parts]))


def as_recorded(bouts: list[Bout], by_cue: bool = False) -> Stream:
    def labelled(bout: Bout) -> Stream:
        frames, span = np.arange(len(bout.emg)), bout.cued if by_cue else bout.made
        return Stream(bout.emg, np.where((frames >= span.start) & (frames < span.stop), bout.label, REST))

    return joined(map(labelled, bouts))


def as_envelopes(stream: Stream, rate: int, smoothing_s: float, dead_band: float) -> Stream:
    """What a clinical electrode would make of it. What is meant shows that much later."""
    share, levels = 1 - np.exp(-1 / (smoothing_s * rate)), np.abs(stream.emg)
    for _ in range(2):
        levels = lfilter([share], [1, share - 1], levels, axis=0)
    return Stream(np.maximum(levels - dead_band, 0), np.roll(stream.meant, round(1.3 * smoothing_s * rate)))


class MadeUpUse:
    """Brief and gentle contractions, each a recorded onset, part of its hold and its release, with chores between."""

    def __init__(self, bouts: list[Bout], rate: int, dice: np.random.Generator, habits: Habits = Habits()) -> None:
        self.rate, self.dice, self.habits = rate, dice, habits
        self.bouts = [bout for bout in bouts if len(bout.hold) > 0.8 * rate]
        quiet = [bout.emg[:bout.made.start - rate // 10][-rate:] for bout in self.bouts if bout.made.start > rate // 5]
        self.quiet = np.vstack(quiet + [bout.emg for bout in bouts if bout.label == REST])
        self.idle = [bout.emg for bout in bouts if bout.label == IDLE]

    def stream(self, seconds: float, motions: list[str]) -> Stream:
        own = [bout for bout in self.bouts if bout.label in motions]
        parts = [steady(self.rest(self.rate), REST)]
        while sum(len(part.emg) for part in parts) < seconds * self.rate:
            parts += self.contraction(own[self.dice.integers(len(own))])
            if self.dice.random() < self.habits.chores:
                parts += [steady(self.chores(), REST), steady(self.rest(self.frames(PAUSES_S)), REST)]
            if self.happens(self.habits.lifts):
                parts += [steady(self.lifted(), REST), steady(self.rest(3 * self.rate), REST)]
        return joined(parts)

    def happens(self, share: float) -> bool:
        return share > 0 and self.dice.random() < share

    def lifted(self) -> Floats:
        """Noise on every electrode, far louder than the muscles."""
        size = self.between((3, 15)) * np.mean([bout.hold.std() for bout in self.bouts])
        return self.dice.normal(0, size, (self.frames((0.15, 0.3)), self.quiet.shape[1]))

    def between(self, bounds: tuple[float, float]) -> float:
        return float(np.exp(self.dice.uniform(*np.log(bounds))))

    def frames(self, bounds_s: tuple[float, float]) -> int:
        return round(self.between(bounds_s) * self.rate)

    def piece(self, emg: Floats, frames: int) -> Floats:
        piece: Floats = emg[(self.dice.integers(len(emg)) + np.arange(frames)) % len(emg)]
        return piece

    def rest(self, frames: int) -> Floats:
        return self.piece(self.quiet, frames)

    def at_effort(self, emg: Floats, effort: Floats | float) -> Floats:
        """Rest shows through a gentle contraction."""
        mixed: Floats = effort * emg + np.sqrt(np.maximum(0, 1 - np.square(effort))) * self.rest(len(emg))
        return mixed

    def fade(self, emg: Floats, seconds: float) -> Floats:
        frames = round(4 * seconds * self.rate)
        return self.at_effort(self.piece(emg, frames), np.exp(-np.arange(frames) / (seconds * self.rate))[:, None])

    def contraction(self, bout: Bout) -> list[Stream]:
        effort, hold = self.between(EFFORTS), bout.hold
        if self.dice.random() < 0.6:
            # Moving an intact wrist to its limit begins with a burst, which someone who aims would not make.
            level = levels_of(hold, self.rate // 4).mean(1, keepdims=True)
            hold = hold * np.minimum(1, self.dice.uniform(1, 1.4) * np.median(level) / level)
        if self.happens(self.habits.slow):
            hold = self.at_effort(hold, np.clip(np.arange(len(hold)) / self.frames((0.3, 1.2)), 0.25, 1)[:, None])
        else:
            hold = hold if self.dice.random() < LONG_SHARE else hold[:self.frames(HOLDS_S)]
        drift = np.exp(np.linspace(0, self.dice.normal(0, 0.15), len(hold)))[:, None]
        parts = [steady(self.at_effort(hold, effort * drift), bout.label)]
        if self.dice.random() < self.habits.unpaused:
            return parts

        after = [self.at_effort(bout.release[:round(1.2 * self.rate)], effort)]
        if len(bout.release) < self.rate // 2:
            after = [self.fade(parts[0].emg[-self.rate // 10:], self.between((0.02, 0.06)))]
        if self.dice.random() < self.habits.rebounds:
            after = self.rebound(bout, effort) or after
        pause = self.frames(PAUSES_S)
        return [*parts, steady(np.vstack([*after, self.rest(pause)])[:pause], REST)]

    def rebound(self, bout: Bout, effort: float) -> list[Floats]:
        """Many people let go with a burst of the opposite muscles."""
        opposite = [each for each in self.bouts if any({bout.label, each.label} == set(pair) for pair in OPPOSITES)]
        if not opposite:
            return []
        hold = opposite[self.dice.integers(len(opposite))].hold
        burst = self.at_effort(hold[:self.frames((0.1, 0.2))], min(effort, 1.1) * self.dice.uniform(0.5, 1))
        return [burst, self.fade(burst[len(burst) // 2:], 0.04)]

    def chores(self) -> Floats:
        """Several muscles at once, each as it likes and mostly gently, and some where no motion has them."""
        frames = self.frames((1.5, 4))
        if self.idle and self.dice.random() < 0.5:
            return self.piece(self.idle[self.dice.integers(len(self.idle))], frames)
        emg = self.rest(frames)
        for _ in range(3):
            hold = self.bouts[self.dice.integers(len(self.bouts))].hold
            muscle = self.piece(hold, frames) * np.exp(self.dice.normal(0, 0.5, emg.shape[1]))
            span = self.frames((0.12, 0.6))
            efforts = np.repeat(0.05 + 0.4 * self.dice.random(frames // span + 1) ** 2, span)[:frames, None]
            emg = emg + levels_of(efforts, self.rate // 12) * np.roll(muscle, self.dice.integers(emg.shape[1]), 1)
        return emg

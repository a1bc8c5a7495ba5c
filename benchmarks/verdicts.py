"""Whether a paper's claim holds, judged from the figures."""
from __future__ import annotations

from dataclasses import dataclass
from math import sqrt
from statistics import fmean, stdev
from typing import Sequence

STANDARD_ERRORS = 2


@dataclass(frozen=True)
class Scale:
    """How to read a figure. A lead within `least_margin` is no clear difference, however steady it is."""

    unit: str
    decimals: int
    least_margin: float
    is_error: bool = False

    def text(self, value: float) -> str:
        return f"{value:.{self.decimals}f}"

    def spread(self, values: Sequence[float]) -> str:
        """Return the mean, and the range of several values."""
        low, high = self.text(min(values)), self.text(max(values))
        return self.text(fmean(values)) + (f" ({low}–{high})" if low != high else "")

    def verdict(self, claim: str, favourite: Sequence[float], rival: Sequence[float]) -> str:
        """Judge the claim that `favourite` is the better, from pairs that share their person and seed."""
        finding, margin = self.judge(favourite, rival)
        figures = f"{self.text(fmean(favourite))} against {self.text(fmean(rival))}{self.unit}"
        return f"That {claim} **{finding}** here: {figures}, with a margin of {self.text(margin)}."

    def judge(self, favourite: Sequence[float], rival: Sequence[float]) -> tuple[str, float]:
        """Return the finding, and the margin by which it was judged."""
        sign = -1 if self.is_error else 1
        leads = [sign * (ours - theirs) for ours, theirs in zip(favourite, rival, strict=True)]
        standard_error = stdev(leads) / sqrt(len(leads)) if len(leads) > 1 else 0
        margin = max(self.least_margin, STANDARD_ERRORS * standard_error)
        if abs(fmean(leads)) <= margin:
            return "is not confirmed", margin
        return "holds" if fmean(leads) > 0 else "does not hold", margin


DECISIONS_RIGHT = Scale(" %", 1, least_margin=1)
# Test trials number in the hundreds where decisions do in the thousands, so chance moves this figure further.
TRIALS_RIGHT = Scale(" %", 1, least_margin=3)
R_SQUARED = Scale("", 3, least_margin=0.01)
ERROR = Scale(" %", 1, least_margin=0.5, is_error=True)

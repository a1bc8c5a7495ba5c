"""Blocks of Markdown."""
from __future__ import annotations

import re
import textwrap
from typing import Iterable, Sequence

WIDTH = 120

# Code, the text of a link, and a percentage each stay on one line.
UNBROKEN = re.compile(r"`[^`]*`|\[[^]]*]| %")
GLUE = "\N{NO-BREAK SPACE}"


def paragraph(text: str, first: str = "", rest: str = "") -> str:
    glued = UNBROKEN.sub(lambda match: match[0].replace(" ", GLUE), " ".join(text.split()))
    wrapped = textwrap.fill(
        glued, WIDTH, initial_indent=first, subsequent_indent=rest, break_long_words=False, break_on_hyphens=False
    )
    return wrapped.replace(GLUE, " ")


def bullets(items: Iterable[str]) -> str:
    return "\n".join(paragraph(item, "- ", "  ") for item in items)


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    def line(cells: Sequence[str]) -> str:
        return "|" + "".join(f" {cell} |" if cell else " |" for cell in cells)

    return "\n".join([line(header), "|" + "---|" * len(header), *map(line, rows)])

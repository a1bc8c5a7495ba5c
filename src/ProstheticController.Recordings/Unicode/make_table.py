"""Writes table.txt beside itself: what Nfc.cs needs of the Unicode Character Database.

Run it with a Python whose unicodedata is no older than the table's; Python 3.15 has Unicode 17.
"""

import sys
import unicodedata
from pathlib import Path

OLDEST_UNICODE = 17


def rows() -> list[str]:
    found = []
    for code in range(sys.maxunicode + 1):
        letter = chr(code)
        parts = unicodedata.decomposition(letter)
        # A tag marks a compatibility form, which NFC leaves alone. Hangul is worked out, not listed.
        if parts.startswith("<") or "\uac00" <= letter <= "\ud7a3":
            parts = ""
        if parts or unicodedata.combining(letter):
            composes = parts and unicodedata.normalize("NFC", letter) == letter
            found.append(f"{code:04X};{unicodedata.combining(letter)};{parts};{'C' if composes else ''}")
    return found


def main() -> None:
    version = unicodedata.unidata_version
    if int(version.split(".")[0]) < OLDEST_UNICODE:
        sys.exit(f"this Python has Unicode {version}, which would change stored labels; use Python 3.15 or later")
    header = [
        f"# Made by make_table.py from Unicode {version}. The data is copyright Unicode, Inc., under Unicode-3.0.",
        "# Code point; combining class; canonical decomposition; C if NFC composes it from those.",
    ]
    Path(__file__).with_name("table.txt").write_text("\n".join([*header, *rows(), ""]), encoding="ascii")


main()

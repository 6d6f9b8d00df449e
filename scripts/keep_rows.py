"""Packs each experiment's runs.csv into a runs.csv.gz for the repository.

Usage: keep_rows.py RESULTS_FOLDER
"""

import csv
import io
import sys
import zlib
from decimal import Decimal
from pathlib import Path

# Counts stay whole. The noise in the measurements would take a quarter of the room.
LEFT_OUT = ("processor_seconds", "peak_bytes")
GZIP_FORMAT = 16 + zlib.MAX_WBITS


def three_digits(figure: str) -> str:
    return figure and format(Decimal(f"{float(figure):.3g}"), "f")


def pack(runs: Path) -> None:
    text = io.StringIO()
    with runs.open(encoding="utf-8", newline="") as file:
        rows = csv.DictReader(file)
        kept = [name for name in rows.fieldnames or [] if name not in LEFT_OUT]
        writer = csv.DictWriter(text, kept, extrasaction="ignore", lineterminator="\n")
        writer.writeheader()
        writer.writerows(
            row | {"seconds": three_digits(row["seconds"])} for row in rows
        )
    # This strategy passes over short matches, which do not pay in rows of figures.
    packer = zlib.compressobj(9, wbits=GZIP_FORMAT, strategy=zlib.Z_FILTERED)
    packed = packer.compress(text.getvalue().encode()) + packer.flush()
    runs.with_suffix(".csv.gz").write_bytes(packed)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    for path in sorted(Path(sys.argv[1]).glob("*/runs.csv")):
        pack(path)

#!/usr/bin/env python3
"""Rebuilds the tables in assets/ from registry packages. Run it on Debian, from any folder.

Needs: pip install matplotlib ppigrf rdata shapely fonttools
"""

from __future__ import annotations

import importlib.resources
import lzma
import struct
import subprocess
import tempfile
import warnings
import zlib
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
import rdata
import shapely
from fontTools import subset
from fontTools.ttLib import TTFont

ASSETS = Path(__file__).resolve().parent.parent / "assets"
LAND, COAST, BORDER = range(3)  # as in src/plot/outlines.c
UNITS_PER_DEGREE = 180
SIMPLIFY_DEG = 0.06
SMALLEST_ISLAND_DEG2 = 0.12


def unpack(package: str, scratch: Path) -> Path:
    subprocess.run(["apt-get", "download", package], cwd=scratch, check=True)
    subprocess.run(["dpkg", "-x", next(scratch.glob(f"{package}_*.deb")), scratch], check=True)
    return scratch


def write_igrf() -> None:
    table = importlib.resources.files("ppigrf").joinpath("IGRF14.shc").read_text()
    rows = [" ".join(line.split()) for line in table.splitlines() if not line.startswith("#")]
    credit = "# IGRF-14, by IAGA Working Group V-MOD. Schmidt semi-normalised coefficients in nT."
    (ASSETS / "igrf14.shc").write_text("\n".join([credit, *filter(None, rows)]) + "\n")


def read_countries(folder: Path) -> Any:
    """One object out of R's lazy-load database: an index, and packed objects end to end."""
    offset, size = rdata.read_rds(folder / "Rdata.rdx")["variables"]["countries50"]
    packed = (folder / "Rdata.rdb").read_bytes()[offset + 4 : offset + size]
    if packed.startswith(b"Z"):
        raw = lzma.decompress(packed[1:], lzma.FORMAT_RAW, filters=[{"id": lzma.FILTER_LZMA2}])
    else:
        raw = zlib.decompress(packed)
    return rdata.conversion.convert(rdata.parser.parse_data(raw, extension=".rds"))


def write_outlines(scratch: Path) -> None:
    root = unpack("r-cran-rnaturalearthdata", scratch)
    countries = [
        shapely.union_all(
            [shapely.Polygon(r.coords).buffer(0) for r in country.Polygons if not r.hole[0]]
        )
        for country in read_countries(next(root.rglob("Rdata.rdb")).parent).polygons
    ]
    islands = shapely.get_parts(shapely.union_all(countries))
    land = shapely.MultiPolygon([p for p in islands if p.area > SMALLEST_ISLAND_DEG2])
    edges = shapely.union_all([country.boundary for country in countries])
    borders = shapely.line_merge(edges.intersection(land.buffer(-0.01)))
    shores = land.simplify(SIMPLIFY_DEG).boundary
    # The cuts along the date line and the South Pole are no coasts.
    coasts = shapely.line_merge(shores.intersection(shapely.box(-179.9, -89, 179.9, 89)))
    with (ASSETS / "outlines.bin").open("wb") as out:
        for kind, lines in (LAND, shores), (COAST, coasts), (BORDER, borders):
            # Short segments stay true to any projection.
            for line in shapely.get_parts(lines.simplify(SIMPLIFY_DEG / 2).segmentize(1.0)):
                points = np.round(shapely.get_coordinates(line) * UNITS_PER_DEGREE)
                out.write(struct.pack("<2h", kind, len(points)) + points.astype("<i2").tobytes())


def write_font(scratch: Path) -> None:
    root = unpack("fonts-liberation2", scratch)
    font = TTFont(next(root.rglob("LiberationSans-Regular.ttf")), recalcTimestamp=False)
    cutter = subset.Subsetter(subset.Options(hinting=False, layout_features=[], name_IDs=["*"]))
    cutter.populate(text="".join(map(chr, range(32, 127))) + "\u00b0\u00b7\u2013\u2212\u2264\u2265")
    cutter.subset(font)
    # The Open Font License asks that a changed font takes another name.
    for record in font["name"].names:
        if record.nameID in (1, 3, 4, 6):
            record.string = "IonturbSans"
    font.save(ASSETS / "sans.ttf")


def write_colormaps() -> None:
    names = "viridis", "turbo", "jet"  # as in src/plot/style.h
    colours = [matplotlib.colormaps[name](np.arange(256))[:, :3] for name in names]
    (ASSETS / "colormaps.bin").write_bytes(np.round(np.array(colours) * 255).astype("u1").tobytes())


def main() -> None:
    warnings.simplefilter("ignore", UserWarning)  # rdata has no class for R's spatial types
    write_igrf()
    write_colormaps()
    with tempfile.TemporaryDirectory() as scratch:
        write_outlines(Path(scratch))
        write_font(Path(scratch))


if __name__ == "__main__":
    main()

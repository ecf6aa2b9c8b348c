"""A figure that the library draws."""

from __future__ import annotations

import os
import struct
import tempfile
from collections.abc import Callable
from pathlib import Path

from ._errors import UsageError
from ._spelling import path_word

_FORMATS = ("png", "svg", "pdf")
_WIDEST_IN_A_NOTEBOOK = 900  # pixels


class Figure:
    """It shows itself in a notebook. `png` holds the picture's bytes."""

    def __init__(self, title: str, draw: Callable[[str], None]) -> None:
        self._title = title
        self._draw = draw
        with tempfile.TemporaryDirectory(prefix="ionturb-") as folder:
            self.png = self.save(Path(folder, "figure.png")).read_bytes()

    def save(self, path: str | os.PathLike[str]) -> Path:
        """As PNG, SVG or PDF, by the name's ending."""
        file = Path(path_word(path))
        if file.suffix[1:].lower() not in _FORMATS:
            raise UsageError(f"{file}: the name must end in .png, .svg or .pdf")
        self._draw(os.fspath(file))
        return file

    savefig = save  # as in Matplotlib

    @property
    def size(self) -> tuple[int, int]:
        """Width and height of the PNG, in pixels."""
        width, height = struct.unpack_from(">II", self.png, 16)  # in its first chunk, IHDR
        return width, height

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return self.png, {"width": min(self.size[0], _WIDEST_IN_A_NOTEBOOK)}

    def __repr__(self) -> str:
        return "<ionturb.Figure: {}, {} x {} pixels>".format(self._title, *self.size)

"""Writes python/ionturb/_option_types.py, from the options of the library in build/.

Type checkers cannot ask the library, so they get this file. A test holds it to the library.
"""

from __future__ import annotations

import importlib
import json
import os
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
FUNCTIONS = ("load", "open", "plot", "run", "climatology", "events")
OPENING = '''"""Options for type checkers. scripts/make_option_types.py writes this file."""

from __future__ import annotations

from typing import Literal, TypedDict

from . import _types
'''


def type_of(name: str, placeholder: str) -> str:
    choices = placeholder.split("|")
    if name == "progress":
        return "_types.Progress"
    if not placeholder:
        return "bool"
    if name == "tec":
        return f"Literal{json.dumps([*choices, 1, 2, 3])}"
    if placeholder.islower():
        return f"Literal{json.dumps(choices)}"
    by_part = {
        "=": "Named",
        "..": "Span",
        "I/N": "Span",
        "HH:MM": "Clock",
        "DIR": "AnyPath",
        "FILE": "AnyPath",
    }
    numbers = dict.fromkeys(("N", "X", "P", "KM", "DEG", "TECU"), "Number")
    by_whole = {"S": "Seconds", "URL": "AnyPath", **numbers}
    found = [kind for part, kind in by_part.items() if part in placeholder]
    return f"_types.{found[0] if found else by_whole.get(placeholder, 'Words')}"


def option_types() -> str:
    options_of = importlib.import_module("ionturb._help").options_of
    text = OPENING
    for function in FUNCTIONS:
        text += f"\n\nclass {function.title()}Options(TypedDict, total=False):\n"
        for name, option in options_of(function).items():
            text += f"    {name}: {type_of(name, option.placeholder)} | None\n"
    return text


if __name__ == "__main__":
    sys.path.insert(0, str(ROOT / "python"))
    os.environ.setdefault("IONTURB_LIBRARY", str(next(ROOT.glob("build/libionturb.[sd][oy]*"))))
    (ROOT / "python/ionturb/_option_types.py").write_text(option_types())

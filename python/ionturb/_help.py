"""Which of the library's options each function takes. help() and completion show them."""

from __future__ import annotations

import inspect
import keyword
import textwrap
from collections.abc import Callable
from typing import Any, TypeVar

from ._library import OPTIONS, Option, library

Function = TypeVar("Function", bound=Callable[..., Any])

_SHAPE_A_DATASET = ("with", "columns")
_STYLE_A_FIGURE = ("colormap", "range", "from", "to", "igrf", "threads")
_PROGRESS = Option(
    "", "True, False or a function of (done, total); else only long calls show it", "General"
)
_HELP_COLUMN = 32


def _options_of_command(command: str) -> dict[str, Option]:
    numbered = enumerate(OPTIONS.items())
    return {n: o for i, (n, o) in numbered if library.ionturb_option_applies(i, command.encode())}


def _in_memory(*without_groups: str) -> dict[str, Option]:
    left_out = ("Output", "Figures", "Events", *without_groups)
    of_run = _options_of_command("run").items()
    return {name: o for name, o in of_run if o.group not in left_out or name in _SHAPE_A_DATASET}


def options_of(function: str) -> dict[str, Option]:
    """By keyword."""
    if function == "load":
        chosen = _in_memory("Input")
    elif function == "open":
        chosen = _in_memory("Downloads")
    elif function == "plot":
        chosen = {name: OPTIONS[name] for name in _STYLE_A_FIGURE}
    else:
        chosen = _options_of_command(function)
    return {**{_keyword(name): option for name, option in chosen.items()}, "progress": _PROGRESS}


def _keyword(name: str) -> str:
    return name.replace("-", "_") + ("_" if keyword.iskeyword(name) else "")


def _listing(options: dict[str, Option]) -> str:
    lines = []
    for group in dict.fromkeys(option.group for option in options.values()):
        lines += ["", f"{group} options:"]
        for name, option in options.items():
            if option.group == group:
                start = f"  {name}={option.placeholder or 'True'}  ".ljust(_HELP_COLUMN)
                indents = {"initial_indent": start, "subsequent_indent": " " * _HELP_COLUMN}
                lines.append(textwrap.TextWrapper(92, **indents).fill(option.help))  # type: ignore[arg-type]
    return "\n".join(lines)


def lists_options(function_name: str) -> Callable[[Function], Function]:
    """Adds them to the function's documentation and signature."""

    def describe(function: Function) -> Function:
        options = options_of(function_name)
        function.__doc__ = f"{inspect.getdoc(function) or ''}\n{_listing(options)}"
        signature = inspect.signature(function)
        *named, rest = signature.parameters.values()
        keywords = [inspect.Parameter(n, rest.KEYWORD_ONLY, default=None) for n in options]
        # The rest stays, since programs may pass options that a function has no use for.
        parameters = [*named, *keywords, rest.replace(annotation=rest.empty)]
        function.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
        return function

    return describe

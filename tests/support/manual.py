"""The manual's examples."""

import re
import subprocess
from pathlib import Path

from .command import ROOT


def examples(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


def rodi_from_the_c_example(prefix, data_file):
    """Builds it with pkg-config against that installation, and runs it."""
    Path("rodi.c").write_text(examples(ROOT / "docs/c-api.md", "c")[0])
    folder = next(Path(prefix).resolve().rglob("ionturb.pc")).parent
    script = """export PKG_CONFIG_PATH="$1" LD_LIBRARY_PATH="$1/.."
        cc -Wall -Wextra -Werror rodi.c $(pkg-config --cflags --libs ionturb) -o rodi &&
        ./rodi "$2" """
    return [
        float(word)
        for word in subprocess.check_output(["sh", "-c", script, "sh", folder, data_file]).split()
    ]

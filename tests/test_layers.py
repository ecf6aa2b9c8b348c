"""The sources have no circle of includes, and one file for the calls of each system."""

import graphlib
import re

from support.command import ROOT

SOURCES = {p.relative_to(ROOT / "src"): p.read_text() for p in (ROOT / "src").rglob("*.[ch]")}


def test_no_circle_of_includes():
    """A .c file and its header count as one."""
    needs = {}
    for file, text in SOURCES.items():
        module = str(file.with_suffix(""))
        needs.setdefault(module, set()).update(
            set(re.findall(r'#include "(.*)\.h"', text)) - {module}
        )
    assert needs["base/file"] >= {"base/path"}
    graphlib.TopologicalSorter(needs).prepare()


def test_one_file_holds_what_is_specific_to_a_system():
    """`make test-portable` finds any such call; this finds the usual ones at once."""
    specific = re.compile(
        r"\b(__APPLE__|__linux__|fts\.h|\w+_NP|MADV_\w+|st_mtim\b|O_TMPFILE|O_PATH"
        r"|(explicit_bzero|fallocate|renameat2|sched_getaffinity|mmap|mremap|memrchr|qsort_r)\()"
    )
    found = {str(file) for file, text in SOURCES.items() if specific.search(text)}
    assert found == {"base/system.c", "base/system.h"}

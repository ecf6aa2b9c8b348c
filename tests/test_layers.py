"""The structure that docs/architecture.md describes, read from the source."""

import graphlib
import re

from support.command import ROOT

SOURCE = ROOT / "src"
ORDER = (
    "base formats geo index gnss table missions input derive events fetch climate write plot "
    "store pages simulate options job api"
)
FOLDERS = ORDER.split()
FILES = {p.relative_to(SOURCE): p.read_text() for p in sorted(SOURCE.rglob("*.[ch]"))}
COMMENT_OR_LITERAL = re.compile(r"""/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'""", re.S)
SWARM_IN_A_STRING = re.compile(r'(?i:swarm)|^"(LP|TEC)"$|/(LP|TEC)\b|EFI[A-Cx%]|TMS_2F|_LP_1B')
PRODUCT_IN_CODE = re.compile(r"\b(PRODUCT_(SWARM_)?(LP|TEC)|SWARM_(LP|TEC))\b")


def includes_of(text):
    """Those of src/, which are named with their folder."""
    return re.findall(r'^#include "(\w+/[^"]+)\.h"', text, re.M)


def test_a_folder_includes_only_those_before_it():
    assert {file.parts[0] for file in FILES} <= set(FOLDERS)
    upward = [
        f"{file} includes {header}.h"
        for file, text in FILES.items()
        for header in includes_of(text)
        if FOLDERS.index(header.split("/")[0]) > FOLDERS.index(file.parts[0])
    ]
    assert upward == []


def test_no_modules_include_each_other_in_a_circle():
    """A module is x.c with x.h."""
    order = graphlib.TopologicalSorter()
    for file, text in FILES.items():
        module = str(file.with_suffix(""))
        order.add(module, *(header for header in includes_of(text) if header != module))
    assert "base/file" in order.static_order()  # raises CycleError, which names the circle


def names_swarm(text):
    strings = [found for found in COMMENT_OR_LITERAL.findall(text) if found[0] == '"']
    code = COMMENT_OR_LITERAL.sub(" ", text)
    return any(map(SWARM_IN_A_STRING.search, strings)) or bool(PRODUCT_IN_CODE.search(code))


def test_few_files_outside_the_missions_name_swarm_or_its_products():
    naming = [file for file, text in FILES.items() if names_swarm(text)]
    assert any(file.parts[0] == "missions" for file in naming)
    outside = [str(file) for file in naming if file.parts[0] not in ("missions", "simulate")]
    assert len(outside) <= 6, outside


def test_one_file_holds_what_is_specific_to_a_system():
    """`make test-portable` finds any such call; this finds the usual ones at once."""
    specific = re.compile(
        r"\b(__APPLE__|__linux__|fts\.h|\w+_NP|MADV_\w+|st_mtim\b|O_TMPFILE|O_PATH"
        r"|(explicit_bzero|fallocate|renameat2|sched_getaffinity|mmap|mremap|memrchr|qsort_r)\()"
    )
    found = {str(file) for file, text in FILES.items() if specific.search(text)}
    assert found == {"base/system.c", "base/system.h"}

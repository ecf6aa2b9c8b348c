"""Runs `auditwheel repair`, but also packs the libraries that a headless server may lack.

The manylinux policy takes X11 and Expat for granted, and cairo links both. auditwheel has no
option for this, so it is handed a narrower policy. `make test-packages` checks the result.
"""

from __future__ import annotations

import json
import sys
import tempfile
from pathlib import Path

from auditwheel.libc import Libc
from auditwheel.main import main as auditwheel
from auditwheel.policy import _POLICY_JSON_MAP as POLICY_FILES

ALSO_PACKED = ("libX", "libexpat")


def main() -> None:
    policies = json.loads(POLICY_FILES[Libc.GLIBC].read_text())
    for policy in policies:
        assumed = policy["lib_whitelist"]
        policy["lib_whitelist"] = [name for name in assumed if not name.startswith(ALSO_PACKED)]
    with tempfile.TemporaryDirectory() as folder:
        POLICY_FILES[Libc.GLIBC] = Path(folder, "policy.json")
        POLICY_FILES[Libc.GLIBC].write_text(json.dumps(policies))
        sys.argv.insert(1, "repair")
        sys.exit(auditwheel())


if __name__ == "__main__":
    main()

#!/bin/sh
# Builds the wheel inside a system that `debian-root.sh old` made: build-wheel.sh SYSTEM OUT_FOLDER
# Run it at the top of the checkout, as root. Nothing inside that system uses the network.
set -eu

system=$1 out=$2
inside() {
    chroot "$system" env -i -C /work/source PATH=/work/env/bin:/usr/bin:/bin \
        CMAKE_BUILD_PARALLEL_LEVEL="${JOBS:-$(nproc)}" "$@"
}

rm -rf --one-file-system "$system/work"
mkdir -p "$system/work/source" "$out"
git ls-files -z --cached --others --exclude-standard |
    tar --null --ignore-failed-read -cT - | tar -xC "$system/work/source"

# The system's Python is 3.9, the oldest that the module serves. The tests use these packages too.
.venv/bin/pip download --quiet --disable-pip-version-check --dest "$system/work/packages" \
    --python-version 3.9 --only-binary :all: -r packaging/wheel-requirements.txt
inside python3 -m venv /work/env
inside pip install --quiet --no-index --no-compile --find-links /work/packages \
    -r packaging/wheel-requirements.txt

inside pip wheel --quiet --no-index --no-deps --no-build-isolation --wheel-dir /work/plain .
inside sh -c 'python scripts/repair_wheel.py --plat manylinux_2_31_$(uname -m) \
    --wheel-dir /work/repaired /work/plain/*.whl'
inside sh -c 'python scripts/finish_wheel.py /work/repaired/*.whl /work/dist'
rm -f "$out"/ionturb-*.whl
cp "$system"/work/dist/*.whl "$out"

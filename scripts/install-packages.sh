#!/bin/sh
# Installs the Debian packages that are missing: install-packages.sh GROUP...
# Where it may not, it prints the command that would. Other systems get the list.
set -eu

packages_of() {
    case $1 in
    build)
        echo ca-certificates cmake gcc libc6-dev libcairo2-dev libcurl4-openssl-dev \
            libdeflate-dev liberfa-dev libhdf5-dev libjansson-dev libnetcdf-dev libzip-dev pkg-config \
            zlib1g-dev ;;
    python) echo python3 python3-venv ;;
    test)
        echo chromium chromium-driver clang-format clang-tidy libcmocka-dev libudunits2-0 \
            locales man-db openssl poppler-utils pure-ftpd ;;
    bench) echo git time ;;
    fuzz) echo clang libclang-rt-dev llvm ;;
    package) echo dpkg-dev file ;;
    wheel) echo git mmdebstrap ;;
    portable) echo gcc-aarch64-linux-gnu llvm mmdebstrap qemu-user ;;
    slurm) echo munge slurm-wlm ;;
    *) echo "$0: no group named $1" >&2 && exit 2 ;;
    esac
}

is_installed() {
    # Any of Debian's three builds of libcurl will do, and they exclude each other.
    [ "$1" = libcurl4-openssl-dev ] && pkg-config --exists libcurl 2>/dev/null && return
    dpkg-query -W -f '${Status}' "$1" 2>/dev/null | grep -q 'ok installed'
}

if ! command -v apt-get >/dev/null; then
    # CMake names the libraries that it cannot find; this names the tools.
    missing=
    for tool in cmake cc pkg-config; do
        command -v $tool >/dev/null || missing="$missing $tool"
    done
    [ -z "$missing" ] || { echo "ionturb needs:$missing. See docs/install.md." >&2 && exit 1; }
    for group; do
        [ "$group" = build ] ||
            echo "This needs what Debian calls: $(packages_of "$group")" >&2
    done
    exit 0
fi

# A job of `make -j` may have no standard input; sudo asks on the terminal itself.
can_ask() { [ -t 0 ] || [ -t 2 ]; }

missing=
for group; do
    wanted=$(packages_of "$group")
    for package in $wanted; do
        is_installed "$package" || missing="$missing $package"
    done
done
[ -n "$missing" ] || exit 0

install="apt-get install -y --no-install-recommends$missing"
as_root=
if [ "$(id -u)" != 0 ]; then
    as_root=sudo
    if ! sudo -n true 2>/dev/null && ! { can_ask && echo "Needed:$missing" && sudo -v; }; then
        echo "Some packages are missing. Ask for this to be run as root:" >&2
        echo "  apt-get update && $install" >&2
        echo "If you have them from elsewhere, add SETUP=no to the make command." >&2
        exit 1
    fi
fi
echo "Installing the Debian packages:$missing"
$as_root apt-get -qq update
$as_root env DEBIAN_FRONTEND=noninteractive $install -qq -o Dpkg::Use-Pty=0 >/dev/null

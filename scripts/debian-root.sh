#!/bin/sh
# Makes a small Debian system with ionturb's libraries in FOLDER, unless it is there:
#   debian-root.sh old FOLDER     Debian 11, to build and try the wheel in; needs root
#   debian-root.sh arm64 FOLDER   Debian 12's files for arm64, unpacked only
# DEBIAN_MIRROR names another mirror.
set -eu

mirror=${DEBIAN_MIRROR:-http://deb.debian.org/debian}
libraries=libc6-dev,libcairo2-dev,libcurl4-openssl-dev,liberfa-dev,libhdf5-dev,libjansson-dev
libraries=$libraries,libnetcdf-dev,libzip-dev,zlib1g-dev
kind=$1 folder=$2

[ ! -e "$folder/ready" ] || exit 0
echo "Making a Debian system ($kind) in $folder"
rm -rf --one-file-system "$folder"
mkdir -p "$(dirname "$folder")"
case $kind in
old)
    # Debian 12's libdeflate is faster, and asks nothing more of the C library.
    mmdebstrap --quiet --variant=apt --dpkgopt=force-unsafe-io \
        --aptopt='APT::Default-Release "/^bullseye(|-security)$/"' \
        --include="$libraries,libdeflate-dev/bookworm,libdeflate0/bookworm" \
        --include=cmake,gcc,make,pkg-config,python3-venv \
        bullseye "$folder" "deb $mirror bullseye main" \
        "deb $mirror-security bullseye-security main" "deb $mirror bookworm main" ;;
arm64)
    mmdebstrap --quiet --variant=extract --architectures=arm64 --skip=check/qemu \
        --include="$libraries,libdeflate-dev,libcmocka-dev" \
        bookworm "$folder" "deb $mirror bookworm main"
    # Links to absolute names would lead out of the folder.
    find "$folder" -type l -lname '/*' | while read -r link; do
        ln -sfnr "$folder$(readlink "$link")" "$link"
    done ;;
*) echo "$0: no system named $kind" >&2 && exit 2 ;;
esac
touch "$folder/ready"

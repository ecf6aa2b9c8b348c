"""What no program can avoid: inflating the variables that are needed, and writing the bytes."""

from __future__ import annotations

import ctypes
import ctypes.util
import struct
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

PLACE = "Timestamp Latitude Longitude Radius "
PLASMA = "N_ion T_elec Flags_LP Flags_N_ion Flags_T_elec "
LINKS = "GPS_Position LEO_Position PRN Absolute_STEC "
FOR_STATISTICS = set((PLACE + PLASMA + LINKS).split())
FOR_TABLES = FOR_STATISTICS | {"Absolute_VTEC", "Relative_STEC", "Relative_STEC_RMS"}

# NASA's CDF Internal Format Description, version 3: types of records, and places of their fields.
VXR, Z_VDR, CVVR = 6, 8, 13
VDR_INDEX_AT, VDR_NAME_AT, VXR_ENTRIES_AT, CVVR_DATA_AT = 28, 84, 20, 24

LIBDEFLATE = ctypes.CDLL(ctypes.util.find_library("deflate"))
LIBDEFLATE.libdeflate_alloc_decompressor.restype = ctypes.c_void_p

Stream = tuple[str, bytes, int]  # "deflate" or "gzip", the packed bytes, their inflated size


def blocks_below(cdf: bytes, at: int) -> list[Stream]:
    size, kind = struct.unpack_from(">qi", cdf, at)
    if kind == CVVR:
        packed = cdf[at + CVVR_DATA_AT : at + size]
        return [("gzip", packed, struct.unpack("<I", packed[-4:])[0])]
    if kind != VXR:
        return []
    (following,) = struct.unpack_from(">q", cdf, at + 12)
    entries, used = struct.unpack_from(">ii", cdf, at + VXR_ENTRIES_AT)
    places = struct.unpack_from(f">{used}q", cdf, at + VXR_ENTRIES_AT + 8 + 8 * entries)
    return [s for place in [*places, following] if place for s in blocks_below(cdf, place)]


def streams_of(path: Path, needed: set[str]) -> list[Stream]:
    """The ZIP member, and the blocks of those variables."""
    with zipfile.ZipFile(path) as archive:
        member = max(archive.infolist(), key=lambda m: m.file_size)
        cdf = archive.read(member)
    raw = path.read_bytes()[member.header_offset :]
    start = 30 + sum(struct.unpack_from("<HH", raw, 26))  # the local header, its name and extras
    streams: list[Stream] = [("deflate", raw[start : start + member.compress_size], len(cdf))]
    at = 8
    while at < len(cdf):
        size, kind = struct.unpack_from(">qi", cdf, at)
        name = cdf[at + VDR_NAME_AT : at + VDR_NAME_AT + 256].split(b"\0")[0]
        if kind == Z_VDR and name.decode() in needed:
            blocks = blocks_below(cdf, struct.unpack_from(">q", cdf, at + VDR_INDEX_AT)[0])
            assert blocks, f"{path}: {name.decode()} is not compressed, as ESA's variables are"
            streams += blocks
        at += size
    return streams


def inflating_s(stream: Stream) -> float:
    kind, packed, size = stream
    inflate = getattr(LIBDEFLATE, f"libdeflate_{kind}_decompress")
    inflater = ctypes.c_void_p(LIBDEFLATE.libdeflate_alloc_decompressor())
    out = ctypes.create_string_buffer(size)
    start = time.perf_counter()
    failed = inflate(
        inflater, packed, ctypes.c_size_t(len(packed)), out, ctypes.c_size_t(size), None
    )
    seconds = time.perf_counter() - start
    LIBDEFLATE.libdeflate_free_decompressor(inflater)
    assert not failed
    return seconds


def writing_s(size: int, folder: Path) -> float:
    """Half on each of two threads."""
    piece = bytes(256 << 10)

    def write_half(name: str) -> None:
        with (folder / name).open("wb", buffering=0) as file:
            for _ in range(size // 2 // len(piece)):
                file.write(piece)

    folder.mkdir(parents=True, exist_ok=True)
    start = time.perf_counter()
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(write_half, ["first", "second"]))
    return time.perf_counter() - start


def inflating_on_two_cores_s(files: list[Path], needed: set[str]) -> float:
    """As if the work could be shared out evenly."""
    return sum(inflating_s(s) for path in files for s in streams_of(path, needed)) / 2

"""Builds CDFs byte by byte, for the layouts and the damage that cdflib cannot write."""

import gzip
import re
import struct
from dataclasses import dataclass

import numpy as np

TYPES = {"i1": 1, "i2": 2, "i4": 4, "i8": 8, "u1": 11, "u2": 12, "u4": 14, "f4": 21, "f8": 22}
METHODS = {"rle": 1, "huffman": 2, "gzip": 5}


def pack(method, data):
    if method == "rle":
        return re.sub(b"\0{1,256}", lambda run: bytes([0, len(run[0]) - 1]), data)
    return gzip.compress(data, mtime=0)


@dataclass
class Variable:
    name: str
    values: np.ndarray
    blocks: tuple = ()  # (first, last) of each block; by default one for all
    z: bool = True
    method: str = ""
    sparse: int = 0
    pad: object = None
    nested: bool = False
    type_code: int = 0
    claimed_records: int = 0
    index_loops: bool = False


class Builder:
    def __init__(self, version, order, row_major):
        self.version, self.order, self.row_major = version, order, row_major
        self.offset, self.name_size = ("q", 256) if version >= (3, 0) else ("i", 64)
        self.data = bytearray(8)

    def record(self, kind, form, *fields, tail=b""):
        """In `form`, O is an offset and i an integer. Returns the record's place."""
        form = f">Oi{form}".replace("O", self.offset)
        place = len(self.data)
        self.data += struct.pack(form, struct.calcsize(form) + len(tail), kind, *fields) + tail
        return place

    def link(self, place, field, target):
        """Sets the record's nth leading offset."""
        size = struct.calcsize(self.offset)
        struct.pack_into(f">{self.offset}", self.data, place + 4 + size * (1 + field), target)

    def stored(self, values):
        values = np.asarray(values)
        if not self.row_major:
            values = values.transpose(0, *range(values.ndim - 1, 0, -1))
        return values.astype(values.dtype.newbyteorder(self.order)).tobytes()

    def index(self, entries):
        n = len(entries)
        return self.record(
            6, f"Oii{2 * n}i{n}O", 0, n, n, *(e[i] for i in range(3) for e in entries)
        )

    def block(self, v, first, last):
        raw = self.stored(v.values[first : last + 1])
        if not v.method:
            return first, last, self.record(7, "", tail=raw)
        packed = pack(v.method, raw)
        return first, last, self.record(13, "iO", 0, len(packed), tail=packed)

    def variable(self, v, number, following):
        entries = [self.block(v, *ends) for ends in v.blocks or [(0, len(v.values) - 1)]]
        if v.nested:
            entries = [(e[0], e[1], self.index([e])) for e in entries]
        index = self.index(entries)
        if v.index_loops:
            self.link(index, 0, index)
        method = self.record(11, "4i", METHODS[v.method], 0, 1, 0) if v.method else -1
        shape = v.values.shape[1:]
        dimensions = [len(shape), *shape] * v.z + [-1] * len(shape)
        pad = b"" if v.pad is None else self.stored(np.array([v.pad], v.values.dtype))
        return self.record(
            8 if v.z else 3,
            f"OiiOO5i{128 * (self.version < (2, 5))}xiiOi{self.name_size}s{len(dimensions)}i",
            *(following, v.type_code or TYPES[v.values.dtype.str[1:]]),
            *((v.claimed_records or len(v.values)) - 1, index, index),
            *(1 + 2 * bool(pad) + 4 * bool(v.method), v.sparse, 0, -1, -1),
            *(1, number, method, 0, v.name.encode(), *dimensions),
            tail=pad,
        )

    def attribute(self, name, value, number, following):
        entry = self.record(5, "O9i", 0, number, 51, 0, len(value), 0, 0, 0, -1, -1, tail=value)
        fields = following, entry, 1, number, 1, 0, 0, 0, 0, -1, -1, name
        return self.record(4, f"OO5iO3i{self.name_size}s", *fields)

    def magic(self, compressed):
        first = 0xCDF30001 if self.version >= (3, 0) else 0xCDF26002
        first = 0xFFFF if self.version < (2, 6) else first
        return struct.pack(">II", first, 0xCCCC0001 if compressed else 0xFFFF)


def build(
    variables,
    version=(3, 8),
    order=">",
    row_major=True,
    whole="",
    encoding=0,
    attributes=(),
    list_loops=False,
    claimed_size=0,
):
    b = Builder(version, order, row_major)
    encoding = encoding or (1 if order == ">" else 6)
    header = b.record(1, "O9i256s", 0, *version, encoding, 2 + row_major, 0, 0, 0, 2, -1, b"")
    heads, counts, first_attribute = {True: 0, False: 0}, {True: 0, False: 0}, 0
    for v in variables:
        heads[v.z] = b.variable(v, counts[v.z], heads[v.z])
        counts[v.z] += 1
        if list_loops:
            b.link(heads[v.z], 0, heads[v.z])
    for number, (name, value) in enumerate(attributes):
        first_attribute = b.attribute(name, value, number, first_attribute)
    r_shape = next((v.values.shape[1:] for v in variables if not v.z), ())
    directory = b.record(
        2,
        f"4O5iO3i{len(r_shape)}i",
        *(heads[False], heads[True], first_attribute, 0),
        *(counts[False], len(attributes), -1, len(r_shape), counts[True], 0, 0, 0, -1, *r_shape),
    )
    b.link(directory, 3, len(b.data))
    b.link(header, 0, directory)
    if whole:
        plain, b.data = bytes(b.data[8:]), bytearray(8)
        outer = b.record(10, "OOi", 0, claimed_size or len(plain), 0, tail=pack(whole, plain))
        b.link(outer, 0, b.record(11, "4i", METHODS[whole], 0, 1, 0))
    return b.magic(whole) + bytes(b.data[8:])

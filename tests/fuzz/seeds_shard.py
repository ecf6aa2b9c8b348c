"""Shards of both formats, without their checksums."""

import json

HISTOGRAM = bytes([3, 1, 9, 0, 1, 50, 0, 2, 1]) + bytes(62)


def shard(version, *lines):
    return "\n".join([f"ionturb climatology shard {version}", *map(json.dumps, lines), ""]).encode()


def seeds():
    settings = {"groups": ["all"], "thresholds": {"RODI": 1}}
    lists = {"versions": ["LP 0701"], "notices": ["a"]}
    days = {"20150317A": {"LP": "used", "TEC": "none"}}
    first = shard(1, {"settings": settings, "days": days} | lists)

    used = {"status": "used", "inputs": [{"version": "TEC 0502"}], "step_s": 1, "cautions": ["b"]}
    ledger = lists | {
        "settings": settings | {"grids": [["date:7", "lt:3"]]},
        "days": {"20150317A": {"LP": {"status": "failed", "reason": "c"}, "TEC": used}},
        "credits": [],
        "parts": ["0/2"],
    }
    second = shard(2, ledger, [["RODI", 1]]) + (b"\5" + HISTOGRAM + b"\0") * 2 + b"\0"
    return [first, first + HISTOGRAM * 2, HISTOGRAM * 3, second]

import json


def seeds():
    passes = {
        "format_version": 1,
        "description": "LP version 0701, window 10 s",
        "simulated": True,
        "tec": "Abs_VTEC",
        "crossings": {"decimals": 3, "cells": [2005, 1, 0, 13333]},
        "quantities": {
            "RODI": {"decimals": 3, "cells": [4, 0, 68, 2591687, 5624, 0, 68, 3271191]},
            "TEC": {"decimals": 6, "cells": [86400, 2, 89, -1]},
        },
    }
    return [json.dumps(passes).encode()]

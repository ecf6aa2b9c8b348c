from support import swarm_files
from support.saved_files import hapi_reply


def seeds():
    tables = swarm_files.lp(seconds=2), swarm_files.tec(seconds=2)
    replies = [hapi_reply(table, form) for table in tables for form in ("csv", "json", "binary")]
    return [*replies, replies[0] * 2]

import tarfile

import ncompress

from support.saved_files import gzipped, tarred, zipped

TEXT = b"time,a,b\n" + b"2015-03-17T00:00Z,1,2\n" * 9


def seeds():
    members = {"a.csv": TEXT, "long" * 30: b"x"}
    forms = tarfile.PAX_FORMAT, tarfile.GNU_FORMAT
    tars = [tarred(members, form).rstrip(b"\0") + bytes(1535) for form in forms]
    singles = [gzipped(TEXT) * 2, ncompress.compress(TEXT + bytes(range(256)) * 3)]
    return [*tars, gzipped(tars[0]), zipped(members), *singles]

"""One exception for each ionturb_status."""

from __future__ import annotations


class Error(Exception):
    """The base of all."""


class UsageError(Error, ValueError):
    """An impossible option or argument."""


class InputError(Error):
    """A file that is damaged, or is not what is needed."""


class StorageError(Error, OSError):
    """A missing file, a full disk, too little memory, or no permission."""


class NetworkError(Error):
    """A download that failed for good."""


class NoDataError(Error):
    """Nothing is there for that day."""


class PartialError(Error):
    """Some days of a run failed, and the others are done."""


class IonturbWarning(UserWarning):
    """Something to know about a result."""


BY_STATUS: dict[int, type[Error]] = {
    1: UsageError,
    2: InputError,
    3: StorageError,
    4: NetworkError,
    5: NoDataError,
    7: PartialError,
}

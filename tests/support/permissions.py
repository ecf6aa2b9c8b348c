"""For tests of file permissions, which may run as root."""

import ctypes


def without_privileges():
    """For preexec_fn. Root obeys permissions once it has lost the capability to override them."""
    pr_capbset_drop, cap_dac_override = 24, 1
    ctypes.CDLL(None).prctl(pr_capbset_drop, cap_dac_override, 0, 0, 0)

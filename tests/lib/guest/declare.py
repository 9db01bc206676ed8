# SPDX-License-Identifier: GPL-2.0-only
"""The decorator @case, which declares a function as a test that runs in the guest."""

DATASHEET_PANELS = ["epd1in54b-v2", "aes200200a00", "epd2in13-v1", "dee152152a", "gdeh042z96"]
DEFAULT_KERNEL = "6.12"
# Any idle panel is in deep sleep after this time, even if the kernel's timer is 25% late.
SLEEP_S = 460
ALL_KERNELS = (DEFAULT_KERNEL, "6.1", "debug")
ARM_KERNELS = ("armhf", "arm64")
# Emulated Raspberry Pi boards. A case may list these in `kernels` too.
BOARDS = ("pi0", "pi3", "pi4")


class Skip(Exception):
    """Raise it with the reason why a case cannot run on this kernel or panel."""


def every_panel():
    """The names of all panels. Pass this to case() uncalled, since it works only on the host."""
    from tests.lib.catalogue import catalogue
    return list(catalogue())


def case(*, kernels=(DEFAULT_KERNEL,), slow=False, vm=(), limit_s=7200, **parameters):
    """Run the function in the guest for each kernel and each combination of parameters.

    A parameter is a list of literals, or a function that returns one. Any kernel but the default
    implies `slow`. `vm` holds further arguments for epd-vm; cases with the same `vm` and kernel
    share a boot. `limit_s` is the time limit, on the guest's clock. Decorators may be stacked, and
    where two give the same combination, the upper one's options apply.
    """
    def decorate(function):
        variant = dict(kernels=kernels, slow=slow, vm=tuple(vm), limit_s=limit_s,
                       parameters=parameters)
        function.variants = [variant] + getattr(function, "variants", [])
        return function
    return decorate

# SPDX-License-Identifier: GPL-2.0-only
"""One exception for each of epdctl's exit statuses."""

BAD_PICTURE = 5


class Error(Exception):
    """The base of this package's exceptions. The message gives the cause and the cure."""

    exit_status = 1


class UsageError(Error, ValueError):
    """A picture, option or setting makes no sense, or this panel does not have it."""

    exit_status = 2


class NoPanelError(Error):
    """The driver has no such panel."""

    exit_status = 3


class InUseError(Error):
    """A desktop, another program or the text console has the panel."""

    exit_status = 4


class RefreshError(Error):
    """The panel failed to refresh. The driver keeps the picture and tries again."""

    exit_status = 6


class WaitTimeoutError(Error, TimeoutError):
    """The timeout expired before the screen showed the picture. The picture will still appear."""

    exit_status = 7


class AccessError(Error, PermissionError):
    """The user is neither root nor in group video."""

    exit_status = 8


def error_for(exit_status: int, message: str) -> Error:
    kinds = {kind.exit_status: kind for kind in (
        UsageError, NoPanelError, InUseError, RefreshError, WaitTimeoutError, AccessError)}
    kinds[BAD_PICTURE] = UsageError
    return kinds.get(exit_status, Error)(message)

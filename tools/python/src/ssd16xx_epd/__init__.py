# SPDX-License-Identifier: GPL-2.0-only
"""Show Pillow images, picture files and text on an e-paper screen that the ssd16xx-epd driver runs.

    panel = Panel()
    image = Image.new("RGB", panel.size, "white")
    panel.show(image)
"""
from ._errors import (AccessError, Error, InUseError, NoPanelError, RefreshError, UsageError,
                      WaitTimeoutError)
from ._panel import Panel, PreviewPanel

__all__ = ["AccessError", "Error", "InUseError", "NoPanelError", "Panel", "PreviewPanel",
           "RefreshError", "UsageError", "WaitTimeoutError"]

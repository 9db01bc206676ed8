#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# A typewriter: today's notes in nano, with nothing else on the screen. Ctrl+S saves, and Ctrl+X
# saves and ends. It needs the packages kbd, console-setup-linux and nano.
# Run "sudo epdctl console on --save" once, log in with a keyboard, and start this.
set -eu

# Unlike the kernel's fonts, Terminus has curly quotes, dashes and most European letters.
# Its sizes are 12x6, 14, 16, 18x10, 20x10, 22x11, 24x12, 28x14 and 32x16.
setfont "Uni2-Terminus${SIZE:-20x10}"

export LC_ALL=C.UTF-8
exec nano --zero --softwrap --atblanks --saveonexit "${1:-$HOME/$(date +%F).txt}"

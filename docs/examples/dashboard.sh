#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Shows the time, the date, the free disk space and a QR code, on a screen of any size.
# It needs the package qrencode. To run it every minute, add these lines with "crontab -e":
#     PATH=/usr/local/bin:/usr/bin:/bin
#     * * * * * $HOME/dashboard.sh
set -eu

# In a batch, the screen refreshes once and not four times.
[ "${EPDCTL_BATCH-}" ] || exec epdctl batch sh "$0"

epdctl text --at 0,0 --box 100%x50% "$(date +%H:%M)"
epdctl text --at 35%,50% --box 65%x25% --color red "$(date '+%a %-d %b')"
df -h / | awk 'NR == 2 { print $4, "free" }' | epdctl text --at 35%,75% --box 65%x25% --invert
qrencode -m 1 -o - "http://$(uname -n).local" | epdctl show --at 0,50% --box 35%x50% -

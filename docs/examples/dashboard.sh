#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Shows the time, the date, the free disk space and a QR code, on a screen of any size.
# It needs the package qrencode. To run it every minute, add these lines with "crontab -e":
#     PATH=/usr/local/bin:/usr/bin:/bin
#     * * * * * $HOME/dashboard.sh
set -eu

# The boxes are collected in a file, so that the screen refreshes once and not four times.
page=$(mktemp)
trap 'rm -f "$page"' EXIT

epdctl text --preview "$page" --at 0,0 --box 100%x50% "$(date +%H:%M)"
epdctl text --preview "$page" --at 35%,50% --box 65%x25% --color red "$(date '+%a %-d %b')"
df -h / | awk 'NR == 2 { print $4, "free" }' |
	epdctl text --preview "$page" --at 35%,75% --box 65%x25% --invert
qrencode -m 1 -o - "http://$(uname -n).local" |
	epdctl show --preview "$page" --at 0,50% --box 35%x50% -

epdctl show "$page"

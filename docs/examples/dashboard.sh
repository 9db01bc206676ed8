#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# A clock, the weather, ~/calendar.txt, a table and a QR code, laid out for a 4.2" screen.
# It needs qrencode, fonts-symbola and, for non-Latin text, fonts-noto-core and fonts-noto-cjk.
# To run it every ten minutes, add these lines with "crontab -e":
#     PATH=/usr/local/bin:/usr/bin:/bin
#     */10 * * * * $HOME/dashboard.sh
set -eu

# In a batch, the screen refreshes once and not for each box.
[ "${EPDCTL_BATCH-}" ] || exec epdctl batch sh "$0"
touch -a ~/calendar.txt

epdctl text --at 0,0 --box 52%x24% --font "DejaVu Sans Bold" "$(date +%H:%M)"
epdctl text --at 0,24% --box 52%x10% --color red "$(date '+%A %-d %B')"
epdctl text --at 52%,0 --box 16%x34% --size 30 "⛅ 12°"
epdctl text --at 68%,0 --box 16%x34% --size 30 "🌧️ 9°"
epdctl text --at 84%,0 --box 16%x34% --size 30 "🌨️ -1°"
epdctl clear --at 0,34% --box 100%x1% --color red
epdctl text --at 0,35% --box 100%x37% --size 20 --align left --valign top --allow-empty \
	<~/calendar.txt
epdctl clear --at 0,72% --box 100%x1% --color black
df -h --output=target,size,avail,pcent / | epdctl text --at 0,73% --box 78%x27% --font Monospace
qrencode -m 1 -o - "http://$(uname -n).local" | epdctl show --at 78%,73% --box 22%x27% -

#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Shows this computer's name and addresses, and updates the screen when they change.
# address.service starts it at boot.
set -eu

shown=
while true; do
	# The first address of each interface that has a link: IPv4, or else IPv6
	addresses=$(ip -brief address show scope global |
		awk '$2 !~ /DOWN|DORMANT/ && $3 { sub("/.*", "", $3); print $3 }')
	text=$(printf '%s\n%s' "$(uname -n)" "${addresses:-no network}")
	[ "$text" = "$shown" ] || epdctl text -- "$text"
	shown=$text
	sleep 5
done

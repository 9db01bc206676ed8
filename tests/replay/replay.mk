# SPDX-License-Identifier: GPL-2.0-only
FUZZ_REPLAY_SEED ?= 0
FUZZ_REPLAY_COUNT ?= 500000

.PHONY: fuzz-replay
fuzz-replay:
	"$$(tools/vpanel/build-host replay-fuzz)" $(FUZZ_REPLAY_SEED) $(FUZZ_REPLAY_COUNT)

// SPDX-License-Identifier: GPL-2.0-only
#include "cli.h"
#include "self-test.h"

const struct self_test_result self_test_results[] = {
	{ "identity", "chip_status" },
	{ "identity", "user_id" },
	{ "identity", "waveform_version" },
	{ "supply", "supply_status",
	  "The panel's supply is low. Check the 3.3 V wire or battery." },
	{ "supply", "hv_status",
	  "The drive voltage does not come up. Check the ribbon cable and the board's booster." },
	{ "ram", "ram_status",
	  "Data does not come back as sent. Shorten the wires or lower the speed." },
	{ "break", "break_status", "The glass is cracked." },
	{}
};

bool self_test_is_bad(const struct self_test_result *result, const char *value)
{
	return result->cure && value && !has_word("ok unknown", value);
}

// SPDX-License-Identifier: GPL-2.0-only
/* libFuzzer target: any .dtbo file can be read, with each of its own parameters applied. */
#include <stdint.h>

#include "boot/fdt.h"
#include "boot/overlay-claims.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void add_parameter(void *name, G_GNUC_UNUSED void *value, void *parameters)
{
	g_ptr_array_add(parameters, g_strconcat(name, "=25", NULL));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	g_autoptr(GPtrArray) parameters = g_ptr_array_new_with_free_func(g_free);
	g_autoptr(GPtrArray) nodes = fdt_parse((const char *)data, size);
	struct fdt_node *overrides = nodes ? fdt_find_path(nodes, "/__overrides__") : NULL;
	struct overlay_claims claims;

	if (overrides)
		g_hash_table_foreach(overrides->properties, add_parameter, parameters);
	g_assert(overlay_read_claims(&claims, (const char *)data, size, parameters) == !!nodes);
	return 0;
}

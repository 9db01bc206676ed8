// SPDX-License-Identifier: GPL-2.0-only
/* libFuzzer target: any file can safely be read as an overlay, a base tree or overlay_map.dtb. */
#include <stdint.h>

#include "devicetree/claims.h"
#include "devicetree/dtoverlay.h"
#include "devicetree/dtparam.h"
#include "devicetree/stand-in.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void add_parameter(void *name, G_GNUC_UNUSED void *value, void *parameters)
{
	if (*(char *)name)
		g_ptr_array_add(parameters, g_strconcat(name, "=25", NULL));
}

/* Merges the file into @base with each of its own parameters, and frees @base. */
static void exercise(struct fdt_node *base, const char *data, size_t size)
{
	g_autoptr(GPtrArray) parameters = g_ptr_array_new_with_free_func(g_free);
	g_autoptr(GArray) claims = NULL;
	struct fdt_node *overlay = fdt_parse(data, size);
	struct fdt_node *overrides = fdt_child(overlay, "__overrides__");

	if (overrides)
		g_hash_table_foreach(overrides->properties, add_parameter, parameters);
	dtoverlay_map(overlay, "bcm2711", "fragment");
	dtoverlay_resolve(base, overlay);
	for (guint i = 0; i < parameters->len; i++) {
		dtparam_apply(overlay, parameters->pdata[i]);
		dtparam_apply(base, parameters->pdata[i]);
	}
	dtoverlay_merge(base, overlay);
	fdt_free(overlay);
	stand_in_bus(base, 1, 3);

	claims = claims_read(base);
	for (guint i = 0; i < claims->len; i++) {
		const struct claim *claim = &g_array_index(claims, struct claim, i);

		g_assert(claim->number < GPIO_LIMIT && claim->device->depth <= FDT_DEPTH_LIMIT + 1);
	}
	fdt_free(base);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct fdt_node *base = fdt_parse((const char *)data, size);

	if (base) {
		exercise(base, (const char *)data, size);
		exercise(stand_in_tree(1), (const char *)data, size);
	}
	return 0;
}

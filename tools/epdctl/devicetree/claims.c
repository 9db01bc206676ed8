// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>

#include "claims.h"

struct survey {
	GArray *claims;
	/* From phandle to node */
	GHashTable *phandles;
	/* The GPIO controller of the 40-pin header */
	const struct fdt_node *gpio;
	const struct fdt_node *device;
};

static void add(struct survey *survey, enum claim_kind kind, gint64 number)
{
	const struct fdt_node *parent = survey->device->parent;
	struct claim claim = { kind, survey->device, number, parent && !fdt_is_enabled(parent) };

	if (number >= 0 && number < GPIO_LIMIT)
		g_array_append_val(survey->claims, claim);
}

static struct fdt_node *node_at(const struct survey *survey, const GString *value, size_t offset)
{
	gint64 phandle = fdt_cell(value, offset);

	return phandle > 0 ? g_hash_table_lookup(survey->phandles, GUINT_TO_POINTER(phandle)) : NULL;
}

/*
 * The pin groups in a Pi 5's base tree list their pins by name, such as "gpio18". If an overlay
 * adds pin numbers in brcm,pins, those override the names.
 */
static void read_group(struct survey *survey, const struct fdt_node *group)
{
	const GString *numbers = fdt_property(group, "brcm,pins");
	const GString *names = numbers ? NULL : fdt_property(group, "pins");

	for (size_t at = 0; numbers && at < numbers->len; at += FDT_CELL)
		add(survey, CLAIM_GPIO, fdt_cell(numbers, at));
	for (size_t at = 0; names && at < names->len; at += strlen(names->str + at) + 1)
		if (g_str_has_prefix(names->str + at, "gpio"))
			add(survey, CLAIM_GPIO, strtol(names->str + at + strlen("gpio"), NULL, 10));
	for (guint i = 0; i < group->children->len; i++)
		read_group(survey, group->children->pdata[i]);
}

/*
 * Only the "default" pinctrl state is applied at probe. Some devices, such as the camera's I2C mux,
 * have no such state.
 */
static void read_pin_state(struct survey *survey)
{
	const GString *groups = fdt_property(survey->device, "pinctrl-0");

	if (!g_str_equal(fdt_string(survey->device, "pinctrl-names") ?: "default", "default"))
		return;
	for (size_t at = 0; groups && at < groups->len; at += FDT_CELL) {
		const struct fdt_node *group = node_at(survey, groups, at), *above = group;

		while (above && above != survey->gpio)
			above = above->parent;
		if (above)
			read_group(survey, group);
	}
}

/*
 * Each entry of @list is a phandle, followed by as many cells as the property @cells of that node
 * says. Returns the number of entries. With @claim, also adds a claim for each header GPIO.
 */
static int read_references(struct survey *survey, const GString *list, const char *cells,
			   bool claim)
{
	int count = 0;

	for (size_t at = 0; list && at < list->len; count++) {
		const struct fdt_node *provider = node_at(survey, list, at);
		gint64 length = fdt_cell(fdt_property(provider, cells), 0);

		if (claim && provider && provider == survey->gpio)
			add(survey, CLAIM_GPIO, fdt_cell(list, at + FDT_CELL));
		at += FDT_CELL * (1 + (provider ? (length < 0 ? 2 : MIN(length, 16)) : 0));
	}
	return count;
}

/* GPIO hogs and "interrupts" list pairs of a pin number and flags, with no phandle. */
static void read_pairs(struct survey *survey, const char *name)
{
	const GString *list = fdt_property(survey->device, name);

	for (size_t at = 0; list && at < list->len; at += 2 * FDT_CELL)
		add(survey, CLAIM_GPIO, fdt_cell(list, at));
}

static bool lists_gpios(const char *property)
{
	const char *dash = strrchr(property, '-');
	const char *last_word = dash ? dash + 1 : property;

	return g_str_equal(last_word, "gpios") || g_str_equal(last_word, "gpio");
}

static void read_device(struct survey *survey)
{
	const struct fdt_node *device = survey->device;
	GHashTableIter iter;
	void *name, *value;

	if (fdt_property(device, "gpio-hog")) {
		if (device->parent == survey->gpio)
			read_pairs(survey, "gpios");
		return;
	}
	read_pin_state(survey);
	if (node_at(survey, fdt_property(device, "interrupt-parent"), 0) == survey->gpio)
		read_pairs(survey, "interrupts");
	read_references(survey, fdt_property(device, "interrupts-extended"), "#interrupt-cells", true);
	g_hash_table_iter_init(&iter, device->properties);
	while (g_hash_table_iter_next(&iter, &name, &value))
		if (lists_gpios(name))
			read_references(survey, value, "#gpio-cells", true);
}

static void read_bus(struct survey *survey, const struct fdt_node *bus)
{
	const GString *chip_selects = fdt_property(bus, "cs-gpios");

	survey->device = bus;
	if (!fdt_is_enabled(bus))
		add(survey, CLAIM_BUS_OFF, 0);
	if (chip_selects)
		add(survey, CLAIM_BUS_SIZE, read_references(survey, chip_selects, "#gpio-cells", false));
	for (guint i = 0; i < bus->children->len; i++) {
		survey->device = bus->children->pdata[i];
		if (fdt_is_okay(survey->device))
			add(survey, CLAIM_CHIP_SELECT, fdt_cell(fdt_property(survey->device, "reg"), 0));
	}
}

struct fdt_node *claims_find_bus(struct fdt_node *root, int bus)
{
	g_autofree char *alias = g_strdup_printf("spi%d", bus);

	return fdt_find_path(root, alias);
}

GArray *claims_read(struct fdt_node *root)
{
	g_autoptr(GHashTable) phandles = g_hash_table_new(NULL, NULL);
	g_autoptr(GPtrArray) nodes = fdt_nodes(root);
	struct survey survey = {
		g_array_new(FALSE, FALSE, sizeof(struct claim)), phandles, fdt_find_label(root, "gpio"),
	};

	for (guint i = 0; i < nodes->len; i++) {
		gint64 phandle = fdt_cell(fdt_property(nodes->pdata[i], "phandle"), 0);

		if (phandle > 0)
			g_hash_table_insert(phandles, GUINT_TO_POINTER(phandle), nodes->pdata[i]);
	}
	for (guint i = 0; survey.gpio && i < nodes->len; i++) {
		survey.device = nodes->pdata[i];
		/*
		 * Skip __overrides__ and the like: a parameter named act-gpio is not a GPIO
		 * property.
		 */
		if (!g_str_has_prefix(survey.device->name, "__") && fdt_is_okay(survey.device))
			read_device(&survey);
	}
	for (int number = 0; number <= LAST_SPI_BUS; number++)
		if (claims_find_bus(root, number))
			read_bus(&survey, claims_find_bus(root, number));
	return survey.claims;
}

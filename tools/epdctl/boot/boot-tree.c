// SPDX-License-Identifier: GPL-2.0-only
/*
 * Applies the lines of config.txt to a devicetree in the firmware's order. Reading the tree's
 * claims after each line shows which line caused which claim.
 */
#include "boot-tree.h"
#include "devicetree/dtoverlay.h"
#include "devicetree/dtparam.h"
#include "devicetree/stand-in.h"
#include "files.h"
#include "overlay-params.h"
#include "pi-model.h"

#define FILE_SIZE_LIMIT (1 << 20)
#define UART_TX_GPIO 14
#define UART_RX_GPIO 15

struct build {
	const struct boot_config *boot;
	struct boot_tree *tree;
	struct fdt_node *map;
	/* The last dtoverlay line, which later dtparam lines add to, and its overlay if loaded */
	const struct boot_line *open;
	struct fdt_node *overlay;
};

/* Frees @path. */
static struct fdt_node *read_tree(char *path)
{
	g_autoptr(GString) file = path ? read_file(path, FILE_SIZE_LIMIT) : NULL;

	g_free(path);
	return file ? fdt_parse(file->str, file->len) : NULL;
}

static struct fdt_node *read_base_tree(const struct boot_config *boot)
{
	const struct boot_line *named = boot_setting(boot, "device_tree");
	const struct pi_model *model = pi_model();
	const char *name = named ? named->line->value : model ? model->tree : NULL;
	struct fdt_node *root = name ? read_tree(boot_os_path(boot, name)) : NULL;

	/* The mainline kernel's trees have other labels and aliases, or none. */
	if (fdt_find_label(root, "gpio") && fdt_find_label(root, "spidev0"))
		return root;
	fdt_free(root);
	return stand_in_tree(model ? model->soc->last_spi_bus : LAST_SPI_BUS);
}

static bool same_claim(const struct claim *a, const struct claim *b)
{
	return a->kind == b->kind && a->device == b->device && a->number == b->number;
}

/*
 * Records the line @at as the cause of every claim that is new since the last call. A device on a
 * disabled bus is attributed to the line that added it or, if it comes from the base tree, to the
 * line that enables the bus.
 */
static void attribute_claims(struct boot_tree *tree, const struct boot_line *at, const char *cause)
{
	GArray *attributed = g_array_new(FALSE, FALSE, sizeof(struct boot_claim));

	g_autoptr(GArray) claims = claims_read(tree->root);

	for (guint i = 0; i < claims->len; i++) {
		struct boot_claim entry = {
			g_array_index(claims, struct claim, i), at, g_intern_string(cause),
		};

		for (guint j = 0; j < tree->claims->len; j++) {
			const struct boot_claim *old = boot_claim(tree, j);

			if (same_claim(&old->claim, &entry.claim) &&
			    (old->at || old->claim.dormant == entry.claim.dormant)) {
				entry.at = old->at;
				entry.cause = old->cause;
			}
		}
		g_array_append_val(attributed, entry);
	}
	g_array_unref(tree->claims);
	tree->claims = attributed;
}

/* Imitates our overlay. The .dtbo is not read, since setup may run before it is installed. */
static void add_panel(struct boot_tree *tree, const struct boot_line *at)
{
	g_autoptr(GPtrArray) parameters = config_overlay_parameters(at->config, at->line);
	struct overlay panel = overlay_interpret(parameters);
	struct fdt_node *bus = claims_find_bus(tree->root, panel.bus), *device;

	g_autofree char *spidev = g_strdup_printf("spidev@%d", panel.chip_select);

	if (!panel.name || !bus)
		return;
	if (!fdt_child(bus, spidev)) {
		g_ptr_array_add(tree->early_panels, (void *)at);
		/*
		 * Continue as if the missing spiN-Mcs overlay, which doctor asks for, were loaded.
		 */
		stand_in_bus(tree->root, panel.bus, panel.chip_select + 1);
	}
	fdt_set_string(bus, "status", "okay");
	fdt_set_string(fdt_child(bus, spidev) ?: fdt_new(bus, spidev), "status", "disabled");
	device = fdt_new(bus, OVERLAY_NAME);
	fdt_set_cell(device, "reg", 0, panel.chip_select);
	for (int pin = 0; pin < PIN_COUNT; pin++)
		if (panel.pins[pin] != NO_PIN)
			stand_in_take_gpio(tree->root, device, panel.pins[pin]);
}

/*
 * Applies @parameter to the current overlay or, if that has no such parameter, to the base tree.
 * Returns whether it was applied to the base tree.
 */
static bool apply_parameter(struct build *build, const char *parameter)
{
	if (build->open && config_is_ours(build->open->line) && overlay_has_parameter(parameter))
		return false;
	return !dtparam_apply(build->overlay, parameter) &&
	       dtparam_apply(build->tree->root, parameter);
}

static void load_overlay(struct build *build, const struct boot_line *at, const char *mapped)
{
	g_auto(GStrv) words = g_strsplit(mapped, ",", -1);
	g_autofree char *file = g_strconcat(words[0], ".dtbo", NULL);

	g_autoptr(GPtrArray) parameters = config_overlay_parameters(at->config, at->line);

	build->overlay = read_tree(boot_overlay_path(build->boot, file));
	if (!build->overlay)
		stand_in_overlay(build->tree->root, words[0], parameters);
	else if (!dtoverlay_resolve(build->tree->root, build->overlay))
		fdt_free(g_steal_pointer(&build->overlay));
	for (char **word = words + 1; *word; word++)
		apply_parameter(build, *word);
}

static void open_overlay(struct build *build, const struct boot_line *at)
{
	const struct pi_model *model = pi_model();
	const char *mapped = dtoverlay_map(build->map, model ? model->soc->name : NULL,
					   at->line->name);

	build->open = at;
	if (config_is_ours(at->line))
		add_panel(build->tree, at);
	else if (mapped && *mapped)
		load_overlay(build, at, mapped);
	for (guint i = 0; i < at->line->parameters->len; i++)
		apply_parameter(build, at->line->parameters->pdata[i]);
	attribute_claims(build->tree, at, at->line->name);
}

static void close_overlay(struct build *build)
{
	if (!build->overlay)
		return;
	dtoverlay_merge(build->tree->root, build->overlay);
	fdt_free(g_steal_pointer(&build->overlay));
	attribute_claims(build->tree, build->open, build->open->line->name);
}

static void apply_dtparam_line(struct build *build, const struct boot_line *at)
{
	for (guint i = 0; i < at->line->parameters->len; i++) {
		const char *parameter = at->line->parameters->pdata[i];
		g_autofree char *cause = g_strconcat("dtparam=", parameter, NULL);

		if (apply_parameter(build, parameter))
			attribute_claims(build->tree, at, cause);
	}
}

/*
 * For enable_uart, the firmware itself enables or disables the first serial port, and assigns pins
 * to it if it has none.
 */
static void apply_enable_uart(struct boot_tree *tree, const struct boot_line *at)
{
	struct fdt_node *port = fdt_find_path(tree->root, "serial0");
	bool on = dtparam_is_on(at->line->value), has_pins = false;

	if (!port)
		return;
	for (guint i = 0; i < tree->claims->len; i++) {
		const struct boot_claim *entry = boot_claim(tree, i);

		/* An overlay or parameter has asked for the port. */
		if (entry->claim.device == port && entry->at)
			return;
	}
	fdt_set_string(port, "status", on ? "okay" : "disabled");
	attribute_claims(tree, at, "enable_uart=1");
	for (guint i = 0; i < tree->claims->len; i++)
		has_pins |= boot_claim(tree, i)->claim.device == port;
	if (has_pins)
		return;
	stand_in_take_gpio(tree->root, port, UART_TX_GPIO);
	stand_in_take_gpio(tree->root, port, UART_RX_GPIO);
	attribute_claims(tree, at, "enable_uart=1");
}

struct boot_tree *boot_tree_build(const struct boot_config *boot)
{
	const struct boot_line *uart = boot_setting(boot, "enable_uart");
	struct boot_tree *tree = g_new(struct boot_tree, 1);
	struct build build = { boot, tree, read_tree(boot_overlay_path(boot, "overlay_map.dtb")) };

	tree->root = read_base_tree(boot);
	tree->claims = g_array_new(FALSE, FALSE, sizeof(struct boot_claim));
	tree->early_panels = g_ptr_array_new();
	attribute_claims(tree, NULL, NULL);
	for (guint i = 0; i < boot->lines->len; i++) {
		const struct boot_line *at = boot_line(boot, i);

		if (at->active && at->line->kind == LINE_OVERLAY) {
			close_overlay(&build);
			open_overlay(&build, at);
		} else if (at->active && at->line->kind == LINE_PARAMS) {
			apply_dtparam_line(&build, at);
		}
	}
	close_overlay(&build);
	if (uart)
		apply_enable_uart(tree, uart);
	for (guint i = tree->claims->len; i--;)
		if (boot_claim(tree, i)->claim.dormant)
			g_array_remove_index(tree->claims, i);
	fdt_free(build.map);
	return tree;
}

void boot_tree_free(struct boot_tree *tree)
{
	fdt_free(tree->root);
	g_array_unref(tree->claims);
	g_ptr_array_unref(tree->early_panels);
	g_free(tree);
}

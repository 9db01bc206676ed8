// SPDX-License-Identifier: GPL-2.0-only
/*
 * The parameters are applied first, as the firmware does it: see "Device Trees, overlays and
 * parameters" in the Raspberry Pi documentation. Only the kinds that move a pin or switch a node
 * on or off are followed.
 */
#include <stdlib.h>

#include "cli.h"
#include "fdt.h"
#include "overlay-claims.h"

#define CELL 4
#define GPIO_COUNT 64
#define OFFSET_LIMIT 1024
/* Our own mark on a fragment that a parameter has switched: "1" or "0" */
#define SWITCHED " switched"

static bool is_true(const char *value)
{
	return !has_word("off no n false 0 disabled", value);
}

/* "+1-2=3!4" turns fragment 1 on, 2 off, 3 to @value and 4 to its opposite. */
static void switch_fragments(const GPtrArray *nodes, const char *list, bool value)
{
	while (*list && strchr("+-=!", *list)) {
		g_autofree char *path = g_strdup_printf("/fragment@%ld", strtol(list + 1, NULL, 10));
		bool on = *list == '+' || (*list == '=' && value) || (*list == '!' && !value);
		struct fdt_node *fragment = fdt_find_path(nodes, path);

		if (fragment)
			fdt_set_property(fragment, SWITCHED, on ? "1" : "0", 1);
		list += 1 + strspn(list + 1, G_CSET_DIGITS);
	}
}

static void set_cell(struct fdt_node *node, const char *name, size_t offset, guint32 number)
{
	guint32 cell = GUINT32_TO_BE(number);
	GString *value;

	if (offset > OFFSET_LIMIT)
		return;
	if (!fdt_property(node, name))
		fdt_set_property(node, name, "", 0);
	value = fdt_property(node, name);
	while (value->len < offset + CELL)
		g_string_append_c(value, '\0');
	memcpy(value->str + offset, &cell, CELL);
}

/* @target is "name:offset" for a cell, "name?" or "name!" for a flag, or "status". */
static void override(struct fdt_node *node, const char *target, const char *value)
{
	g_autofree char *name = g_strndup(target, strcspn(target, ":;.#?![{="));
	const char *kind = target + strlen(name), *literal = strchr(kind, '=');

	if (!node || strchr(kind, '{'))
		return;
	if (literal && literal[1])
		value = literal + 1;
	if (*kind == ':')
		set_cell(node, name, strtoul(kind + 1, NULL, 10), strtoul(value, NULL, 0));
	else if (*kind == (is_true(value) ? '!' : '?'))
		g_hash_table_remove(node->properties, name);
	else if (g_str_equal(name, "status"))
		fdt_set_property(node, name, is_true(value) ? "ok" : "no", 2);
}

/* A parameter is a list of phandles, each followed by a target in that node. */
static void apply_parameter(const GPtrArray *nodes, const char *parameter)
{
	g_auto(GStrv) parts = g_strsplit(parameter, "=", 2);
	const GString *found = fdt_property(fdt_find_path(nodes, "/__overrides__"), parts[0] ?: "");

	g_autoptr(GString) list = found ? g_string_new_len(found->str, found->len) : NULL;
	const char *value = parts[0] && parts[1] ? parts[1] : "1";
	gint64 phandle;

	for (size_t at = 0; (phandle = fdt_cell(list, at)) >= 0;) {
		const char *target = list->str + at + CELL;
		g_autofree char *cell = NULL;

		at += CELL + strlen(target) + 1;
		/* A lookup table that goes on beyond its string */
		if (strchr(target, '{') && !strchr(target, '}'))
			return;
		/* "name:0=" has its value in the next cell. */
		if (phandle && strchr(target, ':') && g_str_has_suffix(target, "=")) {
			cell = g_strdup_printf("%u", (guint32)fdt_cell(list, at));
			at += CELL;
		}
		if (phandle)
			override(fdt_find_phandle(nodes, phandle), target, cell ?: value);
		else
			switch_fragments(nodes, target, is_true(value));
	}
}

static bool is_disabled(const struct fdt_node *node)
{
	const GString *status = fdt_property(node, "status");

	return status && !g_str_has_prefix(status->str, "ok");
}

/* Whether @node is the body of a fragment, and the firmware merges that into the tree */
static bool is_merged(const struct fdt_node *node)
{
	const GString *switched = node ? fdt_property(node->parent, SWITCHED) : NULL;

	if (!node || !has_word("__overlay__ __dormant__", basename(node->path)))
		return false;
	return switched ? *switched->str == '1' : g_str_has_suffix(node->path, "__overlay__");
}

static bool is_active(const struct fdt_node *node)
{
	for (; node && !is_disabled(node); node = node->parent)
		if (is_merged(node))
			return true;
	return false;
}

static void claim_gpio(struct overlay_claims *claims, gint64 gpio)
{
	if (gpio >= 0 && gpio < GPIO_COUNT)
		claims->gpios |= (guint64)1 << gpio;
}

/* The Pi 5's own groups have names, such as "gpio18", in place of numbers. */
static void claim_pin_group(struct overlay_claims *claims, const struct fdt_node *group)
{
	const GString *numbers = fdt_property(group, "brcm,pins");
	const GString *names = fdt_property(group, "pins");

	for (size_t at = 0; numbers && at < numbers->len; at += CELL)
		claim_gpio(claims, fdt_cell(numbers, at));
	for (size_t at = 0; names && at < names->len; at += strlen(names->str + at) + 1)
		if (g_str_has_prefix(names->str + at, "gpio"))
			claim_gpio(claims, strtol(names->str + at + strlen("gpio"), NULL, 10));
}

/* Returns the chip select of @node as a bit, or 0 if it is no SPI device. */
static unsigned int claim_node(struct overlay_claims *claims, const GPtrArray *nodes,
			       const struct fdt_node *node)
{
	const GString *groups = fdt_property(node, "pinctrl-0");
	gint64 address = fdt_cell(fdt_property(node, "reg"), 0);

	/* A new group of pins counts once a device uses it; one of the base tree has its user. */
	for (size_t at = 0; groups && at < groups->len; at += CELL)
		claim_pin_group(claims, fdt_find_phandle(nodes, fdt_cell(groups, at)));
	if (is_merged(node))
		claim_pin_group(claims, node);
	if (fdt_property(node, "gpio-hog"))
		claim_gpio(claims, fdt_cell(fdt_property(node, "gpios"), 0));
	return fdt_property(node, "spi-max-frequency") && address >= 0 && address <= 1 ?
	       1 << address : 0;
}

/* A place where the overlay refers to a label of the base tree */
struct reference {
	const struct fdt_node *node;
	const char *property;
	size_t offset;
};

static GArray *find_references(const GPtrArray *nodes, const char *label)
{
	const GString *list = fdt_property(fdt_find_path(nodes, "/__fixups__"), label);
	GArray *references = g_array_new(FALSE, FALSE, sizeof(struct reference));

	for (size_t at = 0; list && at < list->len; at += strlen(list->str + at) + 1) {
		g_auto(GStrv) parts = g_strsplit(list->str + at, ":", 3);
		struct reference found;

		if (g_strv_length(parts) != 3)
			continue;
		found.node = fdt_find_path(nodes, parts[0]);
		found.property = g_intern_string(parts[1]);
		found.offset = strtoul(parts[2], NULL, 10);
		if (found.node)
			g_array_append_val(references, found);
	}
	return references;
}

static void claim_referenced_gpios(struct overlay_claims *claims, const GPtrArray *nodes)
{
	g_autoptr(GArray) references = find_references(nodes, "gpio");

	for (guint i = 0; i < references->len; i++) {
		const struct reference *at = &g_array_index(references, struct reference, i);

		if (!is_active(at->node))
			continue;
		if (g_str_equal(at->property, "interrupt-parent"))
			claim_gpio(claims, fdt_cell(fdt_property(at->node, "interrupts"), 0));
		else
			claim_gpio(claims, fdt_cell(fdt_property(at->node, at->property),
						    at->offset + CELL));
	}
}

/* Whether a merged fragment targets @label and leaves it @disabled, or not. */
static bool targets(const GPtrArray *nodes, const char *label, bool disabled)
{
	g_autoptr(GArray) references = find_references(nodes, label);

	for (guint i = 0; i < references->len; i++) {
		const struct reference *at = &g_array_index(references, struct reference, i);

		for (guint j = 0; j < nodes->len; j++) {
			const struct fdt_node *body = nodes->pdata[j];

			if (body->parent == at->node && is_merged(body) &&
			    is_disabled(body) == disabled)
				return true;
		}
	}
	return false;
}

bool overlay_read_claims(struct overlay_claims *claims, const char *data, size_t length,
			 const GPtrArray *parameters)
{
	g_autoptr(GPtrArray) nodes = fdt_parse(data, length);
	unsigned int devices = 0;

	*claims = (struct overlay_claims){};
	if (!nodes)
		return false;
	for (guint i = 0; i < parameters->len; i++)
		apply_parameter(nodes, parameters->pdata[i]);
	for (guint i = 0; i < nodes->len; i++)
		if (is_active(nodes->pdata[i]))
			devices |= claim_node(claims, nodes, nodes->pdata[i]);
	claim_referenced_gpios(claims, nodes);
	/* A device on spi0 has to remove the spidev from its chip select. */
	claims->chip_selects = devices & (targets(nodes, "spidev0", true) |
					  targets(nodes, "spidev1", true) << 1);
	claims->i2s = targets(nodes, "i2s", false) || targets(nodes, "i2s_clk_producer", false) ||
		      targets(nodes, "i2s_clk_consumer", false);
	return true;
}

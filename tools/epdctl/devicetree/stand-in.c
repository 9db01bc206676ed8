// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>

#include "claims.h"
#include "dtparam.h"
#include "stand-in.h"

/* The property that marks the root of a stand-in tree */
#define MARK "epdctl,stand-in"

#define PIN_PARAMETERS "(pin|gpio|interrupt|irq|_sda|_scl)$"
#define SOUND_OVERLAYS \
	"^(hifiberry|iqaudio|allo-|justboom|audioinjector|audiosense|googlevoicehat|dionaudio|" \
	"fe-pi|max98357|adau|merus|pisound|i-sabre|wm8960|seeed-.*mic|rpi-(codeczero|digiamp|proto))" \
	"|dac|i2s|soundcard"

/* The buses that have the same pins on every model */
static const struct {
	int miso;
	int chip_selects[3];
} buses[] = { { 9, { 8, 7 } }, { 19, { 18, 17, 16 } } };

static void add_labels(struct fdt_node *root, const char *path, const char *labels)
{
	g_auto(GStrv) names = g_strsplit(labels, " ", -1);

	for (char **name = names; *name; name++)
		fdt_set_string(fdt_child(root, "aliases"), *name, path);
}

/* Makes a pin group of the GPIOs from @first to @last, and adds it to the pinctrl-0 of @device. */
static struct fdt_node *add_group(struct fdt_node *root, struct fdt_node *device, const char *name,
				  int first, int last)
{
	struct fdt_node *gpio = fdt_find_label(root, "gpio");
	struct fdt_node *group = fdt_child(gpio, name) ?: fdt_new(gpio, name);

	fdt_set_property(group, "brcm,pins", "", 0);
	for (int pin = first; pin <= last; pin++)
		fdt_append_cell(group, "brcm,pins", pin);
	fdt_append_cell(device, "pinctrl-0", fdt_phandle(group));
	return group;
}

/* Adds a disabled device. Each of its @labels is also a dtparam that enables or disables it. */
static struct fdt_node *add_device(struct fdt_node *root, const char *labels)
{
	g_auto(GStrv) names = g_strsplit(labels, " ", -1);
	g_autofree char *path = g_strconcat("/", names[0], NULL);
	struct fdt_node *overrides = fdt_child(root, "__overrides__");
	struct fdt_node *device = fdt_new(root, names[0]);

	fdt_set_string(device, "status", "disabled");
	add_labels(root, path, labels);
	for (char **name = names; *name; name++) {
		fdt_set_cell(overrides, *name, 0, fdt_phandle(device));
		g_string_append(fdt_property(overrides, *name), "status");
	}
	return device;
}

struct fdt_node *stand_in_tree(int last_bus)
{
	struct fdt_node *root = fdt_new(NULL, "");

	fdt_set_string(root, MARK, "");
	fdt_new(root, "aliases");
	fdt_new(root, "__overrides__");
	fdt_set_cell(fdt_new(root, "gpio"), "#gpio-cells", 0, 2);
	add_labels(root, "/gpio", "gpio rp1_gpio");
	add_group(root, add_device(root, "i2s i2s_clk_producer i2s_clk_consumer"), "i2s_pins", 18, 21);
	add_group(root, add_device(root, "i2c1 i2c_arm i2c"), "i2c1_pins", 2, 3);
	add_device(root, "serial0");
	add_device(root, "spi0 spi");
	for (int bus = 1; bus <= last_bus; bus++) {
		g_autofree char *name = g_strdup_printf("spi%d", bus);

		add_device(root, name);
	}
	stand_in_bus(root, 0, 2);
	dtparam_apply(root, "spi=off");
	add_labels(root, "/spi0/spidev@0", "spidev0");
	add_labels(root, "/spi0/spidev@1", "spidev1");
	return root;
}

/*
 * The new node is a pin group, so any pins that an overlay puts in it count as claimed. A group
 * such as spi3_cs_pins belongs to the device that it is named after. Any other group is made to
 * refer to itself, as if it were a device too.
 */
struct fdt_node *stand_in_node(struct fdt_node *root, const char *name)
{
	g_autofree char *user = g_strndup(name, strcspn(name, "_"));
	struct fdt_node *gpio = fdt_child(root, "gpio"), *node;

	if (!fdt_property(root, MARK) || !gpio)
		return NULL;
	node = fdt_child(gpio, name);
	if (!node) {
		node = fdt_new(gpio, name);
		fdt_append_cell(fdt_find_label(root, user) ?: node, "pinctrl-0", fdt_phandle(node));
	}
	return node;
}

static void append_gpio(struct fdt_node *root, struct fdt_node *device, const char *name, int pin)
{
	struct fdt_node *gpio = fdt_find_label(root, "gpio");

	if (!gpio)
		return;
	fdt_append_cell(device, name, fdt_phandle(gpio));
	fdt_append_cell(device, name, pin);
	fdt_append_cell(device, name, 0);
}

void stand_in_take_gpio(struct fdt_node *root, struct fdt_node *device, int gpio)
{
	append_gpio(root, device, "gpios", gpio);
}

static void set_up_bus(struct fdt_node *root, int bus, int chip_selects, bool no_miso)
{
	struct fdt_node *controller = claims_find_bus(root, bus);
	bool known = bus < (int)G_N_ELEMENTS(buses);
	g_autofree char *group = g_strdup_printf("spi%d_pins", bus);

	if (!controller || !fdt_find_label(root, "gpio"))
		return;
	fdt_set_string(controller, "status", "okay");
	fdt_set_property(controller, "pinctrl-0", "", 0);
	fdt_set_property(controller, "cs-gpios", "", 0);
	if (known)
		add_group(root, controller, group, buses[bus].miso + no_miso, buses[bus].miso + 2);
	for (int i = 0; i < chip_selects && i < (int)G_N_ELEMENTS(buses->chip_selects); i++) {
		g_autofree char *name = g_strdup_printf("spidev@%d", i);

		if (known && buses[bus].chip_selects[i])
			append_gpio(root, controller, "cs-gpios", buses[bus].chip_selects[i]);
		else
			fdt_append_cell(controller, "cs-gpios", 0);
		fdt_set_cell(fdt_child(controller, name) ?: fdt_new(controller, name), "reg", 0, i);
	}
}

void stand_in_bus(struct fdt_node *root, int bus, int chip_selects)
{
	set_up_bus(root, bus, chip_selects, false);
}

void stand_in_overlay(struct fdt_node *root, const char *name, const GPtrArray *parameters)
{
	struct fdt_node *i2s = fdt_find_label(root, "i2s");
	struct fdt_node *device = fdt_new(root, "unread-overlay");
	bool no_miso = false;

	for (guint i = 0; i < parameters->len; i++) {
		g_auto(GStrv) parts = g_strsplit(parameters->pdata[i], "=", 2);

		if (g_str_equal(parts[0], "no_miso"))
			no_miso = dtparam_is_on(parts[1] ?: "on");
		if (parts[1] && g_ascii_isdigit(*parts[1]) &&
		    g_regex_match_simple(PIN_PARAMETERS, parts[0], G_REGEX_RAW, 0))
			stand_in_take_gpio(root, device, strtol(parts[1], NULL, 10));
	}
	if (g_regex_match_simple("^spi\\d-\\dcs", name, G_REGEX_RAW, 0))
		set_up_bus(root, name[3] - '0', name[5] - '0', no_miso);
	else if (i2s && g_str_has_prefix(name, "i2s-gpio"))
		fdt_set_property(i2s, "pinctrl-0", "", 0);
	else if (i2s && g_regex_match_simple(SOUND_OVERLAYS, name, G_REGEX_RAW, 0))
		fdt_set_string(i2s, "status", "okay");
}

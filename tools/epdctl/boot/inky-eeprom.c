// SPDX-License-Identifier: GPL-2.0-only
#include <glib.h>
#include <stdbool.h>

#include "inky-eeprom.h"

enum { COLOR_BLACK = 1, COLOR_RED, COLOR_YELLOW };

static const char *const color_names[] = { NULL, "black", "red", "yellow" };

static const struct {
	const char *family;
	/* Pimoroni's library uses the high-temperature waveform for red panels of this variant. */
	bool hot;
	/* Many of these EEPROMs hold the older pHAT's size. Pimoroni's library ignores the size. */
	bool size_unreliable;
} variants[] = {
	[1] = { "inky-phat", true },
	[2] = { "inky-what" },
	[3] = { "inky-what" },
	[4] = { "inky-phat" },
	[5] = { "inky-phat" },
	[6] = { "inky-what", true },
	[7] = { "inky-what" },
	[8] = { "inky-what" },
	[10] = { "inky-phat-ssd1608", .size_unreliable = true },
	[11] = { "inky-phat-ssd1608", .size_unreliable = true },
	[12] = { "inky-phat-ssd1608", .size_unreliable = true },
	[17] = { "inky-what-ssd1683" },
	[18] = { "inky-what-ssd1683" },
	[19] = { "inky-what-ssd1683" },
};

static bool is_other_controller(unsigned int variant)
{
	return (variant >= 14 && variant <= 16) || (variant >= 20 && variant <= 27);
}

const struct panel *inky_eeprom_parse(const uint8_t *data, size_t length, char **why)
{
	g_autofree char *name = NULL;
	const struct panel *panel;
	unsigned int color, variant;
	int width, height;

	if (length < INKY_EEPROM_BYTES) {
		*why = g_strdup_printf("%zu bytes are too few for an Inky's EEPROM", length);
		return NULL;
	}
	width = data[0] | data[1] << 8;
	height = data[2] | data[3] << 8;
	color = data[4];
	variant = data[6];

	if (is_other_controller(variant)) {
		*why = g_strdup_printf("this Inky (variant %u, %dx%d) has no SSD16xx controller",
				       variant, width, height);
		return NULL;
	}
	if (variant >= G_N_ELEMENTS(variants) || !variants[variant].family ||
	    color < COLOR_BLACK || color > COLOR_YELLOW) {
		*why = g_strdup_printf("not a known Inky: variant %u, colour %u", variant, color);
		return NULL;
	}

	name = g_strdup_printf("%s-%s%s", variants[variant].family, color_names[color],
			       variants[variant].hot && color == COLOR_RED ? "-ht" : "");
	panel = panel_find(name);
	if (variants[variant].size_unreliable)
		return panel;
	/* A pHAT's EEPROM gives the size in landscape, so accept the sides in either order. */
	if (MIN(width, height) != MIN(panel->width, panel->height) ||
	    MAX(width, height) != MAX(panel->width, panel->height)) {
		*why = g_strdup_printf("variant %u is %s, but the size is given as %dx%d", variant,
				       name, width, height);
		return NULL;
	}
	return panel;
}

// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>

#include "overlay-params.h"
#include "panel-name.h"

#define LAST_GPIO 53

enum kind { FLAG, NUMBER, TEXT };

static const struct parameter {
	const char *name;
	enum kind kind;
	/* For a number */
	guint64 min, max, step;
	/* For a text: the allowed values, separated by "|", or NULL to allow any */
	const char *choices;
} known[] = {
	{ "waveshare" }, { "inky" }, { "adafruit" }, { "no-pwr" }, { "no-busy" }, { "3wire" },
	{ "reset-gpio", NUMBER, 0, LAST_GPIO, 1 },
	{ "busy-gpio", NUMBER, 0, LAST_GPIO, 1 },
	{ "dc-gpio", NUMBER, 0, LAST_GPIO, 1 },
	{ "pwr-gpio", NUMBER, 0, LAST_GPIO, 1 },
	{ "spi0-0" }, { "spi0-1" }, { "spi1-0" }, { "spi1-1" }, { "spi1-2" },
	{ "spi2-0" }, { "spi2-1" }, { "spi2-2" }, { "spi3-0" }, { "spi3-1" },
	{ "spi4-0" }, { "spi4-1" }, { "spi5-0" }, { "spi5-1" }, { "spi6-0" }, { "spi6-1" },
	{ "speed", NUMBER, 10000, 125000000, 1 },
	{ "readback" },
	{ "rotation", NUMBER, 0, 270, 90 },
	{ "flip-x" }, { "flip-y" },
	{ "vcom", NUMBER, 100, 4000, 1 },
	{ "gates", NUMBER, 1, 680, 1 },
	{ "ext-sensor" },
	{ "thermal-zone", TEXT },
	{ "full-lut", TEXT }, { "partial-lut", TEXT }, { "fast-lut", TEXT }, { "gray-lut", TEXT },
	{ "width", NUMBER, 1, 960, 1 },
	{ "height", NUMBER, 1, 680, 1 },
	{ "colors", TEXT, .choices = "bw|bwr|bwy" },
	{ "offset", NUMBER, 0, 952, 8 },
	{ "partial" },
	{ "width-mm", NUMBER, 1, 1000, 1 },
	{ "height-mm", NUMBER, 1, 1000, 1 },
};

const char *const pin_parameters[] = { "reset-gpio", "busy-gpio", "dc-gpio", "pwr-gpio" };

static const int board_pins[][PIN_COUNT] = {
	[BOARD_NONE] = { NO_PIN, NO_PIN, NO_PIN, NO_PIN },
	[BOARD_WAVESHARE] = { 17, 24, 25, 18 },
	[BOARD_INKY] = { 27, 17, 22, NO_PIN },
};

/* The parameters seen so far, indexed like known[] */
struct values {
	bool given[G_N_ELEMENTS(known)];
	int number[G_N_ELEMENTS(known)];
};

static G_GNUC_PRINTF(2, 3) void complain(struct overlay *overlay, const char *format, ...)
{
	va_list args;

	if (*overlay->mistake)
		return;
	va_start(args, format);
	vsnprintf(overlay->mistake, sizeof(overlay->mistake), format, args);
	va_end(args);
}

static int index_of(const char *name)
{
	for (size_t i = 0; i < G_N_ELEMENTS(known); i++)
		if (g_str_equal(known[i].name, name))
			return i;
	return -1;
}

static bool given(const struct values *values, const char *name)
{
	return values->given[index_of(name)];
}

static int number(const struct values *values, const char *name)
{
	return values->number[index_of(name)];
}

static int parse_number(struct overlay *overlay, const struct parameter *parameter,
			const char *value)
{
	char *end;
	/* Base 0, as the firmware reads it */
	guint64 result = g_ascii_strtoull(value, &end, 0);

	if (g_ascii_isdigit(*value) && !*end && result >= parameter->min &&
	    result <= parameter->max && result % parameter->step == 0)
		return result;
	if (parameter->step > 1)
		complain(overlay, "%s=%s: it takes a multiple of %d up to %d", parameter->name,
			 value, (int)parameter->step, (int)parameter->max);
	else
		complain(overlay, "%s=%s: it takes a whole number from %d to %d", parameter->name,
			 value, (int)parameter->min, (int)parameter->max);
	return 0;
}

static void check_text(struct overlay *overlay, const struct parameter *parameter,
		       const char *value)
{
	g_auto(GStrv) choices = g_strsplit(parameter->choices ?: "", "|", -1);

	if (*choices && !g_strv_contains((const char **)choices, value))
		complain(overlay, "%s=%s: it takes %s", parameter->name, value, parameter->choices);
	if (!*value || value[strspn(value, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "-_./+")])
		complain(overlay, "%s=%s: it takes a name of letters, digits and -_./+",
			 parameter->name, value);
}

static void name_panel(struct overlay *overlay, const char *name)
{
	if (overlay->name && overlay->name != name)
		complain(overlay, "it names both %s and %s; each panel needs a line of its own",
			 overlay->name, name);
	overlay->name = name;
}

static void complain_of_unknown(struct overlay *overlay, const char *name)
{
	g_autofree char *lower = g_strdelimit(g_ascii_strdown(name, -1), "_", '-');

	g_autoptr(GString) similar = g_string_new(NULL);
	const struct panel *panel = panel_lookup(name);

	if (panel) {
		complain(overlay, "the firmware knows '%.40s' only as %s", name, panel->name);
		return;
	}
	if (g_str_equal(name, "landscape") || g_str_equal(name, "portrait")) {
		complain(overlay, "'%s' is for 'epdctl setup', which turns it into rotation=", name);
		return;
	}
	for (size_t i = 0; i < G_N_ELEMENTS(known); i++)
		if (strlen(lower) > 1 && !strncmp(known[i].name, lower, MIN(strlen(lower), 5)))
			g_string_append_printf(similar, " %s", known[i].name);
	complain(overlay, "'%.40s' is not a panel or a parameter; %s%s", name,
		 similar->len ? "similar:" : "see 'epdctl panels' and 'man epdctl'", similar->str);
}

static void parse_parameter(struct overlay *overlay, struct values *values, const char *text)
{
	g_autofree char *name = g_strndup(text, strcspn(text, "="));
	const char *value = text[strlen(name)] ? text + strlen(name) + 1 : NULL;
	const struct controller *chip = controller_find(name);
	const struct panel *panel = panel_find(name);
	int index = index_of(name);

	if (!panel && !chip && index < 0) {
		complain_of_unknown(overlay, name);
		return;
	}
	if (panel || chip) {
		name_panel(overlay, panel ? panel->name : chip->name);
	} else {
		values->given[index] = true;
		if (known[index].kind == NUMBER)
			values->number[index] = parse_number(overlay, &known[index], value ?: "");
		if (known[index].kind == TEXT)
			check_text(overlay, &known[index], value ?: "");
		if (g_str_equal(name, "colors"))
			overlay->colors = g_intern_string(value);
		if (g_pattern_match_simple("spi?-?", name)) {
			overlay->bus = name[3] - '0';
			overlay->chip_select = name[5] - '0';
		}
	}
	if (value && (index < 0 || known[index].kind == FLAG) && !g_str_equal(value, "on") &&
	    !g_str_equal(value, "1"))
		complain(overlay, "%s takes no value; leave it out to turn it off", name);
}

/*
 * As in the overlay, a board parameter overrides the panel's default board, and a parameter for a
 * single pin overrides both.
 */
static void find_pins(struct overlay *overlay, const struct values *values)
{
	const struct panel *panel = panel_find(overlay->name ?: "");
	enum board board = panel ? panel->board : BOARD_NONE;

	if (given(values, "waveshare")) {
		if (board == BOARD_INKY)
			complain(overlay, "waveshare wiring would drive GPIO17, which is BUSY on %s",
				 overlay->name);
		board = BOARD_WAVESHARE;
	}
	if (given(values, "inky") || given(values, "adafruit")) {
		if (given(values, "waveshare"))
			complain(overlay, "it names two boards");
		board = BOARD_INKY;
	}
	memcpy(overlay->pins, board_pins[board], sizeof(overlay->pins));
	if (given(values, "no-pwr"))
		overlay->pins[PIN_PWR] = NO_PIN;
	if (given(values, "no-busy"))
		overlay->pins[PIN_BUSY] = NO_PIN;
	if (given(values, "3wire"))
		overlay->pins[PIN_DC] = NO_PIN;
	for (int pin = 0; pin < PIN_COUNT; pin++)
		if (given(values, pin_parameters[pin]))
			overlay->pins[pin] = number(values, pin_parameters[pin]);
}

static void check_pins(struct overlay *overlay, const struct values *values)
{
	if (overlay->pins[PIN_RESET] == NO_PIN ||
	    (overlay->pins[PIN_BUSY] == NO_PIN && !given(values, "no-busy")) ||
	    (overlay->pins[PIN_DC] == NO_PIN && !given(values, "3wire")))
		complain(overlay,
			 "%s needs its wiring: waveshare, inky or adafruit, or reset-gpio=, busy-gpio= and dc-gpio=",
			 overlay->name);
	if (given(values, "3wire") && given(values, "dc-gpio"))
		complain(overlay, "3wire has no D/C pin; leave out it or dc-gpio");
	if (given(values, "no-busy") && given(values, "busy-gpio"))
		complain(overlay, "no-busy has no BUSY pin; leave out it or busy-gpio");

	for (int pin = 0; pin < PIN_COUNT; pin++) {
		int gpio = overlay->pins[pin];

		for (int other = 0; other < pin; other++)
			if (gpio != NO_PIN && gpio == overlay->pins[other])
				complain(overlay, "GPIO%d is both %s and %s", gpio,
					 pin_parameters[other], pin_parameters[pin]);
	}
}

static void check_geometry(struct overlay *overlay, const struct values *values)
{
	static const char *const unlisted_only[] = {
		"width", "height", "colors", "offset", "partial", "width-mm", "height-mm",
	};
	const struct controller *chip = controller_find(overlay->name);

	if (!chip) {
		for (size_t i = 0; i < G_N_ELEMENTS(unlisted_only); i++)
			if (given(values, unlisted_only[i]))
				complain(overlay, "%s goes with a controller's name, not with %s",
					 unlisted_only[i], overlay->name);
	} else if (!given(values, "width") || !given(values, "height")) {
		complain(overlay, "%s is a controller, so it needs width= and height=", chip->name);
	} else if (number(values, "offset") + number(values, "width") > chip->sources ||
		   number(values, "height") > chip->gates) {
		complain(overlay, "%s drives at most width=%d (with the offset) and height=%d",
			 chip->name, chip->sources, chip->gates);
	}
}

static struct overlay interpret(const GPtrArray *parameters, bool wired)
{
	struct overlay overlay = { .colors = "bw" };
	struct values values = {};

	for (guint i = 0; i < parameters->len; i++)
		parse_parameter(&overlay, &values, parameters->pdata[i]);
	find_pins(&overlay, &values);
	overlay.readback = given(&values, "readback");
	overlay.rotated = given(&values, "rotation");
	overlay.rotation = number(&values, "rotation");
	overlay.width = number(&values, "width");
	overlay.height = number(&values, "height");
	if (!overlay.name) {
		complain(&overlay, "no panel is named; see 'epdctl panels'");
		return overlay;
	}
	if (wired)
		check_pins(&overlay, &values);
	check_geometry(&overlay, &values);
	return overlay;
}

struct overlay overlay_interpret(const GPtrArray *parameters)
{
	return interpret(parameters, true);
}

struct overlay overlay_interpret_screen(const GPtrArray *parameters)
{
	return interpret(parameters, false);
}

struct panel overlay_panel(const struct overlay *overlay)
{
	const struct panel *listed = panel_find(overlay->name);

	/* Assume that an unlisted panel is rotated in the same direction as most listed ones. */
	return listed ? *listed : (struct panel){
		.name = overlay->name, .width = overlay->width, .height = overlay->height,
		.colors = overlay->colors, .modes = "full", .turn = 90,
	};
}

bool overlay_has_parameter(const char *parameter)
{
	g_autofree char *name = g_strndup(parameter, strcspn(parameter, "="));

	return index_of(name) >= 0 || panel_find(name) || controller_find(name);
}

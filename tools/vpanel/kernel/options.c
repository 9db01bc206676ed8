// SPDX-License-Identifier: GPL-2.0-only
/* Parses the keys written to the debugfs files "add" (a new panel) and "set" (a change to one). */
#include "virt.h"

#define DEFAULT_CLOCK_HZ	10000000U

const char * const virt_pin_names[VIRT_PINS + 1] = { "reset", "dc", "busy", "enable", "none" };

int virt_split(char *text, struct virt_words *words)
{
	char *word;

	words->count = 0;
	while ((word = strsep(&text, " \t\n"))) {
		if (!*word)
			continue;
		if (words->count == VIRT_WORDS)
			return virt_refuse("more than %d keys", VIRT_WORDS);
		words->word[words->count].key = strsep(&word, "=");
		words->word[words->count++].value = word ?: "";
	}
	return 0;
}

static int refuse_word(int error, const char *key, const char *value)
{
	if (error == -ENOENT)
		return virt_refuse("'%s' is not a key here", key);
	return virt_refuse("'%s' is not a value for %s", value, key);
}

static bool parse_count(const char *text, s32 *count)
{
	*count = VIRT_ALWAYS;
	return !strcmp(text, "all") || vp_parse_int(text, 0, S32_MAX, count);
}

static int set_switch(struct virt_switches *switches, const char *key, const char *value)
{
	bool ok;

	if (!strcmp(key, "busy-lose-edges")) {
		ok = parse_count(value, &switches->lose_edges);
	} else if (!strcmp(key, "busy-spurious")) {
		ok = vp_parse_bool(value, &switches->spurious);
	} else if (!strcmp(key, "hold")) {
		int pin = vp_parse_choice(value, virt_pin_names, ARRAY_SIZE(virt_pin_names));

		ok = pin >= 0;
		switches->hold = ok ? pin : VIRT_PINS;
	} else if (!strcmp(key, "high-inputs")) {
		ok = vp_parse_int(value, 0, S32_MAX, &switches->high_inputs);
	} else if (!strcmp(key, "gpio-chip")) {
		ok = vp_parse_bool(value, &switches->gpio_chip);
	} else if (!strcmp(key, "spi-fail-at")) {
		ok = vp_parse_int(value, 0, S32_MAX, &switches->fail_at);
	} else if (!strcmp(key, "spi-fail-count")) {
		ok = parse_count(value, &switches->fail_count) && switches->fail_count;
	} else if (!strcmp(key, "spi-fail-half")) {
		ok = vp_parse_bool(value, &switches->fail_half);
	} else if (!strcmp(key, "neighbor-period-us")) {
		ok = vp_parse_int(value, 0, 10000000, &switches->neighbor_period_us);
	} else if (!strcmp(key, "trace")) {
		ok = vp_parse_bool(value, &switches->trace);
	} else if (!strcmp(key, "trace-limit-kib")) {
		ok = vp_parse_int(value, 64, 1048576, &switches->trace_limit_kib);
	} else {
		return -ENOENT;
	}
	return ok ? 0 : -EINVAL;
}

/* While @adding, the other keys are left to virt_parse_fixed(). */
int virt_parse_changes(const struct virt_words *words, bool adding,
		       struct vp_environment *environment, struct virt_switches *switches)
{
	unsigned int i;

	for (i = 0; i < words->count; i++) {
		const char *key = words->word[i].key, *value = words->word[i].value;
		int ret = vp_environment_set(environment, key, value);

		if (ret == -ENOENT)
			ret = set_switch(switches, key, value);
		if (ret && !(adding && ret == -ENOENT))
			return refuse_word(ret, key, value);
	}
	return 0;
}

static bool is_changeable_key(const char *key, const char *value)
{
	struct vp_environment environment;
	struct virt_switches switches;

	return vp_environment_set(&environment, key, value) != -ENOENT ||
	       set_switch(&switches, key, value) != -ENOENT;
}

bool virt_is_config_key(const char *key, const char *value)
{
	struct vp_config config = {};

	return vp_config_set(&config, key, value) != -ENOENT;
}

static bool has_property(const struct virt_board *board, const char *name)
{
	unsigned int i;

	for (i = 0; i < board->property_count; i++)
		if (!strcmp(name, board->properties[i].name))
			return true;
	return false;
}

/* A property's first value wins, so explicit keys override the implied properties. */
static bool add_property(struct virt_board *board, struct property_entry property)
{
	if (!*property.name || board->property_count == VIRT_PROPERTIES)
		return false;
	if (!has_property(board, property.name))
		board->properties[board->property_count++] = property;
	return true;
}

static bool add_number(struct virt_board *board, const char *name, const char *value)
{
	u32 number;

	return !kstrtou32(value, 0, &number) &&
	       add_property(board, PROPERTY_ENTRY_U32(name, number));
}

static bool parse_word_sizes(const char *text, u32 *sizes)
{
	static const char * const lists[] = { "8", "8,9", "8,16", "8,9,16" };
	int choice = vp_parse_choice(text, lists, ARRAY_SIZE(lists));

	*sizes = SPI_BPW_MASK(8) | (choice & 1 ? SPI_BPW_MASK(9) : 0) |
		 (choice & 2 ? SPI_BPW_MASK(16) : 0);
	return choice >= 0;
}

static int set_board(struct virt_board *board, const char *key, const char *value)
{
	static const char * const wirings[] = { "waveshare", "waveshare-pwr", "inky" };
	bool ok = true;

	if (!strcmp(key, "bus")) {
		ok = vp_parse_int(value, 0, 255, &board->bus);
	} else if (!strcmp(key, "cs")) {
		ok = vp_parse_int(value, 0, VIRT_CHIP_SELECTS - 1, &board->chip_select);
	} else if (!strcmp(key, "max-transfer")) {
		ok = vp_parse_int(value, 1, S32_MAX, &board->max_transfer);
	} else if (!strcmp(key, "word-bits")) {
		ok = parse_word_sizes(value, &board->word_sizes);
	} else if (!strcmp(key, "clock")) {
		ok = vp_parse_int(value, 1000, 1000000000, &board->clock_hz);
	} else if (!strcmp(key, "wiring")) {
		int wiring = vp_parse_choice(value, wirings, ARRAY_SIZE(wirings));

		ok = wiring >= 0;
		board->wiring = ok ? wiring : WIRING_WAVESHARE;
	} else if (!strcmp(key, "read-back")) {
		ok = vp_parse_bool(value, &board->read_back);
	} else if (!strcmp(key, "three-wire-mode")) {
		ok = vp_parse_bool(value, &board->three_wire_mode);
	} else if (!strcmp(key, "supply")) {
		ok = vp_parse_bool(value, &board->supply);
	} else if (!strcmp(key, "thermal-zone")) {
		ok = vp_parse_bool(value, &board->thermal_zone);
	} else if (!strcmp(key, "irq")) {
		ok = vp_parse_bool(value, &board->irq);
	} else if (!strcmp(key, "of")) {
		ok = vp_parse_bool(value, &board->devicetree);
	} else if (!strcmp(key, "modalias")) {
		ok = *value && strlen(value) < SPI_NAME_SIZE;
		board->modalias = value;
	} else if (!strcmp(key, "omit")) {
		board->omitted[board->omitted_count++] = value;
	} else if (!strcmp(key, "rotation")) {
		ok = add_number(board, key, value);
	} else if (strstarts(key, "u32:")) {
		ok = add_number(board, key + strlen("u32:"), value);
	} else if (strstarts(key, "str:")) {
		ok = add_property(board, PROPERTY_ENTRY_STRING(key + strlen("str:"), value));
	} else if (strstarts(key, "bool:")) {
		ok = add_property(board, PROPERTY_ENTRY_BOOL(key + strlen("bool:")));
	} else {
		return -ENOENT;
	}
	return ok ? 0 : -EINVAL;
}

/* What a devicetree for this glass and board would say. */
static bool add_implied_properties(struct virt_panel *panel)
{
	const struct vp_panel *glass = &panel->config.panel;
	const char *colors = vp_color_names[glass->colors];
	struct virt_board *board = &panel->board;
	unsigned int count = 0;
	bool ok = true;

	if (glass->name && !strcmp(board->modalias, glass->name))
		snprintf(panel->compatible_text[count++], sizeof(panel->compatible_text[0]),
			 "%s,%s", glass->vendor, glass->name);
	snprintf(panel->compatible_text[count], sizeof(panel->compatible_text[0]), "solomon,%s",
		 glass->controller->chip);
	panel->compatible[0] = panel->compatible_text[0];
	panel->compatible[1] = panel->compatible_text[1];
	/* Any other modalias describes another device than this glass, so it gets no compatible. */
	if (count || !strcmp(board->modalias, glass->controller->chip))
		ok &= add_property(board, PROPERTY_ENTRY_STRING_ARRAY_LEN("compatible",
									  panel->compatible,
									  count + 1));

	ok &= add_property(board, PROPERTY_ENTRY_U32("spi-max-frequency", board->clock_hz));
	if (board->read_back)
		ok &= add_property(board, PROPERTY_ENTRY_BOOL("spi-3wire"));
	if (!glass->name) {
		ok &= add_property(board, PROPERTY_ENTRY_U32("solomon,width", glass->width));
		ok &= add_property(board, PROPERTY_ENTRY_U32("solomon,height", glass->height));
		ok &= add_property(board, PROPERTY_ENTRY_STRING("solomon,colors", colors));
		ok &= add_property(board, PROPERTY_ENTRY_U32("solomon,source-offset",
							     glass->offset));
	}
	return ok;
}

/* Reads the keys that only "add" takes. */
int virt_parse_fixed(struct virt_panel *panel)
{
	const struct virt_words *words = &panel->words;
	const struct vp_panel *glass = &panel->config.panel;
	struct virt_board *board = &panel->board;
	unsigned int pass, i;
	const char *problem;

	vp_default_config(&panel->config);
	board->bus = -1;
	board->chip_select = -1;
	board->word_sizes = SPI_BPW_MASK(8);
	board->irq = true;
	board->three_wire_mode = true;

	/* Apply panel= first, wherever it was written, so that the other keys override it. */
	for (pass = 0; pass < 2; pass++) {
		for (i = 0; i < words->count; i++) {
			const char *key = words->word[i].key, *value = words->word[i].value;
			int ret;

			if (!!strcmp(key, "panel") != pass || is_changeable_key(key, value))
				continue;
			ret = vp_config_set(&panel->config, key, value);
			if (ret == -ENOENT)
				ret = set_board(board, key, value);
			if (ret)
				return refuse_word(ret, key, value);
		}
	}
	problem = vp_config_finish(&panel->config);
	if (problem)
		return virt_refuse("%s", problem);
	if (board->devicetree && board->supply)
		return virt_refuse("supply=1 cannot be given to a devicetree's device");

	board->clock_hz = board->clock_hz ?: min(DEFAULT_CLOCK_HZ, vp_max_clock_hz(glass));
	board->modalias = board->modalias ?: glass->name ?: glass->controller->chip;
	if (!add_implied_properties(panel))
		return virt_refuse("more than %d properties", VIRT_PROPERTIES);
	return 0;
}

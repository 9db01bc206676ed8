// SPDX-License-Identifier: GPL-2.0-only
#include "boot/overlay-params.h"
#include "cli.h"
#include "value.h"

#define YES "on yes true enabled"
#define NO "off no false disabled none never"
/* A plain number up to this was probably meant as degrees, not millidegrees. */
#define PLAUSIBLE_DEGREES 200

static bool parse_integer(const char *text, gint64 *number)
{
	return g_ascii_string_to_signed(text, 10, G_MININT, G_MAXINT, number, NULL);
}

/* Converts "25c", "25.5 °c" or "77f" to millidegrees Celsius; NULL for any other text. */
static char *from_degrees(char *text)
{
	double degrees;

	if (!g_regex_match_simple("^[-+]?\\d{1,3}([.,]\\d+)? ?(°|º)? ?[cf]\\z", text, G_REGEX_RAW,
				  0))
		return NULL;
	degrees = g_ascii_strtod(g_strdelimit(text, ",", '.'), NULL);
	if (g_str_has_suffix(text, "f"))
		degrees = (degrees - 32) * 5 / 9;
	return g_strdup_printf("%d", (int)(degrees * 1000 + (degrees < 0 ? -0.5 : 0.5)));
}

static char *number_value(const struct control *control, char *text)
{
	bool is_switch = control->type == CONTROL_SWITCH;
	gint64 number;

	if (parse_integer(text, &number))
		return g_strdup_printf("%d", (int)number);
	if (is_switch && has_word(YES, text))
		return g_strdup("1");
	if ((is_switch || control->type == CONTROL_NUMBER_OR_OFF) && has_word(NO, text))
		return g_strdup("0");
	return control->type == CONTROL_TEMPERATURE ? from_degrees(text) : NULL;
}

static char *word_value(const struct control *control, char *text)
{
	if (g_str_equal(text, "grey"))
		return g_strdup("gray");
	if (has_word(control->words, "none") && has_word(NO, text))
		return g_strdup("none");
	return *text ? g_strdelimit(g_strdup(text), "_ ", '-') : NULL;
}

char *setting_value(const struct control *control, const char *typed)
{
	g_autofree char *text = g_strstrip(g_ascii_strdown(typed, -1));

	return control_type_is_number(control->type) ? number_value(control, text) :
						       word_value(control, text);
}

char *setting_describe_values(const struct control *control)
{
	g_auto(GStrv) words = g_strsplit(control->words ?: "", " ", -1);

	if (*words)
		return g_strjoinv(", ", words);
	if (control->type == CONTROL_SWITCH)
		return g_strdup("0 or 1");
	if (control->type == CONTROL_TEMPERATURE)
		return g_strdup("degrees, as in 25.5C, or millidegrees");
	if (!control->max)
		return g_strdup("a number");
	return g_strdup_printf("%d%s to %d", control->min,
			       control->type == CONTROL_NUMBER_OR_OFF ? " (off)" : "",
			       control->max);
}

char *setting_explain_unknown(const char *name)
{
	g_autofree char *parameter = g_strdelimit(g_strdup(name), "_", '-');

	if (has_word("rotation rotate orientation landscape portrait", name))
		return g_strdup("the rotation is not a setting: to turn the screen, run 'sudo epdctl setup PANEL landscape' (or portrait, or rotation=270) and reboot; to turn one picture, use 'epdctl show --rotate'");
	if (overlay_has_parameter(parameter))
		return g_strdup_printf("'%s' is not a setting, but a parameter of 'sudo epdctl setup PANEL'",
				       parameter);
	return g_strdup_printf("'%s' is not a setting; 'epdctl set' lists them", name);
}

char *setting_explain_invalid(const struct control *control, const char *typed)
{
	g_autofree char *values = setting_describe_values(control);

	return g_strdup_printf("%s=%s: not a valid value; it takes: %s", control_name(control),
			       typed, values);
}

char *setting_warning(const struct control *control, const char *typed)
{
	gint64 number;

	if (control->type != CONTROL_TEMPERATURE || !parse_integer(typed, &number) || !number ||
	    ABS(number) > PLAUSIBLE_DEGREES)
		return NULL;
	return g_strdup_printf("temperature=%s means %.3f C; for degrees, write temperature=%sC",
			       typed, number / 1000.0, typed);
}

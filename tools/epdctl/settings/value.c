// SPDX-License-Identifier: GPL-2.0-only
#include "boot/overlay-params.h"
#include "cli.h"
#include "value.h"

#define YES "on yes true enabled"
#define NO "off no false disabled none never"
/* A temperature no larger than this was probably meant as degrees. */
#define PLAUSIBLE_DEGREES 200

static bool is_temperature(const struct control *control)
{
	return g_str_equal(control->path, "temperature");
}

static bool parse_integer(const char *text, gint64 *number)
{
	return g_ascii_string_to_signed(text, 10, G_MININT, G_MAXINT, number, NULL);
}

/* 25c, 25.5 °c, 77f */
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
	bool is_switch = strstr(control->accepts, "0 or 1");
	gint64 number;

	if (parse_integer(text, &number))
		return g_strdup_printf("%d", (int)number);
	if (is_switch && has_word(YES, text))
		return g_strdup("1");
	/* Not for a delay, where 0 is the opposite of "never" */
	if ((is_switch || strstr(control->accepts, "0 for")) && has_word(NO, text))
		return g_strdup("0");
	return is_temperature(control) ? from_degrees(text) : NULL;
}

static char *word_value(const struct control *control, char *text)
{
	if (g_str_equal(text, "grey"))
		return g_strdup("gray");
	if (g_str_has_prefix(control->accepts, "none") && has_word(NO, text))
		return g_strdup("none");
	return *text ? g_strdelimit(g_strdup(text), "_ ", '-') : NULL;
}

char *setting_value(const struct control *control, const char *typed)
{
	g_autofree char *text = g_strstrip(g_ascii_strdown(typed, -1));

	return control->type == CONTROL_NUMBER ? number_value(control, text) :
						 word_value(control, text);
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
	return g_strdup_printf("%s=%s: not a valid value; it takes: %s%s", control_name(control),
			       typed, control->accepts,
			       is_temperature(control) ? ", or degrees as in 25.5C" : "");
}

char *setting_doubt(const struct control *control, const char *typed)
{
	gint64 number;

	if (!is_temperature(control) || !parse_integer(typed, &number) || !number ||
	    ABS(number) > PLAUSIBLE_DEGREES)
		return NULL;
	return g_strdup_printf("temperature=%s means %.3f C; for degrees, write temperature=%sC",
			       typed, number / 1000.0, typed);
}

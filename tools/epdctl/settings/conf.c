// SPDX-License-Identifier: GPL-2.0-only
#include "conf.h"

#define BYTE_ORDER_MARK "\xef\xbb\xbf"
#define QUOTES "\"'`“”‘’„"

/*
 * Windows editors may save UTF-16. If there is no byte-order mark, it shows in the NUL byte of the
 * first character, which is assumed to be ASCII.
 */
static enum conf_encoding guess_encoding(const guchar *data, size_t length)
{
	/* A one-byte newline at the end means that `echo >>` has added plain text to the file. */
	if (length < 2 || length % 2 || (data[length - 1] == '\n' && data[length - 2]))
		return CONF_BYTES;
	if ((data[0] == 0xff && data[1] == 0xfe) || (data[0] && !data[1]))
		return CONF_UTF16_LE;
	if ((data[0] == 0xfe && data[1] == 0xff) || (!data[0] && data[1]))
		return CONF_UTF16_BE;
	return CONF_BYTES;
}

static void swap_unless_native(gunichar2 *units, size_t count, enum conf_encoding encoding)
{
	for (size_t i = 0; i < count; i++)
		units[i] = encoding == CONF_UTF16_LE ? GUINT16_TO_LE(units[i]) :
						       GUINT16_TO_BE(units[i]);
}

/* NULL unless all of @data is valid UTF-16: only then can it be written back unchanged. */
static char *from_utf16(const char *data, size_t length, enum conf_encoding encoding)
{
	g_autofree gunichar2 *units = g_memdup2(data, length);
	g_autofree char *text = NULL;
	glong converted;

	swap_unless_native(units, length / 2, encoding);
	text = g_utf16_to_utf8(units, length / 2, &converted, NULL, NULL);
	return converted == (glong)length / 2 ? g_steal_pointer(&text) : NULL;
}

/* Drops quotes and invisible characters, lowers the case, and makes spaces and dashes ASCII. */
static char *normalize(const char *from, const char *end)
{
	GString *text = g_string_new(NULL);

	while (from < end) {
		gunichar letter = g_utf8_get_char_validated(from, end - from);
		/* A byte that is not valid UTF-8 is read as Latin-1. */
		bool is_byte = !g_unichar_validate(letter);

		if (is_byte)
			letter = (guchar)*from;
		from = is_byte ? from + 1 : g_utf8_next_char(from);

		/* A file that is partly UTF-16 has NULs and the bytes of a byte-order mark. */
		if (!letter || (is_byte && letter >= 0xfe) || g_utf8_strchr(QUOTES, -1, letter) ||
		    g_unichar_type(letter) == G_UNICODE_FORMAT)
			continue;
		if (g_unichar_isspace(letter))
			letter = ' ';
		else if (g_unichar_iscntrl(letter))
			letter = '?';
		else if (letter == L'−' || g_unichar_type(letter) == G_UNICODE_DASH_PUNCTUATION)
			letter = '-';
		g_string_append_unichar(text, g_unichar_tolower(letter));
	}
	return g_strstrip(g_string_free(text, FALSE));
}

static bool starts_comment(const GString *text, size_t at)
{
	const char *rest = text->str + at;

	/* The ; in "a=1;b=2" does not start a comment, or b would be dropped silently. */
	if (*rest == ';')
		return !memchr(text->str, '=', at) || g_ascii_isspace(rest[-1]) ||
		       !strchr(rest, '=');
	return *rest == '#' || g_str_has_prefix(rest, "//");
}

/* The length without the comment and the space before it */
static size_t code_length(const GString *text)
{
	size_t length = 0;

	while (length < text->len && !starts_comment(text, length))
		length++;
	while (length && g_ascii_isspace(text->str[length - 1]))
		length--;
	return length;
}

/* The = or : after the name, or else the space before the last word; NULL if there is none. */
static const char *find_separator(const char *start, const char *end)
{
	return memchr(start, '=', end - start) ?: memchr(start, ':', end - start) ?:
	       memrchr(start, ' ', end - start) ?: memrchr(start, '\t', end - start);
}

static void parse_setting(struct conf_line *line, size_t length)
{
	const char *start = line->text->str, *end = start + length;
	const char *separator = find_separator(start, end);
	g_autofree char *name = normalize(start, separator ?: start);

	if (!*name) {
		line->kind = CONF_GARBLED;
		return;
	}
	line->kind = CONF_SETTING;
	line->name = g_strdelimit(g_steal_pointer(&name), "- ", '_');
	line->value = normalize(separator + 1, end);
	line->value_start = MIN(separator + 1 - start + strspn(separator + 1, " \t"), length);
	line->value_end = length;
}

static void parse_line(struct conf_line *line, const char *section)
{
	size_t length = code_length(line->text);
	g_autofree char *code = normalize(line->text->str, line->text->str + length);

	/*
	 * Accept a heading that lacks one bracket. Otherwise its settings would apply to the panel
	 * of the previous section.
	 */
	if (*code == '[' || (g_str_has_suffix(code, "]") && !strchr(code, '='))) {
		line->kind = CONF_SECTION;
		section = g_strstrip(g_strdelimit(code, "[]", ' '));
	} else if (*code) {
		parse_setting(line, length);
	}
	line->section = g_strdup(section);
}

static void free_line(void *data)
{
	struct conf_line *line = data;

	g_string_free(line->text, TRUE);
	g_free(line->section);
	g_free(line->name);
	g_free(line->value);
	g_free(line);
}

static void insert_line(struct conf *conf, guint index, const char *text, size_t length)
{
	const struct conf_line *above = index ? conf->lines->pdata[index - 1] : NULL;
	struct conf_line *line = g_new0(struct conf_line, 1);

	line->text = g_string_new_len(text, length);
	parse_line(line, above ? above->section : "");
	g_ptr_array_insert(conf->lines, index, line);
}

static void split_lines(struct conf *conf, const char *data, size_t length)
{
	for (size_t start = 0, at = 0; at < length; at++) {
		bool crlf = data[at] == '\r' && at + 1 < length && data[at + 1] == '\n';

		at += crlf;
		if (crlf)
			conf->newline = "\r\n";
		if (data[at] == '\n' || data[at] == '\r' || at + 1 == length) {
			insert_line(conf, conf->lines->len, data + start, at + 1 - start);
			start = at + 1;
		}
	}
}

struct conf *conf_parse(const char *data, size_t length)
{
	enum conf_encoding encoding = guess_encoding((const guchar *)data, length);
	g_autofree char *decoded = encoding ? from_utf16(data, length, encoding) : NULL;
	struct conf *conf = g_new(struct conf, 1);

	conf->encoding = decoded ? encoding : CONF_BYTES;
	conf->newline = "\n";
	conf->lines = g_ptr_array_new_with_free_func(free_line);
	split_lines(conf, decoded ?: data, decoded ? strlen(decoded) : length);
	return conf;
}

void conf_free(struct conf *conf)
{
	g_ptr_array_unref(conf->lines);
	g_free(conf);
}

/*
 * After an edit, a file that is partly UTF-16 could be mistaken for pure UTF-16 when it is next
 * read. Appending a one-byte newline prevents that.
 */
static GString *avoid_looking_like_utf16(GString *data)
{
	enum conf_encoding encoding = guess_encoding((const guchar *)data->str, data->len);
	g_autofree char *decoded = encoding ? from_utf16(data->str, data->len, encoding) : NULL;

	return decoded ? g_string_append_c(data, '\n') : data;
}

GString *conf_to_data(const struct conf *conf)
{
	GString *data = g_string_new(NULL);
	g_autofree gunichar2 *units = NULL;
	glong count;

	for (guint i = 0; i < conf->lines->len; i++) {
		const struct conf_line *line = conf->lines->pdata[i];

		g_string_append_len(data, line->text->str, line->text->len);
	}
	if (conf->encoding == CONF_BYTES)
		return avoid_looking_like_utf16(data);
	units = g_utf8_to_utf16(data->str, data->len, NULL, &count, NULL);
	swap_unless_native(units, count, conf->encoding);
	return g_string_append_len(g_string_truncate(data, 0), (const char *)units, count * 2);
}

bool conf_same_section(const char *one, const char *other)
{
	for (;; one++, other++) {
		one += strspn(one, " .-_");
		other += strspn(other, " .-_");
		if (*one != *other || !*one)
			return *one == *other;
	}
}

static G_GNUC_PRINTF(3, 4) void add_line(struct conf *conf, guint index, const char *format, ...)
{
	const struct conf_line *above = index ? conf->lines->pdata[index - 1] : NULL;

	g_autoptr(GString) text = g_string_new(NULL);
	va_list args;

	if (above && !memchr("\r\n", above->text->str[above->text->len - 1], 2))
		g_string_append(above->text, conf->newline);
	va_start(args, format);
	g_string_append_vprintf(text, format, args);
	va_end(args);
	g_string_append(text, conf->newline);
	insert_line(conf, index, text->str, text->len);
}

static void replace_value(struct conf_line *line, const char *value)
{
	g_string_erase(line->text, line->value_start, line->value_end - line->value_start);
	g_string_insert(line->text, line->value_start, value);
	line->value_end = line->value_start + strlen(value);
	g_free(line->value);
	line->value = g_strdup(value);
}

void conf_set(struct conf *conf, const char *section, const char *name, const char *value)
{
	struct conf_line *existing = NULL;
	guint section_end = 0;

	for (guint i = 0; i < conf->lines->len; i++) {
		struct conf_line *line = conf->lines->pdata[i];

		if (line->kind == CONF_EMPTY || !conf_same_section(line->section, section))
			continue;
		section_end = i + 1;
		if (!g_strcmp0(line->name, name))
			existing = line;
	}
	if (existing) {
		replace_value(existing, value);
		return;
	}
	if (!section_end) {
		add_line(conf, conf->lines->len, "[%s]", section);
		section_end = conf->lines->len;
	}
	add_line(conf, section_end, "%s=%s", name, value);
}

void conf_remove_line(struct conf *conf, guint index)
{
	const struct conf_line *line = conf->lines->pdata[index];

	if (g_str_has_prefix(line->text->str, BYTE_ORDER_MARK))
		insert_line(conf, index + 1, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK));
	g_ptr_array_remove_index(conf->lines, index);
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * See "Device Trees, overlays and parameters" in the Raspberry Pi documentation. Parameters that
 * set bytes, 16-bit or 64-bit numbers are ignored, since no pin number is stored in those.
 */
#include <stdlib.h>

#include "cli.h"
#include "dtparam.h"

bool dtparam_is_on(const char *value)
{
	return *value && !has_word("off no n false 0 disable disabled", value);
}

static guint32 number_of(const char *value)
{
	char *end;
	guint32 number = g_ascii_strtoull(value, &end, 0);

	return *end ? dtparam_is_on(value) : number;
}

static void rename_node(struct fdt_node *node, char *name)
{
	g_free(node->name);
	node->name = name;
}

/* "+1-2=3!4" turns fragment 1 on, 2 off, 3 to @value and 4 to its opposite. */
static void switch_fragments(struct fdt_node *root, const char *list, bool value)
{
	while (*list && strchr("+-=!", *list)) {
		g_autofree char *name = g_strdup_printf("fragment@%ld", strtol(list + 1, NULL, 10));
		bool on = *list == '+' || (*list == '=' && value) || (*list == '!' && !value);
		struct fdt_node *fragment = fdt_child(root, name) ?:
					    fdt_child(root, g_strdelimit(name, "@", '-'));
		struct fdt_node *body = fdt_child(fragment, on ? "__dormant__" : "__overlay__");

		if (body)
			rename_node(body, g_strdup(on ? "__overlay__" : "__dormant__"));
		list += 1 + strspn(list + 1, G_CSET_DIGITS);
	}
}

/*
 * Setting the first cell of "reg" also changes the node's unit address, even if the node has no
 * "reg" property.
 */
static void set_number(struct fdt_node *node, const char *name, size_t offset, guint32 number)
{
	bool is_reg = g_str_equal(name, "reg");
	const char *at = strchr(node->name, '@');

	if (!is_reg || fdt_property(node, name))
		fdt_set_cell(node, name, offset, number);
	if (is_reg && !offset && at)
		rename_node(node, g_strdup_printf("%.*s@%x", (int)(at - node->name), node->name,
						  number));
}

/* @target is "name" for a string, "name:offset" for a cell, and "name?" or "name!" for a flag. */
static void set_target(struct fdt_node *node, const char *target, const char *value)
{
	g_autofree char *name = g_strndup(target, strcspn(target, ":;.#?!["));
	const char *kind = target + strlen(name);

	if (*kind == ':')
		set_number(node, name, strtoul(kind + 1, NULL, 10), number_of(value));
	else if (*kind == (number_of(value) ? '?' : '!'))
		fdt_set_property(node, name, "", 0);
	else if (*kind == '?' || *kind == '!')
		g_hash_table_remove(node->properties, name);
	else if (g_str_equal(target, "status"))
		fdt_set_string(node, name, dtparam_is_on(value) ? "okay" : "disabled");
	else if (g_str_equal(target, "name"))
		rename_node(node, g_strdup(value));
	else if (!*kind)
		fdt_set_string(node, name, value);
}

/* A parameter's definition, which mixes cells and strings, and how far it has been read */
struct reader {
	const GString *list;
	size_t at;
};

static char peek(const struct reader *reader)
{
	return reader->list->str[reader->at];
}

static void skip(struct reader *reader, size_t bytes)
{
	reader->at = MIN(reader->at + bytes, reader->list->len);
}

static bool consume(struct reader *reader, char wanted)
{
	bool found = peek(reader) == wanted;

	skip(reader, found);
	return found;
}

static char *read_until(struct reader *reader, const char *stops)
{
	const char *start = reader->list->str + reader->at;
	size_t length = strcspn(start, stops);

	skip(reader, length);
	return g_strndup(start, length);
}

static char *read_cell(struct reader *reader)
{
	guint32 cell = fdt_cell(reader->list, reader->at);

	skip(reader, FDT_CELL);
	return g_strdup_printf("%u", cell);
}

/*
 * Reads what follows a key in a lookup table: nothing, =text, ='text', or "=" at the end of the
 * string, followed by a cell.
 */
static char *read_entry(struct reader *reader, const char *key)
{
	char *value;

	if (!consume(reader, '=')) {
		value = g_strdup(key);
	} else if (consume(reader, '\0')) {
		return read_cell(reader);
	} else if (consume(reader, '\'')) {
		value = read_until(reader, "'");
		skip(reader, 1);
	} else {
		value = read_until(reader, ",}");
	}
	consume(reader, ',');
	return value;
}

/*
 * Looks up @key in a table such as "{a=1,b=2,=3}", where the entry without a key is the default.
 * Returns NULL if nothing matches.
 */
static char *look_up(struct reader *reader, const char *key)
{
	char *found = NULL;

	while (peek(reader) && peek(reader) != '}') {
		g_autofree char *name = read_until(reader, "=,}");
		g_autofree char *value = read_entry(reader, key);

		if (*name ? g_str_equal(name, key) : !found) {
			g_free(found);
			found = g_steal_pointer(&value);
		}
	}
	skip(reader, sizeof("}"));
	return found;
}

/* The value for @target: a literal after "=", one from a table, or else the @given one. */
static char *read_value(struct reader *reader, const char *target, const char *given)
{
	char *value;

	if (consume(reader, '{'))
		return look_up(reader, given);
	if (!consume(reader, '=')) {
		value = g_strdup(given);
	} else {
		/* After a bare "=", the literal is the next cell or string. */
		if (consume(reader, '\0') && strpbrk(target, ":;.#?!"))
			return read_cell(reader);
		value = read_until(reader, "");
	}
	skip(reader, 1);
	return value;
}

/*
 * Each target is a phandle and a string. With phandle 0, the string switches fragments on or off.
 */
static bool apply_next_target(struct fdt_node *root, struct reader *reader, const char *given)
{
	gint64 phandle = fdt_cell(reader->list, reader->at);
	struct fdt_node *node = fdt_find_phandle(root, phandle);
	g_autofree char *target = NULL;
	g_autofree char *value = NULL;

	skip(reader, FDT_CELL);
	target = read_until(reader, phandle ? "={" : "");
	value = read_value(reader, target, given);
	if (!value || (phandle && !node))
		return false;
	if (node)
		set_target(node, target, value);
	else
		switch_fragments(root, target, number_of(value));
	return true;
}

bool dtparam_apply(struct fdt_node *root, const char *parameter)
{
	g_autofree char *name = g_strndup(parameter, strcspn(parameter, "="));
	const GString *found = fdt_property(fdt_child(root, "__overrides__"), name);
	const char *value = strchr(parameter, '=') ?: "=on";

	/* A copy, since a parameter could overwrite its own definition */
	g_autoptr(GString) list = found ? g_string_new_len(found->str, found->len) : NULL;
	struct reader reader = { list };

	while (list && apply_next_target(root, &reader, value + 1))
		;
	return list;
}

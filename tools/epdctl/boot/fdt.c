// SPDX-License-Identifier: GPL-2.0-only
/* The format is in chapter 5 of the Devicetree Specification. */
#include "fdt.h"

#define MAGIC 0xd00dfeed
/* Offsets in the header */
#define STRUCTURE_AT 8
#define STRINGS_AT 12
#define CELL 4
#define PATH_LIMIT 1024

enum token { BEGIN_NODE = 1, END_NODE, PROPERTY, NOP, END = 9 };

gint64 fdt_cell(const GString *value, size_t offset)
{
	guint32 cell;

	if (!value || value->len < CELL || offset > value->len - CELL)
		return -1;
	memcpy(&cell, value->str + offset, CELL);
	return GUINT32_FROM_BE(cell);
}

static void free_value(void *value)
{
	g_string_free(value, TRUE);
}

static void free_node(void *data)
{
	struct fdt_node *node = data;

	g_hash_table_unref(node->properties);
	g_free(node->path);
	g_free(node);
}

static struct fdt_node *add_node(GPtrArray *nodes, struct fdt_node *parent, const char *name)
{
	struct fdt_node *node = g_new(struct fdt_node, 1);

	node->path = parent ? g_strjoin("/", parent->path, name, NULL) : g_strdup("");
	node->parent = parent;
	node->properties = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_value);
	g_ptr_array_add(nodes, node);
	return node;
}

/* Returns the number of bytes that the property takes after its token, or 0 if it is damaged. */
static size_t read_property(struct fdt_node *node, const GString *blob, size_t at)
{
	gint64 length = fdt_cell(blob, at), name_offset = fdt_cell(blob, at + CELL);
	gint64 name_at = fdt_cell(blob, STRINGS_AT) + name_offset, size = blob->len;

	if (!node || name_offset < 0 || name_at >= size || length > size - (gint64)at - 2 * CELL)
		return 0;
	fdt_set_property(node, blob->str + name_at, blob->str + at + 2 * CELL, length);
	return 2 * CELL + length;
}

GPtrArray *fdt_parse(const char *data, size_t length)
{
	g_autoptr(GPtrArray) nodes = g_ptr_array_new_with_free_func(free_node);
	/* The copy ends with a NUL, so no name runs past its end. */
	g_autoptr(GString) blob = g_string_new_len(data, length);
	struct fdt_node *node = NULL;
	size_t at, size;

	if (fdt_cell(blob, 0) != MAGIC || fdt_cell(blob, STRINGS_AT) < 0)
		return NULL;
	for (at = fdt_cell(blob, STRUCTURE_AT);; at += CELL + (size + CELL - 1) / CELL * CELL) {
		size = 0;
		switch (fdt_cell(blob, at)) {
		case BEGIN_NODE:
			node = add_node(nodes, node, blob->str + at + CELL);
			size = strlen(blob->str + at + CELL) + 1;
			if (strlen(node->path) > PATH_LIMIT)
				return NULL;
			break;
		case END_NODE:
			node = node ? node->parent : NULL;
			break;
		case PROPERTY:
			size = read_property(node, blob, at + CELL);
			if (!size)
				return NULL;
			break;
		case NOP:
			break;
		case END:
			return g_steal_pointer(&nodes);
		default:
			return NULL;
		}
	}
}

struct fdt_node *fdt_find_path(const GPtrArray *nodes, const char *path)
{
	for (guint i = 0; i < nodes->len; i++) {
		struct fdt_node *node = nodes->pdata[i];

		if (g_str_equal(node->path, path))
			return node;
	}
	return NULL;
}

struct fdt_node *fdt_find_phandle(const GPtrArray *nodes, guint32 phandle)
{
	for (guint i = 0; i < nodes->len; i++)
		if (fdt_cell(fdt_property(nodes->pdata[i], "phandle"), 0) == phandle)
			return nodes->pdata[i];
	return NULL;
}

GString *fdt_property(const struct fdt_node *node, const char *name)
{
	return node ? g_hash_table_lookup(node->properties, name) : NULL;
}

void fdt_set_property(struct fdt_node *node, const char *name, const char *data, size_t length)
{
	g_hash_table_insert(node->properties, g_strdup(name), g_string_new_len(data, length));
}

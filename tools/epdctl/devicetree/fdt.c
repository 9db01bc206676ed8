// SPDX-License-Identifier: GPL-2.0-only
/* The format is in chapter 5 of the Devicetree Specification. */
#include "fdt.h"

#define MAGIC 0xd00dfeed
/* Offsets in the header */
#define STRUCTURE_AT 8
#define STRINGS_AT 12
/* How far a property may grow in one step */
#define GROWTH_LIMIT 1024

enum token { BEGIN_NODE = 1, END_NODE, PROPERTY, NOP, END = 9 };

static void free_value(void *value)
{
	g_string_free(value, TRUE);
}

struct fdt_node *fdt_new(struct fdt_node *parent, const char *name)
{
	struct fdt_node *node = g_new(struct fdt_node, 1);

	node->name = g_strdup(name);
	node->depth = parent ? parent->depth + 1 : 0;
	node->parent = parent;
	node->children = g_ptr_array_new_with_free_func((GDestroyNotify)fdt_free);
	node->properties = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_value);
	if (parent)
		g_ptr_array_add(parent->children, node);
	return node;
}

void fdt_free(struct fdt_node *root)
{
	if (!root)
		return;
	g_ptr_array_unref(root->children);
	g_hash_table_unref(root->properties);
	g_free(root->name);
	g_free(root);
}

/* Returns the number of bytes that the property takes after its token, or 0 if it is damaged. */
static size_t read_property(struct fdt_node *node, const GString *blob, size_t at)
{
	gint64 length = fdt_cell(blob, at), name_offset = fdt_cell(blob, at + FDT_CELL);
	gint64 name_at = fdt_cell(blob, STRINGS_AT) + name_offset, size = blob->len;

	if (!node || name_offset < 0 || name_at >= size ||
	    length > size - (gint64)at - 2 * FDT_CELL)
		return 0;
	fdt_set_property(node, blob->str + name_at, blob->str + at + 2 * FDT_CELL, length);
	return 2 * FDT_CELL + length;
}

static bool read_nodes(struct fdt_node **root, const GString *blob)
{
	struct fdt_node *node = NULL;
	size_t at, size;

	for (at = fdt_cell(blob, STRUCTURE_AT);; at += (size + 2 * FDT_CELL - 1) & -FDT_CELL) {
		size = 0;
		switch (fdt_cell(blob, at)) {
		case BEGIN_NODE:
			if (node ? node->depth == FDT_DEPTH_LIMIT : !!*root)
				return false;
			node = fdt_new(node, blob->str + at + FDT_CELL);
			*root = *root ?: node;
			size = strlen(node->name) + 1;
			break;
		case END_NODE:
			node = node ? node->parent : NULL;
			break;
		case PROPERTY:
			size = read_property(node, blob, at + FDT_CELL);
			if (!size)
				return false;
			break;
		case NOP:
			break;
		case END:
			return true;
		default:
			return false;
		}
	}
}

struct fdt_node *fdt_parse(const char *data, size_t length)
{
	/* The copy ends with a NUL, so no name runs past its end. */
	g_autoptr(GString) blob = g_string_new_len(data, length);
	struct fdt_node *root = NULL;

	if (fdt_cell(blob, 0) == MAGIC && fdt_cell(blob, STRINGS_AT) >= 0 && read_nodes(&root, blob))
		return root;
	fdt_free(root);
	return NULL;
}

GPtrArray *fdt_nodes(struct fdt_node *top)
{
	GPtrArray *nodes = g_ptr_array_new();

	g_ptr_array_add(nodes, top);
	for (guint i = 0; i < nodes->len; i++)
		g_ptr_array_extend(nodes, ((struct fdt_node *)nodes->pdata[i])->children, NULL, NULL);
	return nodes;
}

/* As in libfdt, a name without a unit address also finds a node that has one. */
struct fdt_node *fdt_child(const struct fdt_node *node, const char *name)
{
	size_t length = strlen(name);

	for (guint i = 0; node && i < node->children->len; i++) {
		struct fdt_node *child = node->children->pdata[i];

		if (!strncmp(child->name, name, length) && strchr("@", child->name[length]))
			return child;
	}
	return NULL;
}

static struct fdt_node *descend(struct fdt_node *node, const char *path)
{
	g_auto(GStrv) names = g_strsplit(path, "/", -1);

	for (char **name = names; *name; name++)
		if (**name)
			node = fdt_child(node, *name);
	return node;
}

struct fdt_node *fdt_find_path(struct fdt_node *root, const char *path)
{
	g_autofree char *alias = g_strndup(path, strcspn(path, "/"));
	const char *start = *path == '/' ? "/" : fdt_string(fdt_child(root, "aliases"), alias);

	return start && *start ? descend(descend(root, start), path + strlen(alias)) : NULL;
}

struct fdt_node *fdt_find_label(struct fdt_node *root, const char *label)
{
	return fdt_find_path(root, fdt_string(fdt_child(root, "__symbols__"), label) ?: label);
}

struct fdt_node *fdt_find_phandle(struct fdt_node *top, gint64 phandle)
{
	struct fdt_node *found = NULL;

	if (!top || phandle <= 0)
		return NULL;
	if (fdt_cell(fdt_property(top, "phandle"), 0) == phandle)
		return top;
	for (guint i = 0; !found && i < top->children->len; i++)
		found = fdt_find_phandle(top->children->pdata[i], phandle);
	return found;
}

guint32 fdt_last_phandle(const struct fdt_node *top)
{
	gint64 last = fdt_cell(fdt_property(top, "phandle"), 0);

	for (guint i = 0; i < top->children->len; i++) {
		gint64 below = fdt_last_phandle(top->children->pdata[i]);

		last = MAX(last, below);
	}
	return MAX(last, 0);
}

guint32 fdt_phandle(struct fdt_node *node)
{
	const struct fdt_node *root = node;

	while (root->parent)
		root = root->parent;
	if (!fdt_property(node, "phandle"))
		fdt_set_cell(node, "phandle", 0, fdt_last_phandle(root) + 1);
	return fdt_cell(fdt_property(node, "phandle"), 0);
}

GString *fdt_property(const struct fdt_node *node, const char *name)
{
	return node ? g_hash_table_lookup(node->properties, name) : NULL;
}

const char *fdt_string(const struct fdt_node *node, const char *name)
{
	const GString *value = fdt_property(node, name);

	return value ? value->str : NULL;
}

gint64 fdt_cell(const GString *value, size_t offset)
{
	guint32 cell;

	if (!value || value->len < FDT_CELL || offset > value->len - FDT_CELL)
		return -1;
	memcpy(&cell, value->str + offset, FDT_CELL);
	return GUINT32_FROM_BE(cell);
}

bool fdt_is_okay(const struct fdt_node *node)
{
	return node && g_str_has_prefix(fdt_string(node, "status") ?: "okay", "ok");
}

bool fdt_is_enabled(const struct fdt_node *node)
{
	return fdt_is_okay(node) && (!node->parent || fdt_is_enabled(node->parent));
}

GString *fdt_set_property(struct fdt_node *node, const char *name, const char *data, size_t length)
{
	GString *value = g_string_new_len(data, length);

	g_hash_table_insert(node->properties, g_strdup(name), value);
	return value;
}

void fdt_set_string(struct fdt_node *node, const char *name, const char *text)
{
	fdt_set_property(node, name, text, strlen(text) + 1);
}

void fdt_set_cell(struct fdt_node *node, const char *name, size_t offset, guint32 number)
{
	GString *value = fdt_property(node, name) ?: fdt_set_property(node, name, "", 0);
	guint32 cell = GUINT32_TO_BE(number);

	if (offset > value->len + GROWTH_LIMIT)
		return;
	while (value->len < offset + FDT_CELL)
		g_string_append_c(value, '\0');
	memcpy(value->str + offset, &cell, FDT_CELL);
}

void fdt_append_cell(struct fdt_node *node, const char *name, guint32 number)
{
	const GString *value = fdt_property(node, name);

	fdt_set_cell(node, name, value ? value->len : 0, number);
}

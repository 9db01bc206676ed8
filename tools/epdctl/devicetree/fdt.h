/* SPDX-License-Identifier: GPL-2.0-only */
/* A compiled devicetree, read into nodes that can be changed. */
#ifndef EPDCTL_FDT_H
#define EPDCTL_FDT_H

#include <glib.h>
#include <stdbool.h>

#define FDT_CELL 4
#define FDT_DEPTH_LIMIT 64

struct fdt_node {
	/* "spi@7e204000"; empty for the root */
	char *name;
	int depth;
	struct fdt_node *parent;
	GPtrArray *children;
	/* From name to GString */
	GHashTable *properties;
};

/* The root; NULL if @data is not a devicetree. */
struct fdt_node *fdt_parse(const char *data, size_t length);

/* Without @parent, the node is a root. */
struct fdt_node *fdt_new(struct fdt_node *parent, const char *name);
void fdt_free(struct fdt_node *root);

/* @top and all below it, each node after its parent */
GPtrArray *fdt_nodes(struct fdt_node *top);

/* The functions that find or read something accept a NULL node, and then find nothing. */
struct fdt_node *fdt_child(const struct fdt_node *node, const char *name);

/* @path may start with an alias, as "spi0/spidev@0" does. */
struct fdt_node *fdt_find_path(struct fdt_node *root, const char *path);
struct fdt_node *fdt_find_label(struct fdt_node *root, const char *label);
struct fdt_node *fdt_find_phandle(struct fdt_node *top, gint64 phandle);

guint32 fdt_last_phandle(const struct fdt_node *top);

/* Gives @node a phandle if it has none. */
guint32 fdt_phandle(struct fdt_node *node);

GString *fdt_property(const struct fdt_node *node, const char *name);
const char *fdt_string(const struct fdt_node *node, const char *name);

/* The 32-bit cell at byte @offset; -1 if it is beyond the end, or @value is NULL. */
gint64 fdt_cell(const GString *value, size_t offset);

/* fdt_is_okay() checks the status of @node alone; fdt_is_enabled() also checks its ancestors. */
bool fdt_is_okay(const struct fdt_node *node);
bool fdt_is_enabled(const struct fdt_node *node);

GString *fdt_set_property(struct fdt_node *node, const char *name, const char *data, size_t length);
void fdt_set_string(struct fdt_node *node, const char *name, const char *text);

/* Both create or lengthen the property as needed. */
void fdt_set_cell(struct fdt_node *node, const char *name, size_t offset, guint32 number);
void fdt_append_cell(struct fdt_node *node, const char *name, guint32 number);

#endif

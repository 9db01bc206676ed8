/* SPDX-License-Identifier: GPL-2.0-only */
/* A compiled devicetree, read into nodes that can be changed. */
#ifndef EPDCTL_FDT_H
#define EPDCTL_FDT_H

#include <glib.h>
#include <stdbool.h>

struct fdt_node {
	/* "/fragment@0/__overlay__"; empty for the root */
	char *path;
	struct fdt_node *parent;
	/* From name to GString */
	GHashTable *properties;
};

/* All nodes, each after its parent; NULL if @data is not a devicetree. */
GPtrArray *fdt_parse(const char *data, size_t length);

struct fdt_node *fdt_find_path(const GPtrArray *nodes, const char *path);
struct fdt_node *fdt_find_phandle(const GPtrArray *nodes, guint32 phandle);

/* NULL if there is no such property, or @node is NULL */
GString *fdt_property(const struct fdt_node *node, const char *name);
void fdt_set_property(struct fdt_node *node, const char *name, const char *data, size_t length);

/* The 32-bit cell at byte @offset; -1 if it is beyond the end, or @value is NULL. */
gint64 fdt_cell(const GString *value, size_t offset);

#endif

// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>

#include "dtoverlay.h"
#include "stand-in.h"

/* Writes @phandle at each of @places, which are strings of the form "path:property:offset". */
static void write_phandle(struct fdt_node *overlay, const GString *places, guint32 phandle)
{
	for (size_t at = 0; at < places->len; at += strlen(places->str + at) + 1) {
		g_auto(GStrv) parts = g_strsplit(places->str + at, ":", 3);
		struct fdt_node *node;

		node = g_strv_length(parts) == 3 ? fdt_find_path(overlay, parts[0]) : NULL;
		if (node && fdt_property(node, parts[1]))
			fdt_set_cell(node, parts[1], strtoul(parts[2], NULL, 10), phandle);
	}
}

static bool resolve_labels(struct fdt_node *base, struct fdt_node *overlay,
			   const struct fdt_node *fixups)
{
	GHashTableIter iter;
	void *label, *places;

	g_hash_table_iter_init(&iter, fixups->properties);
	while (g_hash_table_iter_next(&iter, &label, &places)) {
		struct fdt_node *node = fdt_find_label(base, label) ?: stand_in_node(base, label);

		if (!node)
			return false;
		write_phandle(overlay, places, fdt_phandle(node));
	}
	return true;
}

static void add_to_cell(struct fdt_node *node, const char *name, size_t offset, guint32 shift)
{
	gint64 cell = fdt_cell(fdt_property(node, name), offset);

	if (cell >= 0)
		fdt_set_cell(node, name, offset, cell + shift);
}

/*
 * Adds @shift to every phandle that the overlay defines, and to the references to them. @fixups is
 * the node in __local_fixups__ for @node, and lists the offsets of the references.
 */
static void shift_phandles(struct fdt_node *node, const struct fdt_node *fixups, guint32 shift)
{
	GHashTableIter iter;
	void *name, *offsets;

	add_to_cell(node, "phandle", 0, shift);
	for (guint i = 0; i < node->children->len; i++) {
		struct fdt_node *child = node->children->pdata[i];

		shift_phandles(child, fdt_child(fixups, child->name), shift);
	}
	if (!fixups)
		return;
	g_hash_table_iter_init(&iter, fixups->properties);
	while (g_hash_table_iter_next(&iter, &name, &offsets))
		for (size_t at = 0; fdt_cell(offsets, at) >= 0; at += FDT_CELL)
			add_to_cell(node, name, fdt_cell(offsets, at), shift);
}

/*
 * Unlinks a child from its tree, so that applying the child to that tree cannot modify the child.
 */
static struct fdt_node *detach(struct fdt_node *parent, const char *name)
{
	guint index;

	if (!g_ptr_array_find(parent->children, fdt_child(parent, name), &index))
		return NULL;
	return g_ptr_array_steal_index(parent->children, index);
}

bool dtoverlay_resolve(struct fdt_node *base, struct fdt_node *overlay)
{
	struct fdt_node *labels = detach(overlay, "__fixups__");
	struct fdt_node *locals = detach(overlay, "__local_fixups__");
	bool resolved = !labels || resolve_labels(base, overlay, labels);

	shift_phandles(overlay, locals, fdt_last_phandle(base));
	fdt_free(labels);
	fdt_free(locals);
	return resolved;
}

static void merge_node(struct fdt_node *target, const struct fdt_node *source)
{
	GHashTableIter iter;
	void *name, *data;

	g_hash_table_iter_init(&iter, source->properties);
	while (g_hash_table_iter_next(&iter, &name, &data)) {
		const GString *value = data;

		fdt_set_property(target, name, value->str, value->len);
	}
	for (guint i = 0; i < source->children->len && target->depth < FDT_DEPTH_LIMIT; i++) {
		const struct fdt_node *child = source->children->pdata[i];

		merge_node(fdt_child(target, child->name) ?: fdt_new(target, child->name), child);
	}
}

/* Merges a fragment's __overlay__ node into @target, which normally keeps its own phandle. */
static void merge_body(struct fdt_node *target, struct fdt_node *body)
{
	if (!fdt_property(body, "dtoverlay,preserve-phandle"))
		g_hash_table_remove(body->properties, "phandle");
	merge_node(target, body);
}

static struct fdt_node *find_target(struct fdt_node *root, const struct fdt_node *fragment)
{
	const char *path = fdt_string(fragment, "target-path");

	if (path)
		return fdt_find_path(root, path) ?: stand_in_node(root, path);
	return fdt_find_phandle(root, fdt_cell(fdt_property(fragment, "target"), 0));
}

static void merge_internal_fragment(struct fdt_node *overlay, struct fdt_node *fragment)
{
	struct fdt_node *body, *target;

	if (fdt_property(fragment, "target-path") || !find_target(overlay, fragment))
		return;
	body = detach(fragment, "__overlay__");
	target = find_target(overlay, fragment);
	if (body && target)
		merge_body(target, body);
	fdt_free(body);
}

static bool merge_fragments(struct fdt_node *base, const struct fdt_node *overlay)
{
	for (guint i = 0; i < overlay->children->len; i++) {
		const struct fdt_node *fragment = overlay->children->pdata[i];
		struct fdt_node *body = fdt_child(fragment, "__overlay__");
		struct fdt_node *target = body ? find_target(base, fragment) : NULL;

		if (target)
			merge_body(target, body);
		else if (body)
			return false;
	}
	return true;
}

void dtoverlay_merge(struct fdt_node *base, struct fdt_node *overlay)
{
	struct fdt_node *trial = fdt_new(NULL, "");

	/* First apply the fragments whose target is inside the overlay itself. */
	for (guint i = 0; i < overlay->children->len; i++)
		merge_internal_fragment(overlay, overlay->children->pdata[i]);
	/*
	 * One fragment may create another's target, so merge into a copy first to see whether every
	 * fragment finds its target.
	 */
	merge_node(trial, base);
	if (merge_fragments(trial, overlay))
		merge_fragments(base, overlay);
	fdt_free(trial);
}

const char *dtoverlay_map(const struct fdt_node *map, const char *platform, const char *name)
{
	const struct fdt_node *entry = fdt_child(map, name);
	const char *mapped = fdt_string(entry, platform ?: "") ?: fdt_string(entry, "renamed");

	if (mapped)
		return *mapped ? mapped : name;
	return entry && (platform || fdt_property(entry, "deprecated")) ? NULL : name;
}

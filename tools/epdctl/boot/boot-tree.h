/* SPDX-License-Identifier: GPL-2.0-only */
/* The devicetree that results from config.txt, and which line claims each pin or chip select. */
#ifndef EPDCTL_BOOT_TREE_H
#define EPDCTL_BOOT_TREE_H

#include "boot-config.h"
#include "devicetree/claims.h"

struct boot_claim {
	struct claim claim;
	/*
	 * The line that caused the claim. For a claim of the base tree, this and @cause are NULL.
	 */
	const struct boot_line *at;
	/* The overlay's name, or the setting, as "dtparam=i2s=on" */
	const char *cause;
};

struct boot_tree {
	struct fdt_node *root;
	/* A struct boot_claim for each claim that is in effect after the last line */
	GArray *claims;
	/* The boot_line of each panel whose chip select did not exist yet at that line */
	GPtrArray *early_panels;
};

/* @boot must have been read without an error. */
struct boot_tree *boot_tree_build(const struct boot_config *boot);
void boot_tree_free(struct boot_tree *tree);

static inline const struct boot_claim *boot_claim(const struct boot_tree *tree, guint index)
{
	return &g_array_index(tree->claims, struct boot_claim, index);
}

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* Changing the overlay's lines in config.txt, and nothing else in it. */
#ifndef EPDCTL_CONFIG_EDIT_H
#define EPDCTL_CONFIG_EDIT_H

#include "config-txt.h"
#include "overlay-params.h"

/* Whether @line loads our overlay on the bus and chip select of @slot, or on any if NULL. */
bool config_claims(const struct config *config, const struct config_line *line,
		   const struct overlay *slot);

/*
 * The new file, in which @parameters replace whatever panel had their chip select. If another
 * model's section has a panel there, that stays, and the new one goes under this Pi's @filter.
 */
GString *config_with_panel(const struct config *config, const GPtrArray *parameters,
			   const char *filter);

/* The new file, without the panel at @slot, or without any if that is NULL. */
GString *config_without_panel(const struct config *config, const struct overlay *slot);

#endif

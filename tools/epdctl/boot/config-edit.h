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
 * The text of the new file, in which a panel with @parameters replaces any panel on the same chip
 * select. If a section for another Pi model has a panel on that chip select, that panel stays, and
 * the new one is put under @filter, the filter for this Pi.
 */
GString *config_with_panel(const struct config *config, const GPtrArray *parameters,
			   const char *filter);

/* The new file, without the panel at @slot, or without any if that is NULL. */
GString *config_without_panel(const struct config *config, const struct overlay *slot);

#endif

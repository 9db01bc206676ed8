/* SPDX-License-Identifier: GPL-2.0-only */
/* From the words that people give `setup` to the overlay's parameters. */
#ifndef EPDCTL_TYPED_PARAMS_H
#define EPDCTL_TYPED_PARAMS_H

#include <glib.h>

/*
 * Spells the panel's name as the overlay does, and makes a rotation of landscape or portrait.
 * Fills @parameters, and returns why they make no valid line, or NULL.
 */
char *parameters_from_words(GPtrArray *parameters, char **words);

/* The same for a preview, which needs no wiring */
char *screen_parameters_from_words(GPtrArray *parameters, char **words);

#endif

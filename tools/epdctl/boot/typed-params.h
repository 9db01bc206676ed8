/* SPDX-License-Identifier: GPL-2.0-only */
/* Translating the arguments that people give to `setup` into the overlay's parameters. */
#ifndef EPDCTL_TYPED_PARAMS_H
#define EPDCTL_TYPED_PARAMS_H

#include <glib.h>

/*
 * Fills @parameters from @words. A panel's name gets the overlay's spelling, and landscape or
 * portrait becomes rotation=. Returns NULL, or a message that says why the words are not valid.
 */
char *parameters_from_words(GPtrArray *parameters, char **words);

/* Like parameters_from_words(), but does not check the wiring, which a preview does not need. */
char *screen_parameters_from_words(GPtrArray *parameters, char **words);

#endif

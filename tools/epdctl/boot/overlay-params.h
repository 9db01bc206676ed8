/* SPDX-License-Identifier: GPL-2.0-only */
/* What a list of the overlay's parameters means. */
#ifndef EPDCTL_OVERLAY_PARAMS_H
#define EPDCTL_OVERLAY_PARAMS_H

#include <glib.h>
#include <stdbool.h>

#include "panel-list.h"

#define OVERLAY_NAME "ssd16xx-epd"

enum pin { PIN_RESET, PIN_BUSY, PIN_DC, PIN_PWR, PIN_COUNT };
#define NO_PIN (-1)

struct overlay {
	/* The panel or controller, or NULL if none is named */
	const char *name;
	int bus;
	int chip_select;
	int pins[PIN_COUNT];
	bool readback;
	bool rotated;
	int rotation;
	/* The size and colours of an unlisted panel */
	int width;
	int height;
	const char *colors;
	/* A message about the first mistake in the parameters, or empty */
	char mistake[256];
};

/* The parameter that sets each pin */
extern const char *const pin_parameters[PIN_COUNT];

/* @parameters holds strings of the form NAME or NAME=VALUE. */
struct overlay overlay_interpret(const GPtrArray *parameters);

/* Like overlay_interpret(), but does not check the wiring, which a preview does not need. */
struct overlay overlay_interpret_screen(const GPtrArray *parameters);

/* The listed panel that @overlay names, or the unlisted one that it describes */
struct panel overlay_panel(const struct overlay *overlay);

bool overlay_has_parameter(const char *parameter);

#endif

// SPDX-License-Identifier: GPL-2.0-only
#include "files.h"
#include "pi-model.h"

/* The filters that each model obeys; the first name that the model starts with counts. */
static const struct {
	const char *model;
	const char *filters;
} models[] = {
	{ "Raspberry Pi 500", "pi5 pi500" },
	{ "Raspberry Pi 5", "pi5" },
	{ "Raspberry Pi Compute Module 5", "pi5 cm5" },
	{ "Raspberry Pi 400", "pi4 pi400" },
	{ "Raspberry Pi 4", "pi4" },
	{ "Raspberry Pi Compute Module 4S", "pi4 cm4s" },
	{ "Raspberry Pi Compute Module 4", "pi4 cm4" },
	{ "Raspberry Pi 3 Model A Plus", "pi3 pi3+" },
	{ "Raspberry Pi 3 Model B Plus", "pi3 pi3+" },
	{ "Raspberry Pi 3", "pi3" },
	{ "Raspberry Pi 2", "pi2" },
	{ "Raspberry Pi Zero 2", "pi0 pi0w pi02" },
	{ "Raspberry Pi Zero W", "pi0 pi0w" },
	{ "Raspberry Pi Zero", "pi0" },
	{ "Raspberry Pi Model", "pi1" },
};

char *board_model(void)
{
	g_autofree char *tree = system_path("/sys/firmware/devicetree/base");

	return read_text(tree, "model");
}

const char *pi_filters(void)
{
	g_autofree char *model = board_model();

	for (size_t i = 0; model && i < G_N_ELEMENTS(models); i++)
		if (g_str_has_prefix(model, models[i].model))
			return models[i].filters;
	return NULL;
}

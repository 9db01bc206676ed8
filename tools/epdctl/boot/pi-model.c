// SPDX-License-Identifier: GPL-2.0-only
#include "files.h"
#include "pi-model.h"

static const struct pi_soc bcm2835 = { "bcm2835", 2 };
static const struct pi_soc bcm2711 = { "bcm2711", 6 };
static const struct pi_soc bcm2712 = { "bcm2712", 5 };

/* The first entry whose name is a prefix of the board's model is used, so the order matters. */
static const struct pi_model models[] = {
	{ "Raspberry Pi 500", "pi5 pi500", &bcm2712, "bcm2712-rpi-500.dtb" },
	{ "Raspberry Pi 5", "pi5", &bcm2712, "bcm2712-rpi-5-b.dtb" },
	{ "Raspberry Pi Compute Module 5", "pi5 cm5", &bcm2712, "bcm2712-rpi-cm5-cm5io.dtb" },
	{ "Raspberry Pi 400", "pi4 pi400", &bcm2711, "bcm2711-rpi-400.dtb" },
	{ "Raspberry Pi 4", "pi4", &bcm2711, "bcm2711-rpi-4-b.dtb" },
	{ "Raspberry Pi Compute Module 4S", "pi4 cm4s", &bcm2711, "bcm2711-rpi-cm4s.dtb" },
	{ "Raspberry Pi Compute Module 4", "pi4 cm4", &bcm2711, "bcm2711-rpi-cm4.dtb" },
	{ "Raspberry Pi 3 Model A Plus", "pi3 pi3+", &bcm2835, "bcm2710-rpi-3-b-plus.dtb" },
	{ "Raspberry Pi 3 Model B Plus", "pi3 pi3+", &bcm2835, "bcm2710-rpi-3-b-plus.dtb" },
	{ "Raspberry Pi 3", "pi3", &bcm2835, "bcm2710-rpi-3-b.dtb" },
	{ "Raspberry Pi 2", "pi2", &bcm2835, "bcm2709-rpi-2-b.dtb" },
	{ "Raspberry Pi Zero 2", "pi0 pi0w pi02", &bcm2835, "bcm2710-rpi-zero-2-w.dtb" },
	{ "Raspberry Pi Zero W", "pi0 pi0w", &bcm2835, "bcm2708-rpi-zero-w.dtb" },
	{ "Raspberry Pi Zero", "pi0", &bcm2835, "bcm2708-rpi-zero.dtb" },
	{ "Raspberry Pi Model", "pi1", &bcm2835, "bcm2708-rpi-b-plus.dtb" },
};

char *board_model(void)
{
	g_autofree char *tree = system_path("/sys/firmware/devicetree/base");

	return read_text(tree, "model");
}

const struct pi_model *pi_model(void)
{
	g_autofree char *model = board_model();

	for (size_t i = 0; model && i < G_N_ELEMENTS(models); i++)
		if (g_str_has_prefix(model, models[i].name))
			return &models[i];
	return NULL;
}

const char *pi_filters(void)
{
	const struct pi_model *model = pi_model();

	return model ? model->filters : NULL;
}

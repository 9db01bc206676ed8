// SPDX-License-Identifier: GPL-2.0-only
/* What in config.txt keeps a panel blank. */
#include "boot/pi-model.h"
#include "cli.h"
#include "doctor.h"
#include "files.h"

/* How many chip selects an overlay such as spi0-1cs gives the bus, or -1 for any other. */
static int chip_selects_of(const struct boot_line *at, int bus)
{
	const char *name = at->line->name;

	if (at->line->kind != LINE_OVERLAY || !g_pattern_match_simple("spi?-?cs*", name) ||
	    name[3] - '0' != bus)
		return -1;
	return name[5] - '0';
}

static void check_bus_overlays(const struct boot_config *boot, const struct boot_line *ours,
			    const struct overlay *overlay)
{
	bool bus_ready = overlay->bus == 0;

	for (guint i = 0; i < boot->lines->len; i++) {
		const struct boot_line *other = boot_line(boot, i);
		int chip_selects = chip_selects_of(other, overlay->bus);

		if (!other->active)
			continue;
		bus_ready |= chip_selects >= 0 && other < ours;
		if (chip_selects >= 0 && chip_selects <= overlay->chip_select) {
			doctor_problem("%s: %s takes away the panel's chip select", boot_line_place(other),
				       other->line->name);
			doctor_cure("Delete that line%s.", chip_selects ? "" :
				    "; libraries such as Pimoroni's inky add it");
		}
	}
	if (!bus_ready) {
		doctor_problem("%s: spi%d is not set up before this line", boot_line_place(ours),
			       overlay->bus);
		doctor_cure("Put dtoverlay=spi%d-%dcs above it.", overlay->bus,
			    overlay->chip_select + 1);
	}
}

/* Our overlay turns SPI on, so only a later spi=off matters. */
static void check_spi_stays_on(const struct boot_config *boot, const struct boot_line *ours,
			       const struct overlay *overlay)
{
	if (overlay->bus != 0)
		return;
	for (const struct boot_line *at = boot_line(boot, boot->lines->len - 1); at > ours; at--) {
		enum config_switch spi = config_line_switch(at->line, "spi");

		if (!at->active || spi == SWITCH_UNSET)
			continue;
		if (spi == SWITCH_OFF) {
			doctor_problem("%s: spi=off turns the panel's SPI bus off again",
				       boot_line_place(at));
			doctor_cure("Delete it, or change it to spi=on.");
		}
		return;
	}
}

/* The auxiliary controllers of the older Pis have no SPI_3WIRE, nor has any of the Pi 5. */
static void check_readback(const struct boot_line *at, const struct overlay *overlay)
{
	bool pi5 = has_word(pi_filters() ?: "", "pi5");

	if (!overlay->readback || (!pi5 && overlay->bus != 1 && overlay->bus != 2))
		return;
	doctor_note("%s: readback does nothing, as spi%d%s has no 3-wire mode", boot_line_place(at),
		    overlay->bus, pi5 ? " of the Pi 5" : "");
	doctor_cure("Pictures work, but not 'epdctl check' or reading the temperature.");
}

/* Our parser is more lenient than the firmware. Returns whether both read the line alike. */
static bool check_spelling(const struct boot_line *at)
{
	if (at->line->length > CONFIG_LINE_LIMIT) {
		doctor_problem("%s: the line has %zu characters, and the firmware reads only %d",
			       boot_line_place(at), at->line->length, CONFIG_LINE_LIMIT);
		doctor_cure("Move the last parameters to a dtparam= line below, as 'epdctl setup' does.");
	} else if (at->line->untidy) {
		doctor_problem("%s: the firmware does not take spaces, capitals or a comment here",
			       boot_line_place(at));
		doctor_cure("Remove them, or run 'sudo epdctl setup' again.");
	} else if (at->config->bom && at->line->number == 1) {
		doctor_problem("%s: a byte-order mark precedes the line", boot_line_place(at));
		doctor_cure("Put an empty line above it.");
	} else {
		return true;
	}
	return false;
}

static void check_panel(const struct boot_config *boot, const struct boot_line *at, GArray *found)
{
	g_autoptr(GPtrArray) parameters = config_overlay_parameters(at->config, at->line);
	struct overlay overlay = overlay_interpret(parameters);

	if (check_spelling(at) && !*overlay.mistake)
		doctor_ok("%s: %s on spi%d.%d", boot_line_place(at), overlay.name, overlay.bus,
			  overlay.chip_select);
	if (*overlay.mistake) {
		doctor_problem("%s: %s", boot_line_place(at), overlay.mistake);
		doctor_cure("Correct the line, or run 'sudo epdctl setup PANEL' again.");
	}
	if (!overlay.name)
		return;

	for (guint i = 0; i < found->len; i++) {
		const struct overlay *earlier = &g_array_index(found, struct overlay, i);

		if (earlier->bus == overlay.bus && earlier->chip_select == overlay.chip_select) {
			doctor_problem("%s: %s is already on this chip select", boot_line_place(at),
				       earlier->name);
			doctor_cure("Delete one line, or give one panel another, such as spi0-1.");
			return;
		}
	}
	diagnose_pins(boot, at, &overlay);
	check_bus_overlays(boot, at, &overlay);
	check_spi_stays_on(boot, at, &overlay);
	check_readback(at, &overlay);
	g_array_append_val(found, overlay);
}

static bool has_our_parameters(const struct config_line *line)
{
	return line->overlay && config_is_ours(line->overlay) && line->parameters->len &&
	       overlay_has_parameter(line->parameters->pdata[0]);
}

static void explain_absence(const struct boot_config *boot)
{
	for (guint i = 0; i < boot->lines->len; i++) {
		const struct boot_line *at = boot_line(boot, i);

		if (config_is_ours(at->line)) {
			doctor_problem("%s: the line is in a [section] that this Pi skips",
				       boot_line_place(at));
			doctor_cure("Put [all] above it, or run 'sudo epdctl setup PANEL'.");
			return;
		}
	}
	doctor_problem("%s has no dtoverlay=" OVERLAY_NAME " line", boot->path);
	doctor_cure("Run 'sudo epdctl setup PANEL' with a name from 'epdctl panels', and reboot.");
}

static void check_overlay_file(const struct boot_config *boot)
{
	g_autofree char *directory = boot_overlay_directory(boot);

	if (file_exists(directory, OVERLAY_NAME ".dtbo")) {
		doctor_ok("the overlay is in %s", directory);
		return;
	}
	doctor_problem("the overlay " OVERLAY_NAME ".dtbo is missing from %s", directory);
	doctor_cure("Run 'sudo " PREFIX "/libexec/ssd16xx-epd/sync-overlay', and reboot.");
}

GArray *diagnose_config(const struct boot_config *boot)
{
	GArray *found = g_array_new(FALSE, FALSE, sizeof(struct overlay));
	bool any = false;

	doctor_topic("config", NULL);
	if (!boot->path)
		return found;
	if (boot->error) {
		doctor_problem("%s", boot->error);
		doctor_cure("Put that right, and ask again.");
		return found;
	}
	for (guint i = 0; i < boot->lines->len; i++) {
		const struct boot_line *at = boot_line(boot, i);

		if (at->active && config_is_ours(at->line)) {
			check_panel(boot, at, found);
			any = true;
		} else if (at->active && has_our_parameters(at->line)) {
			check_spelling(at);
		}
	}
	if (!any)
		explain_absence(boot);
	check_overlay_file(boot);
	return found;
}

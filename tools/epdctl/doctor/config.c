// SPDX-License-Identifier: GPL-2.0-only
/* What in config.txt keeps a panel blank. */
#include "boot/pi-model.h"
#include "cli.h"
#include "doctor.h"
#include "files.h"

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

/* Our parser is more lenient than the firmware's. Returns whether both read the line the same. */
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

static void check_panel(const struct boot_config *boot, const struct boot_tree *tree,
			const struct boot_line *at, GArray *found)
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
	diagnose_pins(tree, at, &overlay);
	for (guint i = 0; i < boot->lines->len; i++)
		if (boot_line(boot, i)->active && boot_line(boot, i)->line->kind == LINE_GPIO)
			diagnose_gpio_line(boot_line(boot, i), &overlay);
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
	g_autofree char *path = boot_overlay_path(boot, OVERLAY_NAME ".dtbo");
	g_autofree char *directory = g_path_get_dirname(path);

	if (g_file_test(path, G_FILE_TEST_EXISTS)) {
		doctor_ok("the overlay is in %s", directory);
		return;
	}
	doctor_problem("the overlay %s is missing from %s", basename(path), directory);
	if (g_str_has_suffix(path, "/overlays/" OVERLAY_NAME ".dtbo"))
		doctor_cure("Run 'sudo " PREFIX "/libexec/ssd16xx-epd/sync-overlay', and reboot.");
	else
		doctor_cure("config.txt sets overlay_prefix, so after each upgrade run\n"
			    "'sudo cp " PREFIX "/share/ssd16xx-epd/" OVERLAY_NAME ".dtbo %s'.", path);
}

GArray *diagnose_config(const struct boot_config *boot)
{
	GArray *found = g_array_new(FALSE, FALSE, sizeof(struct overlay));
	struct boot_tree *tree;
	bool any = false;

	doctor_topic("config", NULL);
	if (!boot->path)
		return found;
	if (boot->error) {
		doctor_problem("%s", boot->error);
		doctor_cure("Put that right, and ask again.");
		return found;
	}
	tree = boot_tree_build(boot);
	for (guint i = 0; i < boot->lines->len; i++) {
		const struct boot_line *at = boot_line(boot, i);

		if (at->active && config_is_ours(at->line)) {
			check_panel(boot, tree, at, found);
			any = true;
		} else if (at->active && has_our_parameters(at->line)) {
			check_spelling(at);
		}
	}
	boot_tree_free(tree);
	if (!any)
		explain_absence(boot);
	check_overlay_file(boot);
	return found;
}

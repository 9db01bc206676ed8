// SPDX-License-Identifier: GPL-2.0-only
/* Attaches a panel to its SPI bus and GPIO lines, describes it to the kernel, and removes it. */
#include <linux/debugfs.h>
#include <linux/slab.h>

#include "virt.h"

#define DEFAULT_TRACE_KIB	16384

static const int wirings[][VIRT_PINS] = {
	[WIRING_WAVESHARE] = { 17, 25, 24, -1 },
	[WIRING_WAVESHARE_PWR] = { 17, 25, 24, 18 },
	[WIRING_INKY] = { 27, 22, 17, -1 },
};

static bool is_omitted(const struct virt_board *board, const char *name)
{
	return vp_parse_choice(name, board->omitted, board->omitted_count) >= 0;
}

static int add_lookups(struct virt_panel *panel)
{
	struct gpiod_lookup_table *lookups;
	unsigned int pin, count = 0;

	lookups = kzalloc(struct_size(lookups, table, VIRT_PINS + 1), GFP_KERNEL);
	if (!lookups)
		return -ENOMEM;
	lookups->dev_id = panel->device_name;
	for (pin = 0; pin < VIRT_PINS; pin++) {
		char property[16];

		snprintf(property, sizeof(property), "%s-gpios", virt_pin_names[pin]);
		if (panel->line[pin] < 0 || is_omitted(&panel->board, property))
			continue;
		lookups->table[count++] =
			GPIO_LOOKUP(panel->gpio->label, panel->line[pin], virt_pin_names[pin],
				    pin == PIN_RESET ? GPIO_ACTIVE_LOW : GPIO_ACTIVE_HIGH);
	}
	gpiod_add_lookup_table(lookups);
	panel->lookups = lookups;
	return 0;
}

/* Creates the SPI device from a software node, as the SPI core does from a devicetree node. */
static int add_spi_device(struct virt_panel *panel)
{
	struct virt_board *board = &panel->board;
	struct spi_board_info info = {
		.chip_select = board->chip_select,
		.controller_data = &panel->node,
	};
	unsigned int i, kept = 0;

	for (i = 0; i < board->property_count; i++) {
		struct property_entry *property = &board->properties[i];

		if (is_omitted(board, property->name))
			continue;
		if (!strcmp(property->name, "spi-3wire"))
			info.mode |= SPI_3WIRE;
		else if (!strcmp(property->name, "spi-cpha"))
			info.mode |= SPI_CPHA;
		else if (!strcmp(property->name, "spi-max-frequency") &&
			 property->type == DEV_PROP_U32)
			info.max_speed_hz = property->value.u32_data[0];
		board->properties[kept++] = *property;
	}
	board->properties[kept] = (struct property_entry){};
	board->property_count = kept;
	panel->node.properties = board->properties;

	strscpy(info.modalias, board->modalias, sizeof(info.modalias));
	panel->spi = spi_new_device(panel->bus->controller, &info);
	return panel->spi ? 0 : -ENODEV;
}

/* The part of a "set" that may sleep or fail, and so runs outside virt_lock. */
static int rearrange(struct virt_panel *panel, const struct virt_switches *old,
		     const struct virt_switches *new)
{
	int ret;

	if (new->gpio_chip) {
		ret = virt_gpio_show_chip(panel);
		if (ret)
			return ret;
	} else if (panel->gpio->device) {
		return virt_refuse("a GPIO chip that has appeared cannot be taken away");
	}

	if (new->hold != old->hold) {
		ret = virt_gpio_hold(panel, new->hold);
		if (ret)
			return ret;
	}
	if (new->trace != old->trace || new->trace_limit_kib != old->trace_limit_kib) {
		ret = virt_trace_restart(panel, new->trace ? new->trace_limit_kib : 0);
		if (ret)
			return ret;
	}
	if (new->neighbor_period_us)
		return virt_neighbor_start(panel);
	virt_neighbor_stop(panel);
	return 0;
}

/*
 * Needs virt_lock. Parses @words again onto the current state, because fault counts may have run
 * down and one-off faults fired since virt_board_set() took its copy.
 */
static void apply(struct virt_panel *panel, const struct virt_words *words, bool adding)
{
	struct vp_environment environment, scratch;
	unsigned int i;

	virt_panel_catch_up(panel);
	environment = *vp_environment(panel->chip);
	virt_parse_changes(words, adding, &environment, &panel->switches);
	for (i = 0; i < words->count; i++)
		if (!vp_environment_set(&scratch, words->word[i].key, words->word[i].value))
			virt_trace_setting(panel, words->word[i].key, words->word[i].value);
	vp_set_environment(panel->chip, &environment);
	if (panel->switches.spurious)
		virt_irq_spurious(panel);
	panel->switches.spurious = false;
	if (panel->gpio)
		virt_irq_set_inputs(panel->gpio, panel->switches.high_inputs);
	virt_panel_rearm(panel);
}

int virt_board_set(struct virt_panel *panel, const struct virt_words *words, bool adding)
{
	struct vp_environment scratch;
	struct virt_switches old, new;
	int ret;

	mutex_lock(&panel->set_lock);
	spin_lock_irq(&virt_lock);
	old = panel->switches;
	spin_unlock_irq(&virt_lock);

	new = old;
	ret = virt_parse_changes(words, adding, &scratch, &new);
	if (!ret && virt_pi_present())
		ret = virt_pi_check_switches(&new);
	if (!ret)
		ret = rearrange(panel, &old, &new);
	if (!ret) {
		spin_lock_irq(&virt_lock);
		apply(panel, words, adding);
		spin_unlock_irq(&virt_lock);
	}
	mutex_unlock(&panel->set_lock);
	return ret;
}

static int attach(struct virt_panel *panel)
{
	if (virt_pi_present())
		return virt_pi_attach(panel);
	return virt_gpio_attach(panel) ?: virt_bus_attach(panel);
}

static int assemble(struct virt_panel *panel)
{
	struct virt_board *board = &panel->board;
	int ret;

	ret = virt_split(panel->text, &panel->words) ?: virt_parse_fixed(panel);
	if (ret)
		return ret;
	memcpy(panel->line, wirings[board->wiring], sizeof(panel->line));
	if (panel->config.three_wire)
		panel->line[PIN_DC] = -1;

	ret = virt_panel_start(panel) ?:
	      virt_trace_restart(panel, DEFAULT_TRACE_KIB) ?:
	      attach(panel) ?:
	      virt_board_set(panel, &panel->words, true);
	if (!ret && board->supply)
		ret = virt_supply_add(panel);
	if (!ret && board->thermal_zone)
		ret = virt_thermal_add(panel);
	if (!ret && !board->devicetree)
		ret = add_lookups(panel) ?: add_spi_device(panel);
	return ret;
}

struct virt_panel *virt_board_create(unsigned int number, const char *text)
{
	struct virt_panel *panel = kvzalloc(sizeof(*panel), GFP_KERNEL);
	int ret;

	if (!panel)
		return ERR_PTR(-ENOMEM);
	panel->number = number;
	mutex_init(&panel->set_lock);
	panel->switches = (struct virt_switches){
		.fail_count = 1,
		.gpio_chip = true,
		.hold = VIRT_PINS,
		.trace = true,
		.trace_limit_kib = DEFAULT_TRACE_KIB,
	};

	panel->text = kstrdup(text, GFP_KERNEL);
	ret = panel->text ? assemble(panel) : -ENOMEM;
	if (ret) {
		virt_board_destroy(panel);
		return ERR_PTR(ret);
	}
	virt_debugfs_add_panel(panel);
	return panel;
}

/* Copes with a panel that was only partly made. */
void virt_board_destroy(struct virt_panel *panel)
{
	debugfs_remove(panel->directory);
	spi_unregister_device(panel->spi);
	if (panel->lookups)
		gpiod_remove_lookup_table(panel->lookups);
	kfree(panel->lookups);
	if (panel->thermal_zone)
		thermal_zone_device_unregister(panel->thermal_zone);
	platform_device_unregister(panel->supply_device);
	virt_neighbor_stop(panel);
	virt_bus_detach(panel);
	virt_gpio_detach(panel);
	virt_panel_stop(panel);
	mutex_destroy(&panel->set_lock);
	kfree(panel->text);
	kvfree(panel);
}

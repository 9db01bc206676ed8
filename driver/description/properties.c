// SPDX-License-Identifier: GPL-2.0-only
/* Reading and checking the device's properties and waveform files. */

#include <linux/firmware.h>
#include <linux/property.h>
#include <linux/spi/spi.h>

#include "chips.h"
#include "commands.h"
#include "compat.h"
#include "properties.h"

#define MAX_SIZE_MM	1000
/* Limits for waveform files: a shorter refresh looks like a fault, and a longer one times out. */
#define MIN_WAVEFORM_MS	100
#define MAX_WAVEFORM_MS	33000

/* Leaves @value alone if the property is absent. */
static int read_number(struct device *dev, const char *name, u32 min, u32 max, u16 *value)
{
	u32 number;

	if (!device_property_present(dev, name))
		return 0;

	if (device_property_read_u32(dev, name, &number))
		return dev_err_probe(dev, -EINVAL, "%s must be a number\n", name);
	if (number < min || number > max)
		return dev_err_probe(dev, -EINVAL, "%s is %u, but must be from %u to %u\n",
				     name, number, min, max);
	*value = number;

	return 0;
}

static int read_string(struct device *dev, const char *name, const char **value)
{
	const char *string = NULL;

	if (!device_property_present(dev, name))
		return 0;

	/* If a software node's property is a number, the read succeeds but gives no string. */
	if (device_property_read_string(dev, name, &string) || !string || !*string)
		return dev_err_probe(dev, -EINVAL, "%s must be a string\n", name);
	*value = string;

	return 0;
}

static int read_geometry(struct device *dev, struct ssd16xx_panel *panel)
{
	const struct ssd16xx_chip *chip = panel->chip;
	u16 offset = 0;
	int ret;

	ret = read_number(dev, "solomon,width", 8, chip->sources, &panel->width) ?:
	      read_number(dev, "solomon,height", chip->min_gates, chip->gates, &panel->height);
	if (ret)
		return ret;
	if (!panel->width || !panel->height)
		return dev_err_probe(dev, -EINVAL,
				     "an unlisted panel needs solomon,width and solomon,height\n");

	ret = read_number(dev, "solomon,source-offset", 0, chip->sources - panel->width, &offset);
	if (ret)
		return ret;
	if (offset % 8)
		return dev_err_probe(dev, -EINVAL,
				     "solomon,source-offset is %u, but must be a multiple of 8\n",
				     offset);

	/*
	 * Glass that starts at source 8 needs either a RAM offset or the chip's
	 * narrow source range. The default range differs between batches, so
	 * select the narrow one where the chip has it.
	 */
	panel->narrow_sources = chip->can_narrow && offset == 8 &&
				panel->width <= chip->sources - 16;
	panel->ram_offset = panel->narrow_sources ? 0 : offset;

	return 0;
}

static int read_unlisted_panel(struct device *dev, struct ssd16xx_panel *panel)
{
	const char *colors = ssd16xx_color_names[SSD16XX_BW];
	struct ssd16xx_update *partial = &panel->updates[SSD16XX_PARTIAL];
	int ret;

	ret = read_geometry(dev, panel) ?: read_string(dev, "solomon,colors", &colors);
	if (ret)
		return ret;

	ret = match_string(ssd16xx_color_names, ARRAY_SIZE(ssd16xx_color_names), colors);
	if (ret < 0)
		return dev_err_probe(dev, -EINVAL,
				     "solomon,colors is \"%s\", but must be bw, bwr or bwy\n",
				     colors);
	panel->colors = ret;
	if (panel->colors != SSD16XX_BW && panel->chip->banked)
		return dev_err_probe(dev, -EINVAL, "solomon,colors must be bw on the %s\n",
				     panel->chip->name);

	/* White is 1 in both RAMs, which an OTP waveform may interpret as red. */
	if (panel->colors == SSD16XX_BW && !panel->chip->banked)
		panel->updates[SSD16XX_FULL].ram_options = SSD16XX_RAM_IGNORE_SECOND;

	if (!device_property_read_bool(dev, "solomon,partial-refresh"))
		*partial = (struct ssd16xx_update){};
	else if (!partial->steps || panel->colors != SSD16XX_BW)
		return dev_err_probe(dev, -EINVAL,
				     "solomon,partial-refresh needs bw glass with a partial waveform in OTP\n");

	return 0;
}

static const char *product_name(struct spi_device *spi, const struct ssd16xx_panel *row)
{
	const struct ssd16xx_product *product;
	struct device *dev = &spi->dev;

	if (!row->width)
		return "custom";

	for (product = row->products; product->name; product++)
		if (device_property_match_string(dev, "compatible", product->compatible) >= 0 ||
		    !strcmp(spi->modalias, product->name))
			return product->name;

	return row->products->name;
}

/* A listed panel's size and inks are known, so a property that sets them is a mistake. */
static int refuse_unlisted_properties(struct device *dev, const struct ssd16xx_panel *panel)
{
	static const char *const names[] = {
		"solomon,width", "solomon,height", "solomon,colors", "solomon,source-offset",
		"solomon,partial-refresh",
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(names); i++)
		if (device_property_present(dev, names[i]))
			return dev_err_probe(dev, -EINVAL,
					     "%s is for unlisted panels, not for the %s\n",
					     names[i], panel->name);

	return 0;
}

static int load_waveform_file(struct device *dev, struct ssd16xx_panel *panel,
			      enum ssd16xx_mode mode, const char *property, const char *file,
			      struct ssd16xx_lut *lut)
{
	static const u8 gray_borders[SSD16XX_BORDER_COUNT] = {
		[SSD16XX_BORDER_WHITE] = 0x00,
		[SSD16XX_BORDER_BLACK] = 0x03,
		[SSD16XX_BORDER_FLOATING] = 0xc0,
	};
	struct ssd16xx_update *update = &panel->updates[mode];
	const struct ssd16xx_chip *chip = panel->chip;
	const struct firmware *firmware;
	char why[128];
	int ret;

	if (!chip->lut_size)
		return dev_err_probe(dev, -EINVAL, "%s: the waveform format of the %s is unknown\n",
				     property, chip->name);
	if (mode != SSD16XX_FULL && panel->colors != SSD16XX_BW)
		return dev_err_probe(dev, -EINVAL, "%s needs bw glass\n", property);
	if (mode == SSD16XX_GRAY && chip->banked)
		return dev_err_probe(dev, -EINVAL, "%s: the %s has no greys\n", property,
				     chip->name);

	/* A file without voltages keeps those of the waveform that it replaces. */
	ret = update->waveform ? ssd16xx_lut_encode(lut, chip, update->waveform) : 0;
	if (ret)
		return ret;

	ret = request_firmware_direct(&firmware, file, dev);
	/* Built in, the driver probes before the root file system is mounted. */
	if (ret == -ENOENT && IS_BUILTIN(CONFIG_DRM_SSD16XX_EPD)) {
		dev_warn_once(dev, "%s: %s is not there yet; deferring the probe\n", property, file);
		ret = -EPROBE_DEFER;
	}
	if (ret)
		return dev_err_probe(dev, ret, "%s: cannot load %s\n", property, file);
	ret = ssd16xx_lut_parse(lut, chip, firmware->data, firmware->size, why, sizeof(why));
	release_firmware(firmware);
	if (ret)
		return dev_err_probe(dev, ret, "%s: %s: %s\n", property, file, why);

	/*
	 * A file that replaces a built-in host waveform inherits that waveform's update
	 * steps. Any other file gets these defaults.
	 */
	if (!update->waveform) {
		*update = (struct ssd16xx_update){
			.steps = SSD16XX_POWER_UP | SSD16XX_DISPLAY | SSD16XX_POWER_DOWN,
			.gray_white_is_0 = true,
			.borders = mode == SSD16XX_GRAY ? gray_borders : NULL,
		};
		if (!chip->banked && (mode == SSD16XX_PARTIAL ||
				      (chip->lut_format == SSD16XX_LUT_SSD1683 &&
				       panel->colors == SSD16XX_BW)))
			update->steps |= SSD16XX_MODE_2;
	}

	update->second_ram_unread = false;
	update->duration_ms = ssd16xx_lut_time_ms(lut, panel, update->steps);
	if (update->duration_ms < MIN_WAVEFORM_MS || update->duration_ms > MAX_WAVEFORM_MS)
		return dev_err_probe(dev, -EINVAL,
				     "%s: %s: it would run for %u ms, but must take from %u to %u\n",
				     property, file, update->duration_ms, MIN_WAVEFORM_MS,
				     MAX_WAVEFORM_MS);

	return 0;
}

static int read_waveform(struct device *dev, struct ssd16xx_config *config,
			 enum ssd16xx_mode mode)
{
	struct ssd16xx_panel *panel = &config->panel;
	const struct ssd16xx_waveform *waveform = panel->updates[mode].waveform;
	const char *file = NULL;
	struct ssd16xx_lut *lut;
	char property[32];
	int ret;

	snprintf(property, sizeof(property), "solomon,%s-waveform", ssd16xx_mode_names[mode]);
	ret = read_string(dev, property, &file);
	if (ret || (!file && !waveform))
		return ret;

	lut = devm_kzalloc(dev, sizeof(*lut), GFP_KERNEL);
	if (!lut)
		return -ENOMEM;
	config->luts[mode] = lut;

	if (file)
		return load_waveform_file(dev, panel, mode, property, file, lut);

	ret = ssd16xx_lut_encode(lut, panel->chip, waveform);
	if (ret)
		return dev_err_probe(dev, ret, "the %s waveform does not fit the %s\n",
				     ssd16xx_mode_names[mode], panel->chip->name);

	return 0;
}

static int read_modes(struct device *dev, struct ssd16xx_config *config)
{
	enum ssd16xx_mode mode;
	int ret;

	config->modes = BIT(SSD16XX_AUTO);
	for (mode = SSD16XX_AUTO + 1; mode < SSD16XX_MODE_COUNT; mode++) {
		ret = read_waveform(dev, config, mode);
		if (ret)
			return ret;
		if (config->panel.updates[mode].steps)
			config->modes |= BIT(mode);
	}

	/*
	 * Some batches of colour glass lack the partial waveform. Only the
	 * length of the refresh reveals that, and measuring it needs BUSY.
	 */
	if (config->inks != SSD16XX_INKS_MONO && device_property_read_bool(dev, "solomon,no-busy"))
		config->modes &= ~BIT(SSD16XX_PARTIAL);

	if (!ssd16xx_has_mode(config, SSD16XX_FULL))
		return dev_err_probe(dev, -EINVAL,
				     "an unlisted panel on the %s needs solomon,full-waveform\n",
				     config->panel.chip->name);

	return 0;
}

static int read_orientation(struct device *dev, struct ssd16xx_config *config)
{
	const struct ssd16xx_panel *panel = &config->panel;
	bool flip_x = device_property_read_bool(dev, "solomon,flip-x");
	bool flip_y = device_property_read_bool(dev, "solomon,flip-y");
	u16 rotation = 0;
	int ret;

	ret = read_number(dev, "rotation", 0, 270, &rotation);
	if (ret)
		return ret;
	if (rotation % 90)
		return dev_err_probe(dev, -EINVAL,
				     "rotation is %u, but must be 0, 90, 180 or 270\n", rotation);

	config->orientation = ssd16xx_orient(rotation, flip_x != panel->flip_x,
					     flip_y != panel->flip_y);

	return 0;
}

static int read_temperature_source(struct device *dev, struct ssd16xx_config *config,
				   struct ssd16xx_settings *settings)
{
	const struct ssd16xx_chip *chip = config->panel.chip;
	bool external = device_property_read_bool(dev, "solomon,external-sensor");
	int ret;

	ret = read_string(dev, "solomon,thermal-zone", &config->thermal_zone);
	if (ret)
		return ret;
	if (external && !chip->external_sensor)
		return dev_err_probe(dev, -EINVAL,
				     "solomon,external-sensor: the %s cannot read one\n",
				     chip->name);

	if (config->thermal_zone)
		settings->temperature_source = SSD16XX_TEMPERATURE_ZONE;
	else if (external)
		settings->temperature_source = SSD16XX_TEMPERATURE_EXTERNAL;
	else if (chip->internal_sensor)
		settings->temperature_source = SSD16XX_TEMPERATURE_INTERNAL;
	else
		settings->temperature_source = SSD16XX_TEMPERATURE_USER;

	return 0;
}

static int read_tuning(struct device *dev, struct ssd16xx_panel *panel,
		       struct ssd16xx_settings *settings)
{
	const struct ssd16xx_chip *chip = panel->chip;
	u16 vcom_mv = 0, gates;
	int ret;

	panel->gates = panel->default_gates ? chip->gates : panel->height;
	gates = panel->gates;

	ret = read_number(dev, "solomon,vcom-millivolt", chip->vcom_min_mv, chip->vcom_max_mv,
			  &vcom_mv) ?:
	      read_number(dev, "solomon,gate-count", panel->height, chip->gates, &gates);
	settings->vcom_mv = -vcom_mv;
	settings->gate_count = gates;

	return ret;
}

/*
 * The second byte of SSD16XX_RAM_OPTIONS shifts the picture sideways, and its default
 * differs between batches. So the command is sent only to panels that need it, as in the
 * vendors' drivers.
 */
static bool sets_ram_options(const struct ssd16xx_panel *row)
{
	return row->chip->ram_option_bytes &&
	       (!row->width || row->narrow_sources || row->updates[SSD16XX_FULL].ram_options);
}

/* Fill @config, and the members of @settings whose initial value comes from a property. */
int ssd16xx_properties_read(struct ssd16xx_config *config, struct ssd16xx_settings *settings,
			    struct spi_device *spi)
{
	static const enum ssd16xx_inks inks[] = {
		[SSD16XX_BW] = SSD16XX_INKS_MONO,
		[SSD16XX_BWR] = SSD16XX_INKS_RED,
		[SSD16XX_BWY] = SSD16XX_INKS_YELLOW,
	};
	const struct ssd16xx_panel *row = spi_get_device_match_data(spi);
	struct ssd16xx_panel *panel = &config->panel;
	struct device *dev = &spi->dev;
	int ret;

	if (!row)
		return dev_err_probe(dev, -ENODEV, "compatible names no known panel\n");

	*panel = *row;
	panel->name = product_name(spi, row);
	ret = row->width ? refuse_unlisted_properties(dev, panel) : read_unlisted_panel(dev, panel);
	if (ret)
		return ret;
	config->inks = inks[panel->colors];
	config->sets_ram_options = sets_ram_options(row);

	return read_number(dev, "width-mm", 1, MAX_SIZE_MM, &panel->width_mm) ?:
	       read_number(dev, "height-mm", 1, MAX_SIZE_MM, &panel->height_mm) ?:
	       read_orientation(dev, config) ?:
	       read_tuning(dev, panel, settings) ?:
	       read_temperature_source(dev, config, settings) ?:
	       read_modes(dev, config);
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * The catalogue of panels. Times come from measured.csv for the matching glass; where production
 * batches differ, they are those of one batch. A panel's OTP holds only the waveforms that a
 * published driver is known to use. The OTP turns on "ping-pong", the swapping of the two RAMs
 * after a partial refresh, where Waveshare's, Seeed's or GxEPD2's driver relies on that.
 */
#include "catalog.h"

/* For waveforms that nobody has timed. */
#define ASSUMED_BW_MS		4000
#define ASSUMED_COLOR_MS	20000
#define ASSUMED_COLOR_FAST_MS	12000
#define ASSUMED_FAST_MS		1600
#define ASSUMED_PARTIAL_MS	500

#define GLASS(maker, model, chip, w, h, inks) \
	.vendor = maker, .name = model, .controller = &vp_controllers[VP_##chip], \
	.width = w, .height = h, .colors = VP_##inks
#define FULL(ms)		.otp.full_ms = ms
#define PARTIAL(ms)		.otp.partial_ms = ms
#define FAST(ms, from, to)	.otp.fast_ms = ms, .otp.fast_from = from, .otp.fast_to = to
#define GRAY(ms, at)		.otp.gray_ms = ms, .otp.gray_at = at
/* The 4.2" B/W glass on the SSD1683 takes longer to stop its analog supply. */
#define SLOW_POWER_OFF		.analog_off_ms = 268
#define TWO_CHIPS		.cascade = true, .gates_reversed = true
#define INTERLACED_UPWARDS	.gates_reversed = true, .scan = VP_SCAN_INTERLACED
/*
 * The glass starts at S8, and the vendor's driver sends no command 21. The driver's first RAM byte
 * therefore shows the OTP's preset: byte 0 means narrow, and byte 1 means wide.
 */
#define NARROW_FROM_S8		.offset = 8, .narrow = true, .narrow_proof = VP_NARROW_KNOWN
#define WIDE_FROM_S8		.offset = 8, .narrow_proof = VP_NARROW_KNOWN
/* The vendor's driver refreshes with command 22 at its default, which is mode 2. */
#define BOTH_MODES(ms)		.otp.full_ms = ms, .otp.full_in_mode2 = true

const struct vp_panel vp_catalog[] = {
	{ GLASS("waveshare", "epd1in54-v1", SSD1608, 200, 200, BW), .analog_off_ms = 69 },
	{ GLASS("waveshare", "epd1in54-v2", SSD1681, 200, 200, BW),
	  FULL(2510), FAST(1910, 100, 100), PARTIAL(460) },
	{ GLASS("waveshare", "epd1in54b-v2", SSD1681, 200, 200, BWR), FULL(13610) },
	{ GLASS("waveshare", "epd2in13-v1", IL3895, 122, 250, BW) },
	{ GLASS("waveshare", "epd2in13-v2", SSD1675A, 122, 250, BW) },
	{ GLASS("waveshare", "epd2in13-v3", SSD1680, 122, 250, BW), .offset = 8, FULL(4010) },
	{ GLASS("waveshare", "epd2in13-v4", SSD1680, 122, 250, BW), NARROW_FROM_S8,
	  .pingpong = true, FULL(2270), FAST(1620, 100, 100), PARTIAL(460) },
	{ GLASS("waveshare", "epd2in13b-v4", SSD1680, 122, 250, BWR), .offset = 8,
	  BOTH_MODES(14600) },
	{ GLASS("waveshare", "epd2in15b", SSD1680, 160, 296, BWR), .offset = 8, .narrow = true,
	  .narrow_proof = VP_NARROW_OR_S0, BOTH_MODES(ASSUMED_COLOR_MS) },
	{ GLASS("waveshare", "epd2in66", SSD1680, 152, 296, BW), WIDE_FROM_S8, BOTH_MODES(4050) },
	{ GLASS("waveshare", "epd2in66b", SSD1680, 152, 296, BWR), .offset = 8, BOTH_MODES(16900) },
	{ GLASS("waveshare", "epd2in7-v2", SSD1680, 176, 264, BW), .pingpong = true,
	  FULL(ASSUMED_BW_MS), FAST(1630, 100, 100), PARTIAL(460) },
	{ GLASS("waveshare", "epd2in7b-v2", SSD1680, 176, 264, BWR), BOTH_MODES(ASSUMED_COLOR_MS) },
	{ GLASS("waveshare", "epd2in9-v1", SSD1608, 128, 296, BW) },
	{ GLASS("waveshare", "epd2in9-v2", SSD1680, 128, 296, BW), WIDE_FROM_S8, FULL(4010) },
	{ GLASS("waveshare", "epd2in9-v3", SSD1680, 128, 296, BW), .offset = 8, .pingpong = true,
	  FULL(ASSUMED_BW_MS), FAST(ASSUMED_FAST_MS, 100, 100), PARTIAL(ASSUMED_PARTIAL_MS),
	  GRAY(ASSUMED_BW_MS, 90) },
	{ GLASS("waveshare", "epd2in9b-v4", SSD1680, 128, 296, BWR), NARROW_FROM_S8,
	  FULL(26100), FAST(ASSUMED_COLOR_FAST_MS, 90, 90), PARTIAL(ASSUMED_PARTIAL_MS) },
	{ GLASS("waveshare", "epd3in7", SSD1677, 280, 480, BW) },
	{ GLASS("waveshare", "epd3in97", SSD1677, 800, 480, BW), .pingpong = true,
	  INTERLACED_UPWARDS,
	  FULL(4280), FAST(1840, 106, 106), PARTIAL(410), GRAY(ASSUMED_BW_MS, 90) },
	{ GLASS("waveshare", "epd4in2-v2", SSD1683, 400, 300, BW), .pingpong = true,
	  SLOW_POWER_OFF, FULL(1590), FAST(1670, 90, 110), PARTIAL(360) },
	{ GLASS("waveshare", "epd4in2b-v2", SSD1683, 400, 300, BWR),
	  FULL(15100), FAST(10800, 90, 90), PARTIAL(1460) },
	{ GLASS("waveshare", "epd4in26", SSD1677, 800, 480, BW), .pingpong = true,
	  INTERLACED_UPWARDS, .swing_ms = 60,
	  FULL(3740), FAST(1570, 90, 90), PARTIAL(500) },
	{ GLASS("waveshare", "epd5in0", SSD1677, 960, 552, BW), .pingpong = true,
	  INTERLACED_UPWARDS,
	  FULL(ASSUMED_BW_MS), FAST(ASSUMED_FAST_MS, 106, 106), PARTIAL(ASSUMED_PARTIAL_MS) },
	{ GLASS("waveshare", "epd5in79", SSD1683, 792, 272, BW), TWO_CHIPS, .pingpong = true,
	  FULL(ASSUMED_BW_MS), FAST(2180, 100, 100), PARTIAL(280) },
	{ GLASS("waveshare", "epd5in79b", SSD1683, 792, 272, BWR), TWO_CHIPS, FULL(22800) },
	{ GLASS("waveshare", "epd7in5-hd", SSD1677, 880, 528, BW), FULL(ASSUMED_BW_MS) },
	{ GLASS("waveshare", "epd7in5b-hd", SSD1677, 880, 528, BWR), FULL(22800) },
	{ GLASS("waveshare", "epd13in3k", SSD1677, 960, 680, BW), .swing_ms = 100,
	  FULL(4070), PARTIAL(530) },
	{ GLASS("waveshare", "epd13in3b", SSD1677, 960, 680, BWR),
	  FULL(20480), PARTIAL(ASSUMED_PARTIAL_MS) },

	/* Assumed to be the same glass as the GDEY0154D67. Only its full waveform is certain. */
	{ GLASS("orientdisplay", "aes200200a00", SSD1681, 200, 200, BW),
	  FULL(2510), FAST(1910, 100, 100), PARTIAL(460) },
	/* The module's own datasheet has stricter limits than the controller's. */
	{ GLASS("display-elektronik", "dee152152a", SSD1675A, 152, 152, BW),
	  .max_clock_hz = 4000000, .sleep_loses_ram = true, FULL(2100) },
	{ GLASS("gooddisplay", "gdeh042z96", SSD1619A, 400, 300, BWR), FULL(15000) },
	{ GLASS("gooddisplay", "gdey042t81", SSD1683, 400, 300, BW), .pingpong = true,
	  SLOW_POWER_OFF, FULL(1590), FAST(1670, 90, 110), PARTIAL(360) },
	{ GLASS("gooddisplay", "gdep015oc1", SSD1608, 200, 200, BW), .analog_off_ms = 69 },
	{ GLASS("gooddisplay", "gdem0213b74", SSD1680, 122, 250, BW), .offset = 8,
	  FULL(3500), PARTIAL(460) },
	{ GLASS("gooddisplay", "gdey0266t90", SSD1680, 152, 296, BW), .offset = 8,
	  .pingpong = true, FULL(ASSUMED_BW_MS), FAST(1760, 100, 100), PARTIAL(460) },
	{ GLASS("gooddisplay", "gdem029t94", SSD1680, 128, 296, BW), .offset = 8,
	  FULL(3150), PARTIAL(460) },
	{ GLASS("gooddisplay", "gdey029t94", SSD1680, 128, 296, BW), .offset = 8,
	  FULL(ASSUMED_BW_MS), FAST(1720, 100, 100), PARTIAL(360) },
	{ GLASS("gooddisplay", "gdey029t71h", SSD1685, 168, 384, BW), .offset = 8,
	  FULL(ASSUMED_BW_MS), FAST(1700, 110, 110), PARTIAL(350) },
	{ GLASS("gooddisplay", "gdem102t91", SSD1677, 960, 640, BW), FULL(5320), PARTIAL(760) },
	{ GLASS("gooddisplay", "gdeh116t91", SSD1677, 960, 640, BW), FULL(6320) },
	{ GLASS("gooddisplay", "gdey116z91", SSD1677, 960, 640, BWR), FULL(22800) },
	{ GLASS("gooddisplay", "gdem133t91", SSD1677, 960, 680, BW), FULL(4070), PARTIAL(530) },
	{ GLASS("gooddisplay", "gdem133z91", SSD1677, 960, 680, BWR), FULL(20480) },

	/*
	 * This panel seems to have no partial waveform in its OTP. GxEPD2 sends a partial LUT and
	 * then runs sequence FC, which would replace that LUT with the OTP's. Yet the refresh takes
	 * 736 ms, exactly as long as GxEPD2's own LUT.
	 */
	{ GLASS("dke", "depg0150bn", SSD1681, 200, 200, BW), FULL(3830) },
	{ GLASS("dke", "depg0266bn", SSD1680, 152, 296, BW), .offset = 8, FULL(3990) },

	{ GLASS("pimoroni", "inky-phat-black", SSD1675A, 104, 212, BW) },
	{ GLASS("pimoroni", "inky-phat-red", SSD1675A, 104, 212, BWR) },
	{ GLASS("pimoroni", "inky-phat-red-ht", SSD1675A, 104, 212, BWR) },
	{ GLASS("pimoroni", "inky-phat-yellow", SSD1675A, 104, 212, BWY) },
	{ GLASS("pimoroni", "inky-what-black", SSD1619A, 400, 300, BW) },
	{ GLASS("pimoroni", "inky-what-red", SSD1619A, 400, 300, BWR) },
	{ GLASS("pimoroni", "inky-what-red-ht", SSD1619A, 400, 300, BWR) },
	{ GLASS("pimoroni", "inky-what-yellow", SSD1619A, 400, 300, BWY) },
	{ GLASS("pimoroni", "inky-phat-ssd1608-black", SSD1680, 122, 250, BW), WIDE_FROM_S8,
	  BOTH_MODES(ASSUMED_BW_MS) },
	{ GLASS("pimoroni", "inky-phat-ssd1608-red", SSD1680, 122, 250, BWR), WIDE_FROM_S8,
	  BOTH_MODES(ASSUMED_COLOR_MS) },
	{ GLASS("pimoroni", "inky-phat-ssd1608-yellow", SSD1680, 122, 250, BWY), WIDE_FROM_S8,
	  BOTH_MODES(ASSUMED_COLOR_MS) },
	{ GLASS("pimoroni", "inky-what-ssd1683-black", SSD1683, 400, 300, BW),
	  BOTH_MODES(ASSUMED_BW_MS) },
	{ GLASS("pimoroni", "inky-what-ssd1683-red", SSD1683, 400, 300, BWR),
	  BOTH_MODES(ASSUMED_COLOR_MS) },
	{ GLASS("pimoroni", "inky-what-ssd1683-yellow", SSD1683, 400, 300, BWY),
	  BOTH_MODES(ASSUMED_COLOR_MS) },

	{ GLASS("adafruit", "bonnet2in13-ssd1675", SSD1675A, 122, 250, BW) },
	{ GLASS("adafruit", "bonnet2in13-ssd1675b", SSD1675B, 122, 250, BW) },
	{ GLASS("adafruit", "bonnet2in13-legacy", SSD1680, 122, 250, BW), WIDE_FROM_S8,
	  FULL(4010) },
	/* GDEY0213B74. */
	{ GLASS("adafruit", "bonnet2in13", SSD1680, 122, 250, BW), NARROW_FROM_S8,
	  .pingpong = true, FULL(2270), FAST(1620, 100, 100), PARTIAL(460) },
	{ GLASS("adafruit", "bonnet2in13b", SSD1680, 122, 250, BWR), NARROW_FROM_S8, FULL(14600) },
	{ GLASS("adafruit", "thinkink-154-mono-d27", SSD1608, 200, 200, BW) },
	{ GLASS("adafruit", "thinkink-154-grayscale4-m05", SSD1681, 200, 200, BW),
	  FULL(ASSUMED_BW_MS) },
	{ GLASS("adafruit", "thinkink-154-tricolor-rw", SSD1680, 152, 152, BWR), WIDE_FROM_S8,
	  FULL(ASSUMED_COLOR_MS) },
	{ GLASS("adafruit", "thinkink-266-grayscale4-mfgn", SSD1680, 152, 296, BW), NARROW_FROM_S8,
	  FULL(ASSUMED_BW_MS) },
	/* Adafruit sends a LUT. WeAct documents the same glass, and uses its OTP. */
	{ GLASS("adafruit", "thinkink-290-grayscale4-eaamfgn", SSD1680, 128, 296, BW),
	  NARROW_FROM_S8, FULL(ASSUMED_BW_MS) },
	{ GLASS("adafruit", "thinkink-290-mono-bn", SSD1680, 128, 296, BW), WIDE_FROM_S8,
	  FULL(ASSUMED_BW_MS) },
	{ GLASS("adafruit", "thinkink-420-grayscale4-mfgn", SSD1683, 400, 300, BW),
	  FULL(ASSUMED_BW_MS) },
	{ GLASS("adafruit", "thinkink-420-mono-bn", SSD1619A, 400, 300, BW), FULL(ASSUMED_BW_MS) },
	{ GLASS("adafruit", "thinkink-420-tricolor-rw", SSD1619A, 400, 300, BWR),
	  FULL(ASSUMED_COLOR_MS) },

	{ GLASS("seeed", "seeed3in97", SSD1677, 800, 480, BW), .pingpong = true,
	  INTERLACED_UPWARDS, FULL(1920), PARTIAL(ASSUMED_PARTIAL_MS) },
	{ GLASS("seeed", "seeed4in26", SSD1677, 800, 480, BW), .pingpong = true,
	  INTERLACED_UPWARDS, FULL(3740), PARTIAL(500) },

	/* The maker's driver writes the rows from the top, and mirrors each row. */
	{ GLASS("mayqueen", "pixpaper-426m", SSD1677, 800, 480, BW), .sources_reversed = true,
	  .scan = VP_SCAN_INTERLACED, FULL(ASSUMED_BW_MS) },

	{ GLASS("weact", "weact1in54", SSD1681, 200, 200, BW), FULL(2510), PARTIAL(460) },
	{ GLASS("weact", "weact2in13", SSD1680, 122, 250, BW), .offset = 8, FULL(4150) },
	{ GLASS("weact", "weact2in13b", SSD1680, 122, 250, BWR), .offset = 8, FULL(14600) },
	{ GLASS("weact", "weact2in9", SSD1680, 128, 296, BW), .offset = 8, FULL(3840) },
	{ GLASS("weact", "weact2in9b", SSD1680, 128, 296, BWR), .offset = 8, FULL(26100) },
	{ GLASS("weact", "weact4in2", SSD1683, 400, 300, BW), SLOW_POWER_OFF,
	  FULL(ASSUMED_BW_MS), FAST(1140, 100, 100), PARTIAL(560) },
	{ GLASS("weact", "weact4in2b", SSD1683, 400, 300, BWR),
	  FULL(15100), FAST(10800, 90, 90), PARTIAL(1460) },
};

const unsigned int vp_catalog_size = ARRAY_SIZE(vp_catalog);

const char * const vp_color_names[3] = { "bw", "bwr", "bwy" };

bool vp_find_panel(const char *name, struct vp_panel *panel)
{
	const struct vp_twin *twin = vp_find_twin(name);
	unsigned int i;

	for (i = 0; i < vp_catalog_size; i++) {
		if (strcmp(twin ? twin->row : name, vp_catalog[i].name))
			continue;
		*panel = vp_catalog[i];
		if (twin) {
			panel->vendor = twin->vendor;
			panel->name = twin->name;
			panel->narrow |= twin->narrow;
		}
		return true;
	}
	return false;
}

static bool looks_the_same(const struct vp_panel *a, const struct vp_panel *b)
{
	return a->controller == b->controller && a->width == b->width &&
	       a->height == b->height && a->colors == b->colors && a->offset == b->offset &&
	       a->gates_reversed == b->gates_reversed;
}

static int waveform_count(const struct vp_otp *otp)
{
	return !!otp->full_ms + !!otp->fast_ms + !!otp->partial_ms;
}

/*
 * Fills in a panel that is not in the catalogue, such as one from a recorded trace. It copies the
 * matching catalogue panel that has the most OTP waveforms, and then gets every waveform that its
 * controller's generation commonly has.
 */
void vp_guess_unlisted(struct vp_panel *panel)
{
	const struct vp_panel *twin = NULL;
	struct vp_otp *otp = &panel->otp;
	unsigned int i;

	for (i = 0; i < vp_catalog_size; i++)
		if (looks_the_same(panel, &vp_catalog[i]) &&
		    (!twin || waveform_count(&vp_catalog[i].otp) > waveform_count(&twin->otp)))
			twin = &vp_catalog[i];
	if (twin) {
		*otp = twin->otp;
		panel->scan = twin->scan;
		panel->swing_ms = twin->swing_ms;
		panel->analog_off_ms = twin->analog_off_ms;
	}

	if (panel->controller->generation == 1)
		return;
	if (panel->colors != VP_BW) {
		otp->full_ms = otp->full_ms ?: ASSUMED_COLOR_MS;
		otp->full_in_mode2 = !otp->partial_ms;
		return;
	}
	otp->full_ms = otp->full_ms ?: ASSUMED_BW_MS;
	if (panel->controller->generation == 2 || otp->full_in_mode2)
		return;
	otp->partial_ms = otp->partial_ms ?: ASSUMED_PARTIAL_MS;
	if (!otp->fast_ms) {
		otp->fast_ms = ASSUMED_FAST_MS;
		otp->fast_from = 90;
		otp->fast_to = 110;
	}
}

/* Keeps only the listed waveforms, inventing those that the panel lacks. */
void vp_choose_otp(struct vp_panel *panel, bool full, bool fast, bool partial, bool gray)
{
	struct vp_otp *otp = &panel->otp;

	otp->full_ms = full ? otp->full_ms ?: ASSUMED_BW_MS : 0;
	otp->fast_ms = fast ? otp->fast_ms ?: ASSUMED_FAST_MS : 0;
	otp->partial_ms = partial ? otp->partial_ms ?: ASSUMED_PARTIAL_MS : 0;
	otp->gray_ms = gray ? otp->gray_ms ?: ASSUMED_BW_MS : 0;
	otp->gray_at = otp->gray_at ?: 90;
	otp->fast_from = otp->fast_from ?: 90;
	otp->fast_to = otp->fast_to ?: 110;
}

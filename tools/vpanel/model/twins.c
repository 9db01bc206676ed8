// SPDX-License-Identifier: GPL-2.0-only
/* Products whose glass is, as far as the model goes, the same as that of a catalogue entry. */
#include "catalog.h"

const struct vp_twin vp_twins[] = {
	{ "adafruit", "thinkink-154-mono-d67", "weact1in54" },
	{ "adafruit", "thinkink-154-tricolor-z90", "epd1in54b-v2" },
	{ "adafruit", "thinkink-213-grayscale4-mfgn", "bonnet2in13" },
	{ "adafruit", "thinkink-213-mono-b72", "bonnet2in13-ssd1675" },
	{ "adafruit", "thinkink-213-mono-b73", "bonnet2in13-ssd1675b" },
	{ "adafruit", "thinkink-213-mono-bn", "bonnet2in13-legacy" },
	{ "adafruit", "thinkink-213-mono-gdey0213b74", "bonnet2in13" },
	{ "adafruit", "thinkink-213-tricolor-mfgnr", "bonnet2in13b" },
	{ "adafruit", "thinkink-213-tricolor-rw", "weact2in13b" },
	{ "adafruit", "thinkink-266-tricolor-mfgnr", "epd2in66b", .narrow = true },
	{ "adafruit", "thinkink-290-tricolor-rh", "weact2in9b" },
	{ "adafruit", "thinkink-290-tricolor-z94", "weact2in9b", .narrow = true },
	{ "adafruit", "thinkink-420-tricolor-mfgnr", "weact4in2b" },
	{ "adafruit", "thinkink-426-grayscale4-gdeq", "epd4in26" },

	{ "dke", "depg0213bn", "weact2in13" },
	{ "dke", "depg0290bs", "weact2in9" },

	{ "eink", "ed037tc1", "epd3in7" },

	{ "gooddisplay", "gde0213b1", "epd2in13-v1" },
	{ "gooddisplay", "gdeh0154d67", "weact1in54" },
	{ "gooddisplay", "gdeh0154z90", "epd1in54b-v2" },
	{ "gooddisplay", "gdeh0213b72", "bonnet2in13-ssd1675" },
	{ "gooddisplay", "gdeh0213b73", "bonnet2in13-ssd1675b" },
	{ "gooddisplay", "gdeh029a1", "epd2in9-v1" },
	{ "gooddisplay", "gdeh075z90", "epd7in5b-hd" },
	{ "gooddisplay", "gdem029c90", "weact2in9b" },
	{ "gooddisplay", "gdem0397t81", "epd3in97" },
	{ "gooddisplay", "gdeq0426t82", "epd4in26" },
	{ "gooddisplay", "gdey0154d67", "aes200200a00" },
	{ "gooddisplay", "gdey0213b74", "bonnet2in13" },
	{ "gooddisplay", "gdey0213z98", "epd2in13b-v4" },
	{ "gooddisplay", "gdey0266z90", "epd2in66b" },
	{ "gooddisplay", "gdey027t91", "epd2in7-v2" },
	{ "gooddisplay", "gdey042z98", "epd4in2b-v2" },
	{ "gooddisplay", "gdey0579t93", "epd5in79" },
	{ "gooddisplay", "gdey0579z93", "epd5in79b" },

	{ "seeed", "seeed1in54", "weact1in54" },
	{ "seeed", "seeed2in13", "gdem0213b74" },
	{ "seeed", "seeed2in9", "gdem029t94" },
	{ "seeed", "seeed4in2", "weact4in2" },
};

const unsigned int vp_twin_count = ARRAY_SIZE(vp_twins);

const struct vp_twin *vp_find_twin(const char *name)
{
	unsigned int i;

	for (i = 0; i < vp_twin_count; i++)
		if (!strcmp(name, vp_twins[i].name))
			return &vp_twins[i];
	return NULL;
}

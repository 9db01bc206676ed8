// SPDX-License-Identifier: GPL-2.0-only
/* Reports for people. */
#include "replay.h"

/* The first few violations of each kind are printed, and later ones are only counted. */
#define SHOWN_OF_A_KIND	3

static void show_violations(const struct trace *trace, const struct run *run)
{
	size_t seen[VP_VIOLATION_KINDS][2] = {}, i;
	unsigned int kind, tolerated;

	for (i = 0; i < run->violation_count; i++) {
		const struct played_violation *violation = &run->violations[i];

		if (seen[violation->kind][violation->tolerated]++ < SHOWN_OF_A_KIND)
			printf("%s:%u: %s: %s: %s\n", trace->path, violation->line,
			       violation->tolerated ? "tolerated" : "violation",
			       vp_violation_names[violation->kind], violation->text);
	}
	for (kind = 0; kind < VP_VIOLATION_KINDS; kind++)
		for (tolerated = 0; tolerated < 2; tolerated++)
			if (seen[kind][tolerated] > SHOWN_OF_A_KIND)
				printf("%s: %s: %s: %zu more\n", trace->path,
				       tolerated ? "tolerated" : "violation",
				       vp_violation_names[kind],
				       seen[kind][tolerated] - SHOWN_OF_A_KIND);
}

void text_report(const struct trace *trace, const struct run *run)
{
	size_t matched = 0, i;

	printf("%s %ux%u %s, ping-pong %s\n", run->panel->controller->name, run->panel->width,
	       run->panel->height, vp_color_names[run->panel->colors],
	       run->pingpong ? "on" : "off");
	for (i = 0; i < run->refresh_count; i++) {
		const struct vp_refresh *refresh = &run->refreshes[i].refresh;

		printf("refresh %zu (line %u): %s, %s waveform, %.3f s\n", i + 1,
		       run->refreshes[i].line, vp_kind_names[refresh->kind],
		       refresh->source == VP_NO_LUT ? "no" : vp_source_names[refresh->source],
		       (refresh->end_us - refresh->start_us) / 1e6);
	}
	show_violations(trace, run);
	for (i = 0; i < run->expect_count; i++) {
		const struct played_expect *expect = &run->expects[i];

		if (expect->wrong)
			printf("%s:%u: mismatch: %zu pixels differ from %s, the first at %u,%u\n",
			       trace->path, expect->line, expect->wrong, expect->file,
			       expect->first_x, expect->first_y);
		matched += !expect->wrong;
	}
	if (trace->truncated)
		printf("%s: the recording was cut off at its size limit\n", trace->path);
	printf("%s: %zu of %zu pictures match\n", run->ok ? "ok" : "FAILED", matched,
	       run->expect_count);
}

void text_catalog(void)
{
	char otp[VP_OTP_LIST_MAX];
	const struct vp_panel *panel;

	for (panel = vp_catalog; panel < vp_catalog + vp_catalog_size; panel++)
		printf("%s %s %ux%u %s %u %s %s,%s solomon,%s\n", panel->name,
		       panel->controller->name, panel->width, panel->height,
		       vp_color_names[panel->colors], vp_max_clock_hz(panel),
		       vp_list_otp(&panel->otp, otp), panel->vendor, panel->name,
		       panel->controller->chip);
}

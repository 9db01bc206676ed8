// SPDX-License-Identifier: GPL-2.0-only
/*
 * The reports in JSON. The put_*() helpers end with a comma, so an object's last member is printed
 * by hand.
 */
#include "replay.h"

static void put_string(const char *name, const char *text)
{
	printf("\"%s\": \"", name);
	for (; *text; text++) {
		if (*text == '"' || *text == '\\' || (u8)*text < ' ')
			printf("\\u%04x", *text);
		else
			putchar(*text);
	}
	printf("\", ");
}

static void put_hex(const char *name, const u8 *bytes, size_t count)
{
	printf("\"%s\": \"", name);
	while (count--)
		printf("%02x", *bytes++);
	printf("\", ");
}

static void put_number(void *unused, const char *name, u64 value)
{
	printf("\"%s\": %llu, ", name, value);
}

static const char *truth(bool value)
{
	return value ? "true" : "false";
}

static void put_cost(const struct cost *cost)
{
	printf("\"bytes\": %llu, \"wire_us\": %llu, \"sleep_us\": %llu, ", cost->bytes,
	       cost->wire_ns / 1000, cost->sleep_ns / 1000);
}

static void put_refresh(const struct played_refresh *played)
{
	const struct vp_refresh *refresh = &played->refresh;
	const struct vp_voltages *voltages = &refresh->voltages;

	put_string("kind", vp_kind_names[refresh->kind]);
	put_string("waveform", vp_source_names[refresh->source]);
	put_number(NULL, "start_us", refresh->start_us);
	put_number(NULL, "drawn_us", refresh->drawn_us);
	put_number(NULL, "busy_us", refresh->end_us - refresh->start_us);
	put_number(NULL, "drive_us", refresh->drive_us);
	put_number(NULL, "frame_us", refresh->frame_us);
	put_cost(&played->cost);
	put_hex("sequence", &refresh->sequence, 1);
	put_hex("border_register", &refresh->border_register, 1);
	put_number(NULL, "border", refresh->border);
	put_number(NULL, "gates", refresh->gates);
	put_hex("lut", refresh->lut, refresh->lut_bytes);
	printf("\"vgh_mv\": %d, \"vsh1_mv\": %d, \"vsh2_mv\": %d, ", voltages->vgh_mv,
	       voltages->vsh1_mv, voltages->vsh2_mv);
	printf("\"vsl_mv\": %d, \"vcom_mv\": %d, ", voltages->vsl_mv, voltages->vcom_mv);
	printf("\"temperature\": %d, \"line\": %u", refresh->temperature, played->line);
}

static void open_item(size_t index)
{
	printf(index ? "},\n{" : "\n{");
}

static void close_list(size_t count)
{
	printf(count ? "}]" : "]");
}

static void put_run(const struct run *run)
{
	const struct vp_status *status = vp_status(run->chip);
	size_t i;

	put_string("pingpong", run->pingpong ? "on" : "off");
	put_cost(&run->cost);
	put_number(NULL, "busy_us", status->stats.busy_us);
	put_hex("read", run->read, run->read_count);
	printf("\"stats\": {");
	put_number(NULL, "now_us", status->now_us);
	vp_each_counter(&status->stats, put_number, NULL);
	printf("\"asleep\": %d, \"analog_on\": %d, \"busy\": %d, \"border\": %u},\n",
	       status->asleep, status->analog_on, status->busy, status->border);

	printf("\"refreshes\": [");
	for (i = 0; i < run->refresh_count; i++) {
		open_item(i);
		put_refresh(&run->refreshes[i]);
	}
	close_list(i);

	printf(",\n\"expects\": [");
	for (i = 0; i < run->expect_count; i++) {
		open_item(i);
		put_string("file", run->expects[i].file);
		printf("\"line\": %u, \"wrong_pixels\": %zu", run->expects[i].line,
		       run->expects[i].wrong);
	}
	close_list(i);

	printf(",\n\"violations\": [");
	for (i = 0; i < run->violation_count; i++) {
		open_item(i);
		put_string("kind", vp_violation_names[run->violations[i].kind]);
		put_string("text", run->violations[i].text);
		printf("\"line\": %u, \"tolerated\": %s", run->violations[i].line,
		       truth(run->violations[i].tolerated));
	}
	close_list(i);
	printf(",\n\"ok\": %s", truth(run->ok));
}

void json_report(const struct trace *trace, const struct run *runs, size_t count, bool ok)
{
	size_t i;

	putchar('{');
	put_string("file", trace->path);
	put_number(NULL, "clock_hz", trace->clock_hz);
	printf("\"truncated\": %s, \"ok\": %s, \"runs\": [", truth(trace->truncated), truth(ok));
	for (i = 0; i < count; i++) {
		open_item(i);
		put_run(&runs[i]);
	}
	close_list(i);
	puts("}");
}

static void put_variation(void *context, const char *key, bool fixed, const char *values)
{
	bool *first = context;

	printf("%s\"%s\": {\"fixed\": %s, \"values\": [\"", *first ? "" : ", ", key, truth(fixed));
	for (; *values; values++)
		if (*values == ' ')
			printf("\", \"");
		else
			putchar(*values);
	printf("\"]}");
	*first = false;
}

static void put_twins(const char *row)
{
	const struct vp_twin *twin;
	const char *comma = "";

	printf("\"twins\": [");
	for (twin = vp_twins; twin < vp_twins + vp_twin_count; twin++) {
		if (!strcmp(twin->row, row)) {
			printf("%s\"%s,%s\"", comma, twin->vendor, twin->name);
			comma = ", ";
		}
	}
	printf("], ");
}

void json_catalog(void)
{
	size_t i;

	putchar('[');
	for (i = 0; i < vp_catalog_size; i++) {
		const struct vp_panel *panel = &vp_catalog[i];
		bool first = true;

		open_item(i);
		put_string("name", panel->name);
		put_string("controller", panel->controller->name);
		put_number(NULL, "width", panel->width);
		put_number(NULL, "height", panel->height);
		put_string("colors", vp_color_names[panel->colors]);
		put_number(NULL, "clock_hz", vp_max_clock_hz(panel));
		put_number(NULL, "offset", panel->offset);
		put_string("pingpong", panel->pingpong ? "on" : "off");
		put_number(NULL, "chips", 1 + panel->cascade);
		put_number(NULL, "gates_reversed", panel->gates_reversed);
		printf("\"otp\": {");
		put_number(NULL, "full_ms", panel->otp.full_ms);
		put_number(NULL, "fast_ms", panel->otp.fast_ms);
		put_number(NULL, "gray_ms", panel->otp.gray_ms);
		printf("\"partial_ms\": %u}, \"variations\": {", panel->otp.partial_ms);
		vp_each_variation(panel, put_variation, &first);
		printf("}, ");
		put_twins(panel->name);
		printf("\"compatible\": [\"%s,%s\", \"solomon,%s\"]", panel->vendor, panel->name,
		       panel->controller->chip);
	}
	close_list(i);
	putchar('\n');
}

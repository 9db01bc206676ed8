// SPDX-License-Identifier: GPL-2.0-only
/*
 * The bus trace. It is kept in binary, in pages that are added as it grows,
 * and becomes text only when read.
 */
#include <linux/slab.h>

#include "virt.h"

/* The most that "%*ph" prints. */
#define RECORD_BYTES_MAX	64

/* No record crosses a page; a page's unused end reads as RECORD_PAGE_END. */
struct record {
	u8 type, count;
	u64 time_us;
	u8 bytes[];
} __packed;

/* Empties the trace. A limit of 0 stops it. */
int virt_trace_restart(struct virt_panel *panel, size_t limit_kib)
{
	struct virt_trace old, new = { .page_limit = limit_kib * 1024 / PAGE_SIZE };
	size_t i;

	if (new.page_limit) {
		new.pages = kvcalloc(new.page_limit, sizeof(*new.pages), GFP_KERNEL);
		if (!new.pages)
			return -ENOMEM;
	}

	spin_lock_irq(&virt_lock);
	old = panel->trace;
	new.generation = old.generation + 1;
	new.start_us = vp_status(panel->chip)->now_us;
	panel->trace = new;
	/* A trace's reader assumes that power and RES# start high. */
	if (!panel->power_level)
		virt_trace_add(panel, RECORD_POWER, &panel->power_level, 1, 0);
	if (!panel->reset_level)
		virt_trace_add(panel, RECORD_RESET, &panel->reset_level, 1, 0);
	spin_unlock_irq(&virt_lock);

	for (i = 0; i < old.page_limit && old.pages[i]; i++)
		free_page((unsigned long)old.pages[i]);
	kvfree(old.pages);
	return 0;
}

static struct record *reserve(struct virt_trace *trace, size_t size)
{
	size_t start = trace->used, page;

	if (offset_in_page(start) + size > PAGE_SIZE)
		start = PAGE_ALIGN(start);
	page = start / PAGE_SIZE;
	if (page < trace->page_limit && !trace->pages[page])
		trace->pages[page] = (void *)get_zeroed_page(GFP_ATOMIC | __GFP_NOWARN);
	if (page >= trace->page_limit || !trace->pages[page]) {
		trace->truncated = true;
		return NULL;
	}
	trace->used = start + size;
	return trace->pages[page] + offset_in_page(start);
}

/* Needs virt_lock. A long run of bytes becomes several lines, each at its time on the wire. */
void virt_trace_add(struct virt_panel *panel, enum virt_record type, const void *bytes,
		    size_t count, u32 byte_ns)
{
	u64 now_us = vp_status(panel->chip)->now_us;
	struct virt_trace *trace = &panel->trace;
	size_t done, part;

	for (done = 0; done < count && trace->pages && !trace->truncated; done += part) {
		struct record *record;

		part = min_t(size_t, count - done, RECORD_BYTES_MAX);
		record = reserve(trace, sizeof(*record) + part);
		if (!record)
			return;
		trace->last_us = max(trace->last_us,
				     now_us + div_u64((u64)done * byte_ns, NSEC_PER_USEC));
		record->type = type;
		record->count = part;
		record->time_us = trace->last_us;
		memcpy(record->bytes, bytes + done, part);
	}
}

/* Needs virt_lock. Lets a replay make the same change at the same point. */
void virt_trace_setting(struct virt_panel *panel, const char *key, const char *value)
{
	char text[RECORD_BYTES_MAX];

	virt_trace_add(panel, RECORD_SETTING, text,
		       scnprintf(text, sizeof(text), "%s=%s", key, value), 0);
}

static void show_header(struct seq_file *file, const struct virt_panel *panel)
{
	const struct vp_panel *glass = &panel->config.panel;
	const struct virt_words *words = &panel->words;
	unsigned int i;

	if (glass->name)
		seq_printf(file, "# set panel=%s\n", glass->name);
	for (i = 0; i < words->count; i++)
		if (strcmp(words->word[i].key, "panel") &&
		    virt_is_config_key(words->word[i].key, words->word[i].value))
			seq_printf(file, "# set %s=%s\n", words->word[i].key, words->word[i].value);
	seq_printf(file,
		   "%llu glass controller=%s size=%ux%u colours=%s offset=%u pingpong=%s clock=%u%s\n",
		   panel->trace.start_us, glass->controller->name, glass->width, glass->height,
		   vp_color_names[glass->colors], glass->offset, glass->pingpong ? "on" : "off",
		   panel->write_hz ?: min_t(u32, panel->board.clock_hz, vp_max_clock_hz(glass)),
		   glass->gates_reversed ? " gates=reversed" : "");
}

/*
 * A position in the file is 0 for the header, then 1 + the offset of a record,
 * then 1 + used for the note that the trace was truncated.
 */
static const struct record *record_at(const struct virt_trace *trace, loff_t position)
{
	size_t offset = position - 1;

	if (offset >= trace->used)
		return NULL;
	return trace->pages[offset / PAGE_SIZE] + offset_in_page(offset);
}

static void *seek_record(struct virt_trace_reader *reader, loff_t *position)
{
	const struct virt_trace *trace = &reader->panel->trace;
	const struct record *record;

	if (!*position) {
		reader->generation = trace->generation;
		return position;
	}
	if (reader->generation != trace->generation)
		return NULL;
	record = record_at(trace, *position);
	if (record && record->type == RECORD_PAGE_END)
		*position = 1 + PAGE_ALIGN((size_t)*position);
	return record || (trace->truncated && *position == 1 + trace->used) ? position : NULL;
}

static void *trace_start(struct seq_file *file, loff_t *position)
	__acquires(&virt_lock)
{
	spin_lock_irq(&virt_lock);
	return seek_record(file->private, position);
}

static void *trace_next(struct seq_file *file, void *cursor, loff_t *position)
{
	struct virt_trace_reader *reader = file->private;
	const struct record *record = NULL;

	if (*position)
		record = record_at(&reader->panel->trace, *position);
	*position += record ? sizeof(*record) + record->count : 1;
	return seek_record(reader, position);
}

static void trace_stop(struct seq_file *file, void *cursor)
	__releases(&virt_lock)
{
	spin_unlock_irq(&virt_lock);
}

static int trace_show(struct seq_file *file, void *cursor)
{
	static const char * const names[] = {
		[RECORD_POWER] = "power", [RECORD_RESET] = "reset", [RECORD_BUSY] = "busy",
		[RECORD_COMMAND] = "cmd", [RECORD_DATA] = "data", [RECORD_READ] = "read",
	};
	struct virt_trace_reader *reader = file->private;
	loff_t position = *(loff_t *)cursor;
	const struct record *record;

	if (!position) {
		show_header(file, reader->panel);
		return 0;
	}
	record = record_at(&reader->panel->trace, position);
	if (!record)
		seq_puts(file, "# truncated\n");
	else if (record->type == RECORD_SETTING)
		seq_printf(file, "# at %llu set %.*s\n", record->time_us, record->count,
			   record->bytes);
	else if (record->type == RECORD_DESELECT)
		seq_printf(file, "%llu deselect\n", record->time_us);
	else if (record->type <= RECORD_BUSY)
		seq_printf(file, "%llu %s %u\n", record->time_us, names[record->type],
			   record->bytes[0]);
	else
		seq_printf(file, "%llu %s %*ph\n", record->time_us, names[record->type],
			   record->count, record->bytes);
	return 0;
}

const struct seq_operations virt_trace_seq_ops = {
	.start = trace_start,
	.next = trace_next,
	.stop = trace_stop,
	.show = trace_show,
};

// SPDX-License-Identifier: GPL-2.0-only
/* The files under /sys/kernel/debug/epd-virt/. */
#include <linux/crc32.h>
#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "virt.h"

static struct dentry *root;

static ssize_t write_text(struct file *file, const char __user *from, size_t count,
			  int (*handle)(struct virt_panel *panel, char *text))
{
	char *text;
	int ret;

	if (count >= PAGE_SIZE)
		return -E2BIG;
	text = memdup_user_nul(from, count);
	if (IS_ERR(text))
		return PTR_ERR(text);
	ret = handle(file_inode(file)->i_private, strim(text));
	kfree(text);
	return ret ?: count;
}

#define DEFINE_WRITE(name)								\
static ssize_t name##_write(struct file *file, const char __user *from, size_t count,	\
			    loff_t *position)						\
{											\
	return write_text(file, from, count, name##_handle);				\
}

#define DEFINE_COMMAND_FILE(name)							\
DEFINE_WRITE(name)									\
static const struct file_operations name##_fops = {					\
	.owner = THIS_MODULE, .write = name##_write,					\
}

/* A report that any write clears. */
#define DEFINE_REPORT_FILE(name)							\
DEFINE_WRITE(name)									\
static int name##_open(struct inode *inode, struct file *file)				\
{											\
	return single_open(file, name##_show, inode->i_private);			\
}											\
static const struct file_operations name##_fops = {					\
	.owner = THIS_MODULE, .open = name##_open, .read = seq_read,			\
	.write = name##_write, .llseek = seq_lseek, .release = single_release,		\
}

static int add_handle(struct virt_panel *none, char *text)
{
	return virt_add(text);
}
DEFINE_COMMAND_FILE(add);

static int remove_handle(struct virt_panel *none, char *text)
{
	return virt_remove(text);
}
DEFINE_COMMAND_FILE(remove);

static int set_handle(struct virt_panel *panel, char *text)
{
	struct virt_words *words = kmalloc(sizeof(*words), GFP_KERNEL);
	int ret;

	if (!words)
		return -ENOMEM;
	ret = virt_split(text, words) ?: virt_board_set(panel, words, false);
	kfree(words);
	return ret;
}
DEFINE_COMMAND_FILE(set);

/* Takes virt_lock, and advances the model to the current time. */
static void lock_panel(struct virt_panel *panel) __acquires(&virt_lock)
{
	spin_lock_irq(&virt_lock);
	virt_panel_catch_up(panel);
	virt_panel_rearm(panel);
}

static int info_show(struct seq_file *file, void *unused)
{
	struct virt_panel *panel = file->private;
	const struct vp_panel *glass = &panel->config.panel;

	seq_printf(file, "panel %s\ncontroller %s\n", glass->name ?: "custom",
		   glass->controller->name);
	seq_printf(file, "width %u\nheight %u\ncolors %s\noffset %u\n", glass->width, glass->height,
		   vp_color_names[glass->colors], glass->offset);
	seq_printf(file, "gates_reversed %d\nsources_reversed %d\nchips %d\n",
		   glass->gates_reversed, glass->sources_reversed, 1 + glass->cascade);
	seq_printf(file, "pingpong %s\nclock %d\ndevice %s\ngpiochip %s\n",
		   glass->pingpong ? "on" : "off", panel->board.clock_hz, panel->device_name,
		   panel->gpio->label);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(info);

static void show_variation(void *file, const char *key, bool fixed, const char *values)
{
	seq_printf(file, "%s %s %s\n", key, fixed ? "add" : "set", values);
}

static int variations_show(struct seq_file *file, void *unused)
{
	struct virt_panel *panel = file->private;

	vp_each_variation(&panel->config.panel, show_variation, file);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(variations);

static void show_counter(void *file, const char *name, u64 value)
{
	seq_printf(file, "%s %llu\n", name, value);
}

static void show_last_refresh(struct seq_file *file, const struct vp_refresh *last)
{
	const struct vp_voltages *voltages = &last->voltages;

	seq_printf(file, "last_kind %s\nlast_start_us %llu\nlast_end_us %llu\n",
		   last->end_us ? vp_kind_names[last->kind] : "none", last->start_us, last->end_us);
	seq_printf(file, "last_drawn_us %llu\n", last->drawn_us);
	seq_printf(file, "last_waveform %s\nlast_temperature %d\nlast_gates %u\n",
		   vp_source_names[last->source], last->temperature, last->gates);
	seq_printf(file, "last_vgh_mv %d\nlast_vsh1_mv %d\nlast_vsh2_mv %d\n", voltages->vgh_mv,
		   voltages->vsh1_mv, voltages->vsh2_mv);
	seq_printf(file, "last_vsl_mv %d\nlast_vcom_mv %d\nlast_lut_crc32 %u\n", voltages->vsl_mv,
		   voltages->vcom_mv, ~crc32_le(~0, last->lut, last->lut_bytes));
}

static int stats_show(struct seq_file *file, void *unused)
{
	struct virt_panel *panel = file->private;
	const struct vp_status *status = vp_status(panel->chip);
	const struct virt_counters *counters = &panel->counters;

	lock_panel(panel);
	show_counter(file, "now_us", status->now_us);
	show_counter(file, "powered", status->powered);
	show_counter(file, "asleep", status->asleep);
	show_counter(file, "analog_on", status->analog_on);
	show_counter(file, "busy", status->busy);
	show_counter(file, "refreshing", status->refreshing);
	show_counter(file, "border", status->border);
	vp_each_counter(&status->stats, show_counter, file);
	show_last_refresh(file, &status->last);
	show_counter(file, "transfers", counters->transfers);
	show_counter(file, "transfer_max", counters->transfer_max);
	show_counter(file, "transfers_failed", counters->transfers_failed);
	show_counter(file, "wire_us", div_u64(counters->wire_ns, NSEC_PER_USEC));
	show_counter(file, "interrupts", counters->interrupts);
	show_counter(file, "bytes_lost", counters->bytes_lost);
	show_counter(file, "pins_driven", panel->gpio->outputs);
	show_counter(file, "neighbor_transfers", counters->neighbor_transfers);
	show_counter(file, "neighbor_wait_max_us", counters->neighbor_wait_max_us);
	show_counter(file, "violations", panel->violation_count);
	spin_unlock_irq(&virt_lock);
	return 0;
}

static int stats_handle(struct virt_panel *panel, char *text)
{
	lock_panel(panel);
	vp_clear_stats(panel->chip);
	panel->counters = (struct virt_counters){};
	panel->refresh_count = 0;
	spin_unlock_irq(&virt_lock);
	return 0;
}
DEFINE_REPORT_FILE(stats);

static int refreshes_show(struct seq_file *file, void *unused)
{
	struct virt_panel *panel = file->private;
	u64 i;

	lock_panel(panel);
	for (i = panel->refresh_count - min_t(u64, panel->refresh_count, VIRT_REFRESHES_KEPT);
	     i < panel->refresh_count; i++) {
		const struct virt_refresh *refresh = &panel->refreshes[i % VIRT_REFRESHES_KEPT];

		seq_printf(file, "%llu %llu %s\n", refresh->start_us, refresh->end_us,
			   vp_kind_names[refresh->kind]);
	}
	spin_unlock_irq(&virt_lock);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(refreshes);

static int violations_show(struct seq_file *file, void *unused)
{
	struct virt_panel *panel = file->private;
	unsigned int i;

	lock_panel(panel);
	for (i = 0; i < min_t(u64, panel->violation_count, VIRT_VIOLATIONS_KEPT); i++)
		seq_printf(file, "%llu %s %s\n", panel->violations[i].time_us,
			   vp_violation_names[panel->violations[i].kind],
			   panel->violations[i].text);
	spin_unlock_irq(&virt_lock);
	return 0;
}

static int violations_handle(struct virt_panel *panel, char *text)
{
	lock_panel(panel);
	panel->violation_count = 0;
	spin_unlock_irq(&virt_lock);
	return 0;
}
DEFINE_REPORT_FILE(violations);

static int trace_open(struct inode *inode, struct file *file)
{
	struct virt_trace_reader *reader;

	reader = __seq_open_private(file, &virt_trace_seq_ops, sizeof(*reader));
	if (!reader)
		return -ENOMEM;
	reader->panel = inode->i_private;
	return 0;
}

static int trace_handle(struct virt_panel *panel, char *text)
{
	int ret;

	mutex_lock(&panel->set_lock);
	ret = virt_trace_restart(panel,
				 panel->switches.trace ? panel->switches.trace_limit_kib : 0);
	mutex_unlock(&panel->set_lock);
	return ret;
}
DEFINE_WRITE(trace)

static const struct file_operations trace_fops = {
	.owner = THIS_MODULE,
	.open = trace_open,
	.read = seq_read,
	.write = trace_write,
	.llseek = seq_lseek,
	.release = seq_release_private,
};

static size_t glass_size(const struct virt_panel *panel)
{
	return (size_t)panel->config.panel.width * panel->config.panel.height;
}

static void copy_glass(struct virt_panel *panel, u8 *picture)
{
	const struct vp_panel *glass = &panel->config.panel;
	unsigned int y;

	lock_panel(panel);
	for (y = 0; y < glass->height; y++)
		memcpy(picture + y * glass->width, vp_glass_row(panel->chip, y), glass->width);
	spin_unlock_irq(&virt_lock);
}

/* A read at offset 0 takes a new snapshot of the glass, and later reads continue in that one. */
static ssize_t glass_read(struct file *file, char __user *to, size_t count, loff_t *position)
{
	struct virt_panel *panel = file_inode(file)->i_private;
	ssize_t ret = -ENOMEM;
	bool fresh;

	mutex_lock(&panel->set_lock);
	fresh = !*position || !file->private_data;
	if (!file->private_data)
		file->private_data = kvmalloc(glass_size(panel), GFP_KERNEL);
	if (file->private_data && fresh)
		copy_glass(panel, file->private_data);
	mutex_unlock(&panel->set_lock);

	if (file->private_data)
		ret = simple_read_from_buffer(to, count, position, file->private_data,
					      glass_size(panel));
	return ret;
}

static int glass_release(struct inode *inode, struct file *file)
{
	kvfree(file->private_data);
	return 0;
}

static const struct file_operations glass_fops = {
	.owner = THIS_MODULE,
	.read = glass_read,
	.llseek = default_llseek,
	.release = glass_release,
};

void virt_debugfs_add_panel(struct virt_panel *panel)
{
	struct dentry *directory;
	char name[12];

	snprintf(name, sizeof(name), "%u", panel->number);
	directory = debugfs_create_dir(name, root);
	debugfs_create_file_size("glass", 0444, directory, panel, &glass_fops, glass_size(panel));
	debugfs_create_file("info", 0444, directory, panel, &info_fops);
	debugfs_create_file("variations", 0444, directory, panel, &variations_fops);
	debugfs_create_file("stats", 0644, directory, panel, &stats_fops);
	debugfs_create_file("refreshes", 0444, directory, panel, &refreshes_fops);
	debugfs_create_file("violations", 0644, directory, panel, &violations_fops);
	debugfs_create_file("trace", 0644, directory, panel, &trace_fops);
	debugfs_create_file("set", 0200, directory, panel, &set_fops);
	panel->directory = directory;
}

void virt_debugfs_init(void)
{
	root = debugfs_create_dir("epd-virt", NULL);
	debugfs_create_file("add", 0200, root, NULL, &add_fops);
	debugfs_create_file("remove", 0200, root, NULL, &remove_fops);
}

void virt_debugfs_exit(void)
{
	debugfs_remove(root);
}

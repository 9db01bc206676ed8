/* SPDX-License-Identifier: GPL-2.0-only */
/* epd_virt: the model behind a real SPI controller and GPIO chip. */
#ifndef VIRT_H
#define VIRT_H

#include <linux/gpio/driver.h>
#include <linux/gpio/machine.h>
#include <linux/irq_work.h>
#include <linux/mutex.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/seq_file.h>
#include <linux/spinlock.h>

#include "../model/settings.h"
#include "compat.h"

#define VIRT_PANELS		16
#define VIRT_CHIP_SELECTS	8
#define VIRT_LINES		32
#define VIRT_PROPERTIES		32
#define VIRT_WORDS		64
#define VIRT_VIOLATIONS_KEPT	64
#define VIRT_REFRESHES_KEPT	128

/* A fault count that is never decremented. */
#define VIRT_ALWAYS		(-1)

enum virt_pin { PIN_RESET, PIN_DC, PIN_BUSY, PIN_ENABLE, VIRT_PINS };
enum virt_wiring { WIRING_WAVESHARE, WIRING_WAVESHARE_PWR, WIRING_INKY };

extern const char * const virt_pin_names[VIRT_PINS + 1];

/* A write to "add" or "set", split in place. The value is "" for a bare key. */
struct virt_words {
	struct {
		const char *key, *value;
	} word[VIRT_WORDS];
	unsigned int count;
};

/* The settings that only "add" accepts. The strings point into virt_panel.text. */
struct virt_board {
	s32 bus, chip_select, max_transfer, clock_hz;
	u32 word_sizes;
	enum virt_wiring wiring;
	bool read_back, supply, thermal_zone, irq, devicetree, three_wire_mode;
	const char *modalias;
	struct property_entry properties[VIRT_PROPERTIES + 1];
	unsigned int property_count;
	const char *omitted[VIRT_WORDS];
	unsigned int omitted_count;
};

/* The board's settings that "set" can change. */
struct virt_switches {
	s32 lose_edges, fail_at, fail_count, neighbor_period_us, trace_limit_kib;
	/* Bit mask of the lines that something else, such as a button's resistor, pulls high */
	s32 high_inputs;
	bool fail_half, spurious, gpio_chip, trace;
	/* VIRT_PINS for none. */
	enum virt_pin hold;
};

struct virt_counters {
	u64 transfers, transfer_max, transfers_failed, wire_ns, interrupts, bytes_lost;
	u64 neighbor_transfers, neighbor_wait_max_us;
};

struct virt_trace {
	void **pages;
	size_t page_limit, used;
	u64 start_us, last_us;
	/* Incremented whenever the trace is cleared, which ends any read in progress. */
	unsigned int generation;
	bool truncated;
};

enum virt_record {
	RECORD_PAGE_END,
	RECORD_POWER,
	RECORD_RESET,
	RECORD_BUSY,
	RECORD_COMMAND,
	RECORD_DATA,
	RECORD_READ,
	RECORD_DESELECT,
	RECORD_SETTING,
};

/*
 * A GPIO chip's lines, by Raspberry Pi number. This state exists even while there is no gpio_chip,
 * because a test may register that late.
 */
struct virt_gpio {
	char label[24];
	struct platform_device *device;
	/* chip points to own_chip, except on a Raspberry Pi. */
	struct gpio_chip *chip, own_chip;
	/* Raspberry Pi only: sets an input's level, and updates its bits in rising and falling. */
	void (*drive_input)(unsigned int line, bool level);
	struct irq_domain *domain;
	struct irq_work work;
	struct virt_panel *panels[VIRT_PANELS];
	unsigned long outputs, levels, high_inputs;
	unsigned long rising, falling, unmasked, pending;
};

struct virt_bus {
	struct platform_device *device;
	struct spi_controller *controller;
	struct virt_panel *panels[VIRT_CHIP_SELECTS];
	size_t max_transfer;
	u32 word_sizes, mode_bits;
};

struct virt_panel {
	unsigned int number;
	char *text;
	struct virt_words words;
	struct vp_config config;
	struct virt_board board;
	/* By enum virt_pin; negative if not wired. */
	int line[VIRT_PINS];

	struct virt_bus *bus;
	struct virt_gpio *gpio, own_gpio;
	struct platform_device *supply_device;
	struct thermal_zone_device *thermal_zone;
	struct gpiod_lookup_table *lookups;
	struct software_node node;
	const char *compatible[2];
	char compatible_text[2][64], device_name[24];
	struct spi_device *spi;
	struct dentry *directory;

	/*
	 * Serialises debugfs writes and snapshots of the glass, and guards the next three fields.
	 */
	struct mutex set_lock;
	struct gpio_desc *held;
	struct spi_device *neighbor;
	struct task_struct *neighbor_task;

	/* The rest is guarded by virt_lock. */
	struct vp_chip *chip;
	struct hrtimer timer;
	u64 timer_us;
	struct virt_switches switches;
	struct virt_counters counters;
	struct virt_trace trace;
	bool supply_on, power_level, reset_level, selected;
	u32 write_hz;
	/* Bits clocked in since the last whole word. */
	u32 shift, shift_bits;
	u64 violation_count;
	struct {
		u64 time_us;
		enum vp_violation kind;
		char text[VP_TEXT_MAX];
	} violations[VIRT_VIOLATIONS_KEPT];
	u64 refresh_count;
	struct virt_refresh {
		u64 start_us, end_us;
		enum vp_kind kind;
	} refreshes[VIRT_REFRESHES_KEPT];
};

/* Guards every model, every line and the panels[] of buses and GPIO chips. */
extern spinlock_t virt_lock;

/* main.c */
int virt_add(const char *text);
int virt_remove(const char *text);

/* options.c */
int virt_split(char *text, struct virt_words *words);
int virt_parse_fixed(struct virt_panel *panel);
int virt_parse_changes(const struct virt_words *words, bool adding,
		       struct vp_environment *environment, struct virt_switches *switches);
bool virt_is_config_key(const char *key, const char *value);

/* board.c */
struct virt_panel *virt_board_create(unsigned int number, const char *text);
void virt_board_destroy(struct virt_panel *panel);
int virt_board_set(struct virt_panel *panel, const struct virt_words *words, bool adding);

/*
 * panel.c. All but the first two functions need virt_lock. Call virt_panel_catch_up() before any
 * use of the chip, and virt_panel_rearm() after it.
 */
int virt_panel_start(struct virt_panel *panel);
void virt_panel_stop(struct virt_panel *panel);
void virt_panel_catch_up(struct virt_panel *panel);
void virt_panel_rearm(struct virt_panel *panel);
void virt_panel_follow_pins(struct virt_panel *panel);
void virt_panel_log_final_state(struct virt_panel *panel);
bool virt_panel_dc(const struct virt_panel *panel);

/* gpio.c, irq.c */
extern struct platform_driver virt_gpio_driver;
int virt_gpio_attach(struct virt_panel *panel);
void virt_gpio_detach(struct virt_panel *panel);
int virt_gpio_show_chip(struct virt_panel *panel);
int virt_gpio_hold(struct virt_panel *panel, enum virt_pin pin);
void virt_gpio_report_conflict(struct virt_panel *panel);
void virt_irq_borrow(struct virt_gpio *gpio, struct irq_domain *domain);
int virt_irq_init(struct device *dev, struct virt_gpio *gpio);
void virt_irq_edge(struct virt_panel *panel, bool level);
void virt_irq_spurious(struct virt_panel *panel);
void virt_irq_set_inputs(struct virt_gpio *gpio, unsigned long high);

/* spi.c, wire.c, neighbor.c */
extern struct platform_driver virt_spi_driver;
int virt_bus_attach(struct virt_panel *panel);
void virt_bus_detach(struct virt_panel *panel);
int virt_bus_send(struct virt_panel *panel, struct spi_device *spi,
		  const struct spi_transfer *transfer, size_t *length);
void virt_wire_select(struct virt_panel *panel, bool selected);
void virt_wire_transfer(struct virt_panel *panel, const struct spi_device *spi,
			const struct spi_transfer *transfer, size_t length);
int virt_neighbor_start(struct virt_panel *panel);
void virt_neighbor_stop(struct virt_panel *panel);

/* pi.c */
#ifdef CONFIG_ARCH_BCM2835
extern struct platform_driver virt_pi_driver;
bool virt_pi_present(void);
int virt_pi_attach(struct virt_panel *panel);
int virt_pi_check_switches(const struct virt_switches *switches);
#else
static inline bool virt_pi_present(void) { return false; }
static inline int virt_pi_attach(struct virt_panel *panel) { return -ENODEV; }
static inline int virt_pi_check_switches(const struct virt_switches *switches) { return 0; }
#endif

/* supply.c, thermal.c */
int virt_supply_add(struct virt_panel *panel);
int virt_thermal_add(struct virt_panel *panel);

/* trace.c */
extern const struct seq_operations virt_trace_seq_ops;
struct virt_trace_reader {
	struct virt_panel *panel;
	unsigned int generation;
};

int virt_trace_restart(struct virt_panel *panel, size_t limit_kib);
void virt_trace_add(struct virt_panel *panel, enum virt_record type, const void *bytes,
		    size_t count, u32 byte_ns);
void virt_trace_setting(struct virt_panel *panel, const char *key, const char *value);

/* debugfs.c */
void virt_debugfs_init(void);
void virt_debugfs_exit(void);
void virt_debugfs_add_panel(struct virt_panel *panel);

#define virt_refuse(format, ...) ({ pr_err("epd-virt: " format "\n", ##__VA_ARGS__); -EINVAL; })

#endif

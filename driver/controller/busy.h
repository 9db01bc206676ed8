/* SPDX-License-Identifier: GPL-2.0-only */
/* The controller's BUSY line. */
#ifndef SSD16XX_BUSY_H
#define SSD16XX_BUSY_H

#include <linux/atomic.h>
#include <linux/ktime.h>
#include <linux/wait.h>

struct device;
struct gpio_desc;

/**
 * struct ssd16xx_busy - the line and its interrupt
 * @gpio: the line, or NULL on a board that has none
 * @irq: its interrupt, or 0
 * @wait: woken at each edge
 * @edges: counts the edges
 * @edge_at: time of the last edge
 * @seen_high: the line has been high, or had an edge, since the last reset
 */
struct ssd16xx_busy {
	struct gpio_desc *gpio;
	int irq;
	wait_queue_head_t wait;
	atomic_t edges;
	atomic64_t edge_at;
	bool seen_high;
};

/**
 * struct ssd16xx_busy_period - the time for which one operation keeps BUSY high
 * @began: a time before its command was sent
 * @edges: &ssd16xx_busy.edges at @began
 * @sent: a time after its command was sent; much later if the task was preempted
 * @rise_us: how long after @sent BUSY may still be low because it has yet to rise
 * @at_least_ms: lower bound on its length, once it has ended
 * @at_most_ms: upper bound on its length
 */
struct ssd16xx_busy_period {
	ktime_t began;
	int edges;
	ktime_t sent;
	unsigned int rise_us;
	unsigned int at_least_ms;
	unsigned int at_most_ms;
};

static inline bool ssd16xx_busy_is_wired(const struct ssd16xx_busy *busy)
{
	return busy->gpio;
}

int ssd16xx_busy_init(struct ssd16xx_busy *busy, struct device *dev);
void ssd16xx_busy_listen(struct ssd16xx_busy *busy, bool on);
bool ssd16xx_busy_is_high(struct ssd16xx_busy *busy);
struct ssd16xx_busy_period ssd16xx_busy_begin(struct ssd16xx_busy *busy);
bool ssd16xx_busy_wait_high(struct ssd16xx_busy *busy, const struct ssd16xx_busy_period *period);
bool ssd16xx_busy_wait_low(struct ssd16xx_busy *busy, struct ssd16xx_busy_period *period,
			   unsigned int shortest_ms, unsigned int longest_ms);

#endif

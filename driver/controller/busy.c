// SPDX-License-Identifier: GPL-2.0-only
/*
 * BUSY comes over a ribbon cable that may be loose, so it is debounced: an edge only
 * prompts a read of the level, and a low level counts only once it has been steady for a
 * while.
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>
#include <linux/property.h>

#include "busy.h"

/* No datasheet says how soon BUSY rises. Solomon asks for 10 ms after a soft reset. */
#define RISE_US			10000
/* Timeout for BUSY to rise: twice the longest that a vendor's driver allows (Pimoroni). */
#define NO_RISE_MS		100

#define POLL_WITH_IRQ_MS	100
#define POLL_WITHOUT_IRQ_MS	4

/* The wait on a board without BUSY: twice the slowest operation other than a refresh. */
#define UNWIRED_MS		550

/* How long BUSY must stay low: normally, and when it falls sooner than expected. */
#define STEADY_US		1000
#define STEADY_IF_EARLY_US	50000

static irqreturn_t ssd16xx_busy_irq(int irq, void *data)
{
	struct ssd16xx_busy *busy = data;

	atomic64_set(&busy->edge_at, ktime_get());
	WRITE_ONCE(busy->seen_high, true);
	atomic_inc(&busy->edges);
	wake_up(&busy->wait);

	return IRQ_HANDLED;
}

int ssd16xx_busy_init(struct ssd16xx_busy *busy, struct device *dev)
{
	const unsigned long flags = IRQF_TRIGGER_RISING | IRQF_TRIGGER_FALLING | IRQF_NO_AUTOEN;
	int irq, ret;

	init_waitqueue_head(&busy->wait);

	if (device_property_read_bool(dev, "solomon,no-busy")) {
		dev_info(dev, "no BUSY wire: waiting fixed times; faults cannot be seen\n");
		return 0;
	}

	busy->gpio = devm_gpiod_get(dev, "busy", GPIOD_IN);
	if (IS_ERR(busy->gpio))
		return dev_err_probe(dev, PTR_ERR(busy->gpio), "cannot get busy-gpios\n");

	irq = gpiod_to_irq(busy->gpio);
	if (irq == -EPROBE_DEFER)
		return dev_err_probe(dev, irq, "waiting for the interrupt of busy-gpios\n");

	ret = irq < 0 ? irq : devm_request_any_context_irq(dev, irq, ssd16xx_busy_irq, flags,
							   dev_name(dev), busy);
	if (ret < 0)
		dev_info(dev, "busy-gpios has no interrupt (%pe); polling it\n", ERR_PTR(ret));
	else
		busy->irq = irq;

	return 0;
}

/* The interrupt is off between uses, since BUSY picks up noise if no panel is connected. */
void ssd16xx_busy_listen(struct ssd16xx_busy *busy, bool on)
{
	if (!busy->irq)
		return;

	if (on)
		enable_irq(busy->irq);
	else
		disable_irq(busy->irq);
}

/* A line that cannot be read counts as high, so that nothing is sent. */
bool ssd16xx_busy_is_high(struct ssd16xx_busy *busy)
{
	if (!gpiod_get_value_cansleep(busy->gpio))
		return false;

	WRITE_ONCE(busy->seen_high, true);

	return true;
}

/* To time an operation, call this before its command and set .sent after it. */
struct ssd16xx_busy_period ssd16xx_busy_begin(struct ssd16xx_busy *busy)
{
	ktime_t now = ktime_get();

	return (struct ssd16xx_busy_period){
		.began = now,
		.sent = now,
		.rise_us = RISE_US,
		.edges = atomic_read(&busy->edges),
	};
}

/* Whether BUSY rose. Without an interrupt, this can miss an operation shorter than one poll. */
bool ssd16xx_busy_wait_high(struct ssd16xx_busy *busy, const struct ssd16xx_busy_period *period)
{
	for (;;) {
		bool last_look = ktime_ms_delta(ktime_get(), period->sent) > NO_RISE_MS;

		if (ssd16xx_busy_is_high(busy) || atomic_read(&busy->edges) != period->edges)
			return true;
		if (last_look)
			return false;
		usleep_range(2000, 3000);
	}
}

static bool stays_low(struct ssd16xx_busy *busy, int edges, unsigned int us)
{
	usleep_range(us, us + 50);

	return !ssd16xx_busy_is_high(busy) && atomic_read(&busy->edges) == edges;
}

/*
 * Wait for the end of an operation; false if it outlasts @longest_ms. If BUSY falls before
 * @shortest_ms, that is probably a glitch, so it must stay low for longer to count.
 */
bool ssd16xx_busy_wait_low(struct ssd16xx_busy *busy, struct ssd16xx_busy_period *period,
			   unsigned int shortest_ms, unsigned int longest_ms)
{
	unsigned int poll_ms = busy->irq ? POLL_WITH_IRQ_MS : POLL_WITHOUT_IRQ_MS;
	s64 rise_us = period->rise_us - ktime_us_delta(ktime_get(), period->sent);
	ktime_t high_at = period->sent, looked_at, edge_at;

	if (!ssd16xx_busy_is_wired(busy)) {
		msleep(UNWIRED_MS);
		return true;
	}

	if (rise_us > 0)
		usleep_range(rise_us, rise_us + 50);

	for (;;) {
		int edges = atomic_read(&busy->edges);
		ktime_t before = ktime_get();
		s64 elapsed_ms = ktime_ms_delta(before, period->sent);
		bool high = ssd16xx_busy_is_high(busy);

		looked_at = ktime_get();
		if (high) {
			high_at = before;
			if (elapsed_ms <= longest_ms)
				wait_event_idle_timeout(busy->wait,
							atomic_read(&busy->edges) != edges,
							msecs_to_jiffies(poll_ms));
		} else if (stays_low(busy, edges,
				     elapsed_ms < shortest_ms ? STEADY_IF_EARLY_US : STEADY_US)) {
			break;
		}

		if (elapsed_ms > longest_ms)
			return false;
	}

	/* The interrupt's timestamp is closer to the edge than this task's wake-up. */
	edge_at = atomic64_read(&busy->edge_at);
	period->at_least_ms = ktime_ms_delta(max(high_at, edge_at), period->sent);
	period->at_most_ms = ktime_ms_delta(looked_at, period->began);

	return true;
}

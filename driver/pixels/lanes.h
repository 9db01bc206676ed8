/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Arithmetic on eight values of 7 bits at a time, each in one byte ("lane") of a
 * u64. A comparison leaves its result in each lane's top bit, and junk below it.
 */
#ifndef SSD16XX_LANES_H
#define SSD16XX_LANES_H

#include "compat.h"

#define EACH(value)	((value) * 0x0101010101010101ULL)
#define TOP_BITS	EACH(0x80)

static __always_inline u64 lanes_at_least(u64 lanes, unsigned int least)
{
	return lanes + EACH(0x80 - least);
}

static __always_inline u64 lanes_not_below(u64 a, u64 b)
{
	return (a | TOP_BITS) - b;
}

static __always_inline u64 lanes_select(u64 condition, u64 if_set, u64 if_clear)
{
	return if_clear ^ ((if_set ^ if_clear) & condition);
}

/* @a - @b in each lane, or 0 if that is negative. */
static __always_inline u64 lanes_excess(u64 a, u64 b)
{
	u64 difference = lanes_not_below(a, b), top = difference & TOP_BITS;

	return difference & (top - (top >> 7));
}

static __always_inline u64 lanes_at(const u8 *bytes)
{
	return get_unaligned_le64(bytes);
}

/* The top bits as one byte, with that of the first lane in bit 7. */
static __always_inline u8 lanes_to_bits(u64 lanes)
{
	return ((lanes & TOP_BITS) >> 7) * 0x8040201008040201ULL >> 56;
}

/* The least and the greatest of some values, in each lane. */
struct lanes_range {
	u64 low, high;
};

static __always_inline struct lanes_range range_of(u64 a, u64 b)
{
	u64 excess = lanes_excess(a, b);

	return (struct lanes_range){ a - excess, b + excess };
}

static __always_inline struct lanes_range
range_join(struct lanes_range a, struct lanes_range b)
{
	return (struct lanes_range){
		a.low - lanes_excess(a.low, b.low), a.high + lanes_excess(b.high, a.high)
	};
}

#endif

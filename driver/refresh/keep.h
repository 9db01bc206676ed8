/* SPDX-License-Identifier: GPL-2.0-only */
/* The picture on the glass, in a form that user space can save across a power-off. */
#ifndef SSD16XX_KEEP_H
#define SSD16XX_KEEP_H

#include <linux/types.h>

struct ssd16xx;

/**
 * struct ssd16xx_kept_header - the start of a kept picture; its planes follow
 * @magic: "EPDK"
 * @version: of this format. Users have stored files, so old versions must still load: see
 *	docs/ABI
 * @name: the panel's name, padded with zeroes
 * @width: in pixels
 * @height: in pixels
 * @inks: &enum ssd16xx_inks
 * @partials: see &struct ssd16xx_wear
 * @flashed_at: in seconds since 1970; version 1 ends after this
 * @changed_at: in seconds since 1970
 * @pages: see &struct ssd16xx_wear
 * @border: the value of the setting "border"
 */
struct ssd16xx_kept_header {
	char magic[4];
	__le32 version;
	char name[32];
	__le32 width;
	__le32 height;
	__le32 inks;
	__le32 partials;
	__le64 flashed_at;
	__le64 changed_at;
	__le32 pages;
	__le32 border;
};

/**
 * struct ssd16xx_keep - a kept picture that comes in several writes; under &ssd16xx.lock
 * @header: from the first write
 * @taken: bytes received so far
 * @flashed_at: @header's flashed_at, converted to the clock of ssd16xx_now_ms(); set by the last
 *	write
 */
struct ssd16xx_keep {
	struct ssd16xx_kept_header header;
	size_t taken;
	s64 flashed_at;
};

ssize_t ssd16xx_keep_read(struct ssd16xx *epd, char *buf, loff_t offset, size_t count);
ssize_t ssd16xx_keep_write(struct ssd16xx *epd, const char *buf, loff_t offset, size_t count);

#endif

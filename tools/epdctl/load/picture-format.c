// SPDX-License-Identifier: GPL-2.0-only
#include <glib.h>

#include "picture-format.h"

#define PNG_SIGNATURE_BYTES 8
#define PNG_CHUNK_OVERHEAD 12
#define RIFF_HEADER_BYTES 8
#define WEBP_FIRST_CHUNK_AT 12
#define BMP_SIZE_AT 2
#define BMP_PIXELS_AT 10
#define BMP_HEADER_AT 14
#define BMP_DEPTH_AT 28
#define BMP_COMPRESSION_AT 30
#define BMP_COLORS_AT 46
#define BMP_HEADER_BYTES 40
#define BMP_MASK_BYTES 12
#define BMP_RLE8 1
#define BMP_RLE4 2
#define BMP_BITFIELDS 3
#define GIF_FLAGS_AT 10
#define GIF_HEADER_BYTES 13
#define GIF_EXTENSION 0x21
#define GIF_IMAGE 0x2c
#define GIF_IMAGE_HEADER_BYTES 10
#define GIF_TRAILER 0x3b
#define BOX_HEADER_BYTES 8
/* Bytes in an `ispe` box after its size field: the type, a version, a width and a height */
#define HEIF_EXTENT_BYTES 16
#define JPEG_START_OF_SCAN 0xda
#define JPEG_END "\xff\xd9"
#define EXIF_PREFIX_BYTES 6
#define EXIF_ENTRY_BYTES 12
#define EXIF_ORIENTATION 0x0112

static const struct picture_kind png = { "PNG", "png", NULL, 4 };
static const struct picture_kind bmp = { "BMP", "bmp", NULL, 4 };
static const struct picture_kind gif = { "GIF", "gif", NULL, 8 };
static const struct picture_kind pnm = { "PNM", "pnm", NULL, 3 };
static const struct picture_kind tiff = { "TIFF", "tiff", NULL, 8, 8 };
static const struct picture_kind webp = { "WebP", "webp", "webp-pixbuf-loader", 8, 4 };
static const struct picture_kind heif = { "HEIF", "heif/avif", "heif-gdk-pixbuf", 12, 96 };
static const struct picture_kind avif = {
	"AVIF", "avif heif/avif", "libavif-gdk-pixbuf", 12, 96,
};

static const struct picture_kind jxl = { "JPEG XL", "jxl", "libjxl-gdk-pixbuf", 32, 32 };
static const struct picture_kind svg = { "SVG", "svg", "librsvg2-common", 12, 96, true };
static const struct picture_kind video = {
	"a video", NULL, "take a frame out with 'ffmpeg -i FILE -frames:v 1 frame.png'",
};

static const struct picture_kind pdf = {
	"a PDF", NULL, "try 'pdftoppm -singlefile -png FILE | epdctl show -'",
};

static const struct picture_kind html = {
	"a web page", NULL, "a browser can make one: 'chromium --headless --screenshot URL'",
};

static const struct {
	size_t offset;
	const char *magic;
	const struct picture_kind *kind;
} signatures[] = {
	{ 0, "\x89PNG", &png },
	{ 0, "BM", &bmp },
	{ 0, "GIF8", &gif },
	{ 0, "P1", &pnm }, { 0, "P2", &pnm }, { 0, "P3", &pnm },
	{ 0, "P4", &pnm }, { 0, "P5", &pnm }, { 0, "P6", &pnm },
	{ 0, "II*", &tiff }, { 0, "MM", &tiff },
	{ 8, "WEBP", &webp },
	{ 4, "ftypavi", &avif },
	{ 4, "ftyphe", &heif }, { 4, "ftypmif1", &heif }, { 4, "ftypmsf1", &heif },
	{ 4, "ftyp", &video },
	{ 0, "\xff\x0a", &jxl }, { 4, "JXL ", &jxl },
	{ 0, "%PDF", &pdf },
};

static uint32_t read_number(const uint8_t *data, int bytes, bool big_endian)
{
	uint32_t value = 0;

	for (int i = 0; i < bytes; i++)
		value = value << 8 | data[big_endian ? i : bytes - 1 - i];
	return value;
}

static void write_little_endian(uint8_t *data, uint32_t value)
{
	value = GUINT32_TO_LE(value);
	memcpy(data, &value, sizeof(value));
}

int exif_orientation(const uint8_t *exif, size_t length)
{
	bool big_endian;
	size_t at, entries;

	if (length >= EXIF_PREFIX_BYTES && !memcmp(exif, "Exif", 4)) {
		exif += EXIF_PREFIX_BYTES;
		length -= EXIF_PREFIX_BYTES;
	}
	if (length < 8 || (memcmp(exif, "MM", 2) && memcmp(exif, "II", 2)))
		return 0;
	big_endian = exif[0] == 'M';
	at = read_number(exif + 4, 4, big_endian);
	if (at > length - 2)
		return 0;
	entries = read_number(exif + at, 2, big_endian);
	for (at += 2; entries-- && length - at >= EXIF_ENTRY_BYTES; at += EXIF_ENTRY_BYTES)
		if (read_number(exif + at, 2, big_endian) == EXIF_ORIENTATION)
			return read_number(exif + at + 8, 2, big_endian);
	return 0;
}

static void inspect_png(struct picture_format *format, const uint8_t *data, size_t length)
{
	size_t at = PNG_SIGNATURE_BYTES;

	while (at + PNG_CHUNK_OVERHEAD <= length) {
		size_t size = read_number(data + at, 4, true);

		if (size > length - at - PNG_CHUNK_OVERHEAD)
			break;
		if (!memcmp(data + at + 4, "IEND", 4))
			return;
		if (!memcmp(data + at + 4, "eXIf", 4))
			format->orientation = exif_orientation(data + at + 8, size);
		at += size + PNG_CHUNK_OVERHEAD;
	}
	format->truncated = true;
}

static void inspect_webp(struct picture_format *format, uint8_t *data, size_t *length)
{
	size_t at = WEBP_FIRST_CHUNK_AT, first_frame_end = 0;

	format->truncated = *length - RIFF_HEADER_BYTES < read_number(data + 4, 4, false);
	while (at + RIFF_HEADER_BYTES <= *length) {
		const uint8_t *chunk = data + at;
		size_t size = read_number(chunk + 4, 4, false);

		if (size > *length - at - RIFF_HEADER_BYTES)
			break;
		at += RIFF_HEADER_BYTES + size + size % 2;
		if (!memcmp(chunk, "EXIF", 4))
			format->orientation = exif_orientation(chunk + RIFF_HEADER_BYTES, size);
		if (!memcmp(chunk, "ANMF", 4))
			first_frame_end = first_frame_end ?: MIN(at, *length);
	}
	/* The loader would decode every frame of an animation. */
	if (first_frame_end) {
		*length = first_frame_end;
		write_little_endian(data + 4, *length - RIFF_HEADER_BYTES);
	}
}

/*
 * HEIF and AVIF files are a sequence of boxes. The check stops at a box whose size field is 0 (it
 * runs to the end of the file) or 1 (it has a 64-bit size).
 */
static bool boxes_are_truncated(const uint8_t *data, size_t length)
{
	size_t at = 0, size = BOX_HEADER_BYTES;

	while (size >= BOX_HEADER_BYTES && length - at >= BOX_HEADER_BYTES) {
		size = read_number(data + at, 4, true);
		if (size > length - at)
			return true;
		/* Phones append data of their own after the pixels. */
		if (!memcmp(data + at + 4, "mdat", 4))
			return false;
		at += size;
	}
	return size >= BOX_HEADER_BYTES;
}

/*
 * The `meta` box has one `ispe` (size) box for the picture and others for its tiles and thumbnails.
 * The largest size is the picture's.
 */
static void inspect_heif(struct picture_format *format, const uint8_t *data, size_t length)
{
	const uint8_t *at = memmem(data + 4, length - 4, "meta", 4), *end;

	format->truncated = boxes_are_truncated(data, length);
	if (!at)
		return;
	at -= 4;
	end = at + MIN(read_number(at, 4, true), (size_t)(data + length - at));
	while ((at = memmem(at, end - at, "ispe", 4)) && end - at >= HEIF_EXTENT_BYTES) {
		format->width = MAX(format->width, read_number(at + 8, 4, true));
		format->height = MAX(format->height, read_number(at + 12, 4, true));
		at += HEIF_EXTENT_BYTES;
	}
}

/*
 * Removes any gap between header and pixels, such as an unused palette: gdk-pixbuf reads it as
 * pixels.
 */
static void close_bmp_gap(uint8_t *data, size_t *length, uint32_t compression)
{
	uint64_t header = read_number(data + BMP_HEADER_AT, 4, false);
	uint64_t pixels = read_number(data + BMP_PIXELS_AT, 4, false), end = BMP_HEADER_AT + header;

	if (header == BMP_HEADER_BYTES && compression == BMP_BITFIELDS)
		end += BMP_MASK_BYTES;
	if (header < BMP_HEADER_BYTES || read_number(data + BMP_DEPTH_AT, 2, false) <= 8 ||
	    pixels <= end || pixels > *length)
		return;
	memmove(data + end, data + pixels, *length - pixels);
	*length -= pixels - end;
	write_little_endian(data + BMP_SIZE_AT, *length);
	write_little_endian(data + BMP_PIXELS_AT, end);
	write_little_endian(data + BMP_COLORS_AT, 0);
}

/* Run-length coding may skip rows, so such a file is checked against its stated size instead. */
static void inspect_bmp(struct picture_format *format, uint8_t *data, size_t *length)
{
	uint32_t compression = 0;

	if (*length >= BMP_HEADER_AT + BMP_HEADER_BYTES) {
		compression = read_number(data + BMP_COMPRESSION_AT, 4, false);
		close_bmp_gap(data, length, compression);
	}
	if (compression == BMP_RLE8 || compression == BMP_RLE4)
		format->truncated = *length < read_number(data + BMP_SIZE_AT, 4, false);
	else
		format->row_by_row = true;
}

static size_t gif_palette_bytes(uint8_t flags)
{
	return flags & 0x80 ? 3 << ((flags & 7) + 1) : 0;
}

size_t gif_first_frame_end(const uint8_t *data, size_t length)
{
	size_t at = GIF_HEADER_BYTES;

	if (length < at)
		return 0;
	at += gif_palette_bytes(data[GIF_FLAGS_AT]);
	while (at + GIF_IMAGE_HEADER_BYTES <= length) {
		bool is_image = data[at] == GIF_IMAGE;

		if (!is_image && data[at] != GIF_EXTENSION)
			return 0;
		/* An image's header and palette are followed by a code size, an extension by a label. */
		if (is_image)
			at += GIF_IMAGE_HEADER_BYTES - 1 +
			      gif_palette_bytes(data[at + GIF_IMAGE_HEADER_BYTES - 1]);
		at += 2;
		/* Blocks that each start with their size, up to an empty one */
		while (at < length && data[at])
			at += 1 + data[at];
		if (++at < length && is_image)
			return at;
	}
	return 0;
}

/* gdk-pixbuf would go through every frame, so end the file after the first. */
static void drop_later_gif_frames(uint8_t *data, size_t *length)
{
	size_t end = gif_first_frame_end(data, *length);

	if (!end)
		return;
	data[end] = GIF_TRAILER;
	*length = end + 1;
}

static void inspect_pnm(struct picture_format *format, const uint8_t *data)
{
	format->row_by_row = true;
	format->is_text = data[1] <= '3';
}

/* Distinguishes SVG from HTML by the first element, since a web page may contain an SVG. */
static const struct picture_kind *markup_kind(const char *text, size_t length)
{
	const char *at = text, *end = text + length;

	if (length >= 3 && !memcmp(text, "\xef\xbb\xbf", 3))
		at += 3;
	while (at < end && g_ascii_isspace(*at))
		at++;
	if (at == end || *at != '<')
		return NULL;
	while (at && end - at >= 4) {
		if (g_ascii_isalpha(at[1]))
			return memcmp(at, "<svg", 4) ? &html : &svg;
		if (!memcmp(at, "<!--", 4))
			at = memmem(at, end - at, "-->", 3);
		at = at ? memchr(at + 1, '<', end - at - 1) : NULL;
	}
	return NULL;
}

static const struct picture_kind *kind_of(const uint8_t *data, size_t length)
{
	for (size_t i = 0; i < G_N_ELEMENTS(signatures); i++) {
		size_t size = strlen(signatures[i].magic);

		if (length >= signatures[i].offset + size &&
		    !memcmp(data + signatures[i].offset, signatures[i].magic, size))
			return signatures[i].kind;
	}
	return markup_kind((const char *)data, length);
}

struct picture_format picture_format_inspect(uint8_t *data, size_t *length)
{
	struct picture_format format = { .kind = kind_of(data, *length) };

	if (format.kind == &png)
		inspect_png(&format, data, *length);
	else if (format.kind == &webp)
		inspect_webp(&format, data, length);
	else if (format.kind == &heif || format.kind == &avif)
		inspect_heif(&format, data, *length);
	else if (format.kind == &bmp)
		inspect_bmp(&format, data, length);
	else if (format.kind == &gif)
		drop_later_gif_frames(data, length);
	else if (format.kind == &pnm)
		inspect_pnm(&format, data);
	return format;
}

/* Skips the segments before the first scan, which may hold a thumbnail with its own end marker. */
static bool jpeg_is_truncated(const uint8_t *data, size_t length)
{
	size_t at = 2;

	while (at + 4 <= length && data[at] == 0xff && data[at + 1] != JPEG_START_OF_SCAN)
		at += data[at + 1] == 0xff ? 1 : 2 + read_number(data + at + 2, 2, true);
	return at >= length || !memmem(data + at, length - at, JPEG_END, strlen(JPEG_END));
}

bool picture_is_cut_short(uint8_t *data, size_t length)
{
	if (length >= strlen(JPEG_MAGIC) && !memcmp(data, JPEG_MAGIC, strlen(JPEG_MAGIC)))
		return jpeg_is_truncated(data, length);
	return picture_format_inspect(data, &length).truncated;
}

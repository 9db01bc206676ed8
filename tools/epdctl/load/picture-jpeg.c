// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <stdio.h>
#include <unistd.h>

/* These need stdio.h first. */
#include <jpeglib.h>
#include <jerror.h>

#include "cli.h"
#include "picture-format.h"
#include "picture-jpeg.h"
#include "pictures/memory.h"
#include "pictures/pixels.h"

#define MAX_REDUCTION 8
/* libjpeg's working memory for each column of the picture */
#define BYTES_PER_COLUMN 160
#define EXIF_MARKER (JPEG_APP0 + 1)
#define CMYK_BYTES 4

struct reader {
	struct jpeg_decompress_struct jpeg;
	struct jpeg_error_mgr errors;
	struct jpeg_source_mgr input;
	const struct picture_file *file;
	guint64 bytes_read;
	uint8_t *row;
	uint8_t block[BLOCK_BYTES];
};

static G_GNUC_NORETURN void die_broken(const struct reader *reader, const char *why)
{
	die(EXIT_BAD_PICTURE, "%s: broken JPEG: %s", reader->file->name, why);
}

static void on_error(struct jpeg_common_struct *jpeg)
{
	char message[JMSG_LENGTH_MAX];

	jpeg->err->format_message(jpeg, message);
	die_broken(jpeg->client_data, message);
}

/*
 * Ignores warnings, since cameras write many harmless flaws, unless more than the last row of
 * blocks is missing.
 */
static void on_warning(struct jpeg_common_struct *common, G_GNUC_UNUSED int level)
{
	const struct reader *reader = common->client_data;
	const struct jpeg_decompress_struct *jpeg = &reader->jpeg;

	if (jpeg->err->msg_code == JWRN_HIT_MARKER && jpeg->unread_marker == JPEG_EOI &&
	    jpeg->input_iMCU_row + 1 < jpeg->total_iMCU_rows)
		die_broken(reader, CUT_SHORT);
}

static boolean read_block(struct jpeg_decompress_struct *jpeg)
{
	struct reader *reader = jpeg->client_data;
	ssize_t count = TEMP_FAILURE_RETRY(read(reader->file->fd, reader->block, BLOCK_BYTES));

	if (count < 0)
		die(EXIT_BAD_PICTURE, "%s: %s", reader->file->name, g_strerror(errno));
	if (!count)
		die_broken(reader, CUT_SHORT);
	reader->bytes_read += count;
	if (reader->bytes_read >> 30 >= MAX_STREAM_GIB)
		die(EXIT_BAD_PICTURE, "%s: larger than the limit of %d GiB", reader->file->name,
		    MAX_STREAM_GIB);
	reader->input.next_input_byte = reader->block;
	reader->input.bytes_in_buffer = count;
	return TRUE;
}

static void skip_bytes(struct jpeg_decompress_struct *jpeg, long count)
{
	struct jpeg_source_mgr *input = jpeg->src;

	while (count > (long)input->bytes_in_buffer) {
		count -= input->bytes_in_buffer;
		read_block(jpeg);
	}
	input->next_input_byte += MAX(count, 0);
	input->bytes_in_buffer -= MAX(count, 0);
}

static void do_nothing(G_GNUC_UNUSED struct jpeg_decompress_struct *jpeg)
{
}

static void read_header(struct reader *reader, const struct picture_file *file)
{
	struct jpeg_decompress_struct *jpeg = &reader->jpeg;

	reader->file = file;
	jpeg->err = jpeg_std_error(&reader->errors);
	jpeg->client_data = reader;
	reader->errors.error_exit = on_error;
	reader->errors.emit_message = on_warning;
	jpeg_create_decompress(jpeg);
	reader->input = (struct jpeg_source_mgr){
		.next_input_byte = (const uint8_t *)file->data->str,
		.bytes_in_buffer = file->data->len,
		.init_source = do_nothing,
		.fill_input_buffer = read_block,
		.skip_input_data = skip_bytes,
		.resync_to_restart = jpeg_resync_to_restart,
		.term_source = do_nothing,
	};
	jpeg->src = &reader->input;
	jpeg_save_markers(jpeg, EXIF_MARKER, UINT16_MAX);
	jpeg_read_header(jpeg, TRUE);
}

static int orientation_of(const struct jpeg_decompress_struct *jpeg)
{
	int orientation = 0;

	for (struct jpeg_marker_struct *at = jpeg->marker_list; at && !orientation; at = at->next)
		orientation = exif_orientation(at->data, at->data_length);
	return orientation;
}

/* With several scans, as in a progressive file, libjpeg holds every coefficient at any scale. */
static guint64 memory_needed(struct jpeg_decompress_struct *jpeg)
{
	guint64 bytes = (guint64)jpeg->image_width * BYTES_PER_COLUMN;

	for (int i = 0; jpeg_has_multiple_scans(jpeg) && i < jpeg->num_components; i++)
		bytes += (guint64)jpeg->comp_info[i].width_in_blocks *
			 jpeg->comp_info[i].height_in_blocks * sizeof(JBLOCK);
	return bytes;
}

static void cmyk_to_rgb(uint8_t *row, int width, bool inverted)
{
	int flip = inverted ? 0 : 0xff;

	for (int x = 0; x < width; x++) {
		int white = row[x * CMYK_BYTES + 3] ^ flip;

		for (int c = 0; c < PIXEL_BYTES; c++)
			row[x * PIXEL_BYTES + c] = (row[x * CMYK_BYTES + c] ^ flip) * white / 255;
	}
}

static const uint8_t *read_row(void *data, int y)
{
	struct reader *reader = data;
	struct jpeg_decompress_struct *jpeg = &reader->jpeg;

	while ((int)jpeg->output_scanline <= y)
		jpeg_read_scanlines(jpeg, &reader->row, 1);
	if (jpeg->out_color_space == JCS_CMYK)
		cmyk_to_rgb(reader->row, jpeg->output_width, jpeg->saw_Adobe_marker);
	return reader->row;
}

GdkPixbuf *picture_render_jpeg(struct picture_file *file, const struct canvas *canvas,
			       const struct render_options *options, struct layout *layout)
{
	g_autofree struct reader *reader = g_new0(struct reader, 1);
	struct jpeg_decompress_struct *jpeg = &reader->jpeg;
	struct source source = { .channels = PIXEL_BYTES, .read_row = read_row, .reader = reader };
	int reduction = 1;
	GdkPixbuf *part;

	read_header(reader, file);
	source.width = jpeg->image_width;
	source.height = jpeg->image_height;
	source.orientation = orientation_of(jpeg);
	memory_require(file->name, &source, memory_needed(jpeg), canvas);
	*layout = layout_plan(&source, canvas, options);

	/*
	 * libjpeg can decode at a half, a quarter or an eighth of the size, which is much quicker.
	 */
	while (reduction < MAX_REDUCTION && source.width / (2 * reduction) >= layout->width &&
	       source.height / (2 * reduction) >= layout->height)
		reduction *= 2;
	jpeg->scale_num = 1;
	jpeg->scale_denom = reduction;
	jpeg->out_color_space = jpeg->num_components == CMYK_BYTES ? JCS_CMYK : JCS_RGB;
	jpeg_start_decompress(jpeg);
	source.width = jpeg->output_width;
	source.height = jpeg->output_height;
	reader->row = g_malloc(source.width * CMYK_BYTES);
	part = render_part(&source, layout, canvas->inks, options);

	/* Decode the rows below the visible part too, to find out whether the file is whole. */
	read_row(reader, source.height - 1);
	jpeg_finish_decompress(jpeg);
	jpeg_destroy_decompress(jpeg);
	g_free(reader->row);
	return part;
}

// SPDX-License-Identifier: GPL-2.0-only
/* Turns the bits of an SPI transfer into commands, data and reads. Runs under virt_lock. */
#include "virt.h"

#define BATCH_BYTES	64

/* Data bytes for the model, batched to avoid a call for each byte. */
struct batch {
	struct virt_panel *panel;
	u8 bytes[BATCH_BYTES];
	unsigned int count;
};

static void send_command(struct virt_panel *panel, u8 code)
{
	virt_trace_add(panel, RECORD_COMMAND, &code, 1, 0);
	vp_command(panel->chip, code);
}

static void send_data(struct virt_panel *panel, const u8 *bytes, size_t count, u32 byte_ns)
{
	virt_trace_add(panel, RECORD_DATA, bytes, count, byte_ns);
	vp_data(panel->chip, bytes, count);
}

static void flush(struct batch *batch)
{
	if (batch->count)
		send_data(batch->panel, batch->bytes, batch->count, 0);
	batch->count = 0;
}

static void take_byte(struct batch *batch, u8 byte, bool is_data)
{
	if (!is_data || batch->count == BATCH_BYTES)
		flush(batch);
	if (is_data)
		batch->bytes[batch->count++] = byte;
	else
		send_command(batch->panel, byte);
}

/* The chip groups the bits into words of 8 or 9, whatever the host's word size is. */
static void shift_in(struct virt_panel *panel, const struct spi_transfer *transfer, size_t length)
{
	unsigned int host_bits = transfer->bits_per_word, step = host_bits > 8 ? 2 : 1;
	unsigned int chip_bits = panel->config.three_wire ? 9 : 8;
	struct batch batch = { .panel = panel };
	const u8 *source = transfer->tx_buf;
	bool dc = virt_panel_dc(panel);
	size_t i;

	for (i = 0; i + step <= length; i += step) {
		/* With nothing to send, a controller clocks out zeroes. */
		u16 word = 0;

		if (source && step == 2)
			memcpy(&word, source + i, sizeof(word));
		else if (source)
			word = source[i];
		panel->shift = panel->shift << host_bits | (word & (BIT(host_bits) - 1));
		panel->shift_bits += host_bits;

		while (panel->shift_bits >= chip_bits) {
			u32 bits;

			panel->shift_bits -= chip_bits;
			bits = panel->shift >> panel->shift_bits;
			take_byte(&batch, bits, chip_bits == 9 ? bits & BIT(8) : dc);
		}
	}
	flush(&batch);
}

static void read_back(struct virt_panel *panel, const struct spi_transfer *transfer, size_t length)
{
	u8 undriven = vp_environment(panel->chip)->data_floats_high ? 0xff : 0;

	memset(transfer->rx_buf, undriven, length);
	vp_check_clock(panel->chip, transfer->speed_hz, true);
	/* On three wires the host would have to drive the first bit of each word that it reads. */
	if (panel->config.three_wire || !virt_panel_dc(panel) || transfer->bits_per_word != 8) {
		vp_violate(panel->chip, VP_BAD_READ, "a read needs 8-bit words and D/C high");
		return;
	}
	vp_read(panel->chip, transfer->rx_buf, length);
	virt_trace_add(panel, RECORD_READ, transfer->rx_buf, length, 0);
	if (!panel->board.read_back)
		memset(transfer->rx_buf, undriven, length);
}

/* The chip discards an incomplete word when CS# changes. */
void virt_wire_select(struct virt_panel *panel, bool selected)
{
	bool level = !selected;

	panel->shift_bits = 0;
	panel->selected = selected;
	if (!selected && vp_deselect(panel->chip))
		virt_trace_add(panel, RECORD_DESELECT, &level, 1, 0);
}

void virt_wire_transfer(struct virt_panel *panel, const struct spi_device *spi,
			const struct spi_transfer *transfer, size_t length)
{
	if (spi->mode & SPI_3WIRE && transfer->rx_buf) {
		read_back(panel, transfer, length);
		return;
	}

	panel->write_hz = transfer->speed_hz;
	vp_check_clock(panel->chip, transfer->speed_hz, false);
	if (transfer->tx_buf && transfer->bits_per_word == 8 && !panel->shift_bits &&
	    virt_panel_dc(panel))
		send_data(panel, transfer->tx_buf, length,
			  div_u64(8ULL * NSEC_PER_SEC, transfer->speed_hz));
	else
		shift_in(panel, transfer, length);

	/* The panel has no MISO. */
	if (transfer->rx_buf)
		memset(transfer->rx_buf, 0, length);
}

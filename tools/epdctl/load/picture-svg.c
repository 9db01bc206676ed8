// SPDX-License-Identifier: GPL-2.0-only
#include "cli.h"
#include "picture-svg.h"
#include "svg-links.h"

GdkPixbuf *svg_draw(const struct picture_file *file, svg_sizer sizer, void *data, GError **error)
{
	g_autoptr(GObject) handle = SVG(rsvg_handle_new)();
	g_autofree char *base = NULL;
	bool checked;

	base = svg_links_check(file, &checked);
	/* With a base URI, librsvg reads files in and below the SVG's folder, and no others. */
	if (base)
		SVG(rsvg_handle_set_base_uri)(handle, base);
	SVG(rsvg_handle_set_size_callback)(handle, sizer, data, NULL);
	if (!SVG(rsvg_handle_write)(handle, file->data->str, file->data->len, error) ||
	    !SVG(rsvg_handle_close)(handle, error))
		return NULL;
	if (!checked)
		note("%s: its links cannot be checked, so any linked files are left out", file->name);
	return SVG(rsvg_handle_get_pixbuf)(handle);
}

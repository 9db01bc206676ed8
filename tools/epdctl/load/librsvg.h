/* SPDX-License-Identifier: GPL-2.0-only */
/* librsvg is optional, so it is loaded on first use, and building needs none of its headers. */
#ifndef EPDCTL_LIBRSVG_H
#define EPDCTL_LIBRSVG_H

#include <gdk-pixbuf/gdk-pixbuf.h>

/* Looks up a function in librsvg, or in a library that librsvg uses. Dies if it is missing. */
void *svg_function(const char *name);
#define SVG(function) ((typeof(&function))svg_function(#function))

/* A callback that receives the SVG's own size, and replaces it with the size to render at. */
typedef void (*svg_sizer)(int *width, int *height, void *data);

GObject *rsvg_handle_new(void);
void rsvg_handle_set_base_uri(GObject *handle, const char *uri);
void rsvg_handle_set_size_callback(GObject *handle, svg_sizer sizer, void *data,
				   GDestroyNotify destroy);
gboolean rsvg_handle_write(GObject *handle, const char *bytes, gsize count, GError **error);
gboolean rsvg_handle_close(GObject *handle, GError **error);
GdkPixbuf *rsvg_handle_get_pixbuf(GObject *handle);

/* libxml2's reader API. librsvg loads libxml2 and uses it too, so both parse a file alike. */
enum { XML_ELEMENT = 1, XML_TEXT = 3, XML_CDATA = 4, XML_INSTRUCTION = 7, XML_END_ELEMENT = 15 };
#define XML_QUIET_AND_OFFLINE (1 << 5 | 1 << 6 | 1 << 11)
void *xmlReaderForMemory(const char *text, int size, const char *url, const char *encoding,
			 int options);
void *xmlReaderForFile(const char *path, const char *encoding, int options);
int xmlTextReaderRead(void *reader);
int xmlTextReaderNodeType(void *reader);
int xmlTextReaderMoveToNextAttribute(void *reader);
const char *xmlTextReaderConstLocalName(void *reader);
const char *xmlTextReaderConstValue(void *reader);
void xmlFreeTextReader(void *reader);

#endif

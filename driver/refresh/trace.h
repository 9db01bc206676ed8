/* SPDX-License-Identifier: GPL-2.0-only */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM ssd16xx_epd

#if !defined(SSD16XX_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define SSD16XX_TRACE_H

#include <linux/tracepoint.h>

#include "controller/controller.h"

TRACE_DEFINE_ENUM(SSD16XX_AUTO);
TRACE_DEFINE_ENUM(SSD16XX_PARTIAL);
TRACE_DEFINE_ENUM(SSD16XX_FULL);
TRACE_DEFINE_ENUM(SSD16XX_FAST);
TRACE_DEFINE_ENUM(SSD16XX_GRAY);

#define show_mode(mode) \
	__print_symbolic(mode, { SSD16XX_AUTO, "auto" }, { SSD16XX_PARTIAL, "partial" }, \
			 { SSD16XX_FULL, "full" }, { SSD16XX_FAST, "fast" }, \
			 { SSD16XX_GRAY, "gray" })

DECLARE_EVENT_CLASS(ssd16xx_window,
		    TP_PROTO(int card, enum ssd16xx_mode mode, const struct drm_rect *window),
		    TP_ARGS(card, mode, window),
		    TP_STRUCT__entry(__field(int, card)
				     __field(int, mode)
				     __field(int, x)
				     __field(int, y)
				     __field(int, width)
				     __field(int, height)),
		    TP_fast_assign(__entry->card = card;
				   __entry->mode = mode;
				   __entry->x = 8 * window->x1;
				   __entry->y = window->y1;
				   __entry->width = 8 * drm_rect_width(window);
				   __entry->height = drm_rect_height(window);),
		    TP_printk("card=%d mode=%s window=%dx%d+%d+%d", __entry->card,
			      show_mode(__entry->mode), __entry->width, __entry->height,
			      __entry->x, __entry->y));

DEFINE_EVENT(ssd16xx_window, ssd16xx_frame,
	     TP_PROTO(int card, enum ssd16xx_mode mode, const struct drm_rect *window),
	     TP_ARGS(card, mode, window));

DEFINE_EVENT(ssd16xx_window, ssd16xx_refresh_begin,
	     TP_PROTO(int card, enum ssd16xx_mode mode, const struct drm_rect *window),
	     TP_ARGS(card, mode, window));

TRACE_EVENT(ssd16xx_refresh_end,
	    TP_PROTO(int card, enum ssd16xx_mode mode, enum ssd16xx_fault fault),
	    TP_ARGS(card, mode, fault),
	    TP_STRUCT__entry(__field(int, card)
			     __field(int, mode)
			     __field(bool, failed)),
	    TP_fast_assign(__entry->card = card;
			   __entry->mode = mode;
			   __entry->failed = fault;),
	    TP_printk("card=%d mode=%s failed=%d", __entry->card, show_mode(__entry->mode),
		      __entry->failed));

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH refresh
#undef TRACE_INCLUDE_FILE
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>

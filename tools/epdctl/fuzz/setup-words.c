// SPDX-License-Identifier: GPL-2.0-only
/*
 * libFuzzer target: any arguments of `setup` are either refused with a reason, or become a valid
 * dtoverlay line.
 */
#include <stdint.h>

#include "boot/overlay-params.h"
#include "boot/typed-params.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	g_autofree char *text = g_strndup(size ? (const char *)data : "", size);
	g_autofree char *why = NULL;

	g_auto(GStrv) words = g_strsplit(text, ",", -1);
	g_autoptr(GPtrArray) parameters = g_ptr_array_new_with_free_func(g_free);

	why = parameters_from_words(parameters, words);
	if (why)
		return 0;
	g_assert(!*overlay_interpret(parameters).mistake);
	for (guint i = 0; i < parameters->len; i++)
		g_assert(!strpbrk(parameters->pdata[i], " \t\r\n#"));
	return 0;
}

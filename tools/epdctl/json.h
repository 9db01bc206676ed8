/* SPDX-License-Identifier: GPL-2.0-only */
/* Printing one JSON document. A @key is NULL for the document and for the items of an array. */
#ifndef EPDCTL_JSON_H
#define EPDCTL_JSON_H

void json_begin_object(const char *key);
void json_end_object(void);
void json_begin_array(const char *key);
void json_end_array(void);

/* A NULL @text is printed as null. */
void json_string(const char *key, const char *text);
void json_number(const char *key, long long number);

/* An array of the space-separated @words, on one line. */
void json_words(const char *key, const char *words);

#endif

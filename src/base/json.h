/* Small comforts on top of Jansson. */
#pragma once

#include <jansson.h>

#include "base/buffer.h"

/* JSON *x = ...; drops its reference on every way out of the block. */
#define JSON json_auto_t

/* Any bytes, made printable. */
json_t *json_from_text(const char *text);
/* Null if it is not finite. */
json_t *json_from_number(double value);

/* Members of an object. What is absent or of another type gives "", NaN or false. */
const char *json_text_at(const json_t *object, const char *key);
double json_number_at(const json_t *object, const char *key);
bool json_flag_at(const json_t *object, const char *key);
/* "" unless it is a string. */
const char *json_text(const json_t *value);

CHECKED json_t *json_parse(bytes text, failure *why);
CHECKED json_t *json_read_file(const char *name, failure *why);
/* Every number reads back exactly, and a short one stays short. */
void json_print(const json_t *value, bool indented, buffer *out);
CHECKED bool json_write_file(const char *name, const json_t *value, failure *why);

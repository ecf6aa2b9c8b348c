/* What our pages share. Everything from outside goes through html_text or html_link. */
#pragma once

#include "base/json.h"

void html_text(buffer *page, const char *text);
void html_element(buffer *page, const char *tag, const char *text);
/* Our own markup, as in a column's unit: "cm^{-3}". NULL adds nothing. */
void html_markup(buffer *page, const char *markup);
/* A relative path, as the value of href or src. */
void html_path(buffer *page, const char *relative);
void html_link(buffer *page, const char *relative, const char *text);
/* A cell; a dash if it is not finite. */
void html_number(buffer *page, int decimals, double value);
void html_count(buffer *page, double value);

/* The page carries its own style, so it needs no other file and no network. */
void html_begin(buffer *page, const char *title, bool simulated);
void html_end(buffer *page, const char *owed_to, bool simulated);
#define HTML_GENERATOR "<meta name=\"generator\" content=\"ionturb\">"

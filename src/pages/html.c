#include "pages/html.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "base/assets.h"
#include "base/text.h"
#include "write/credits.h"

void html_text(buffer *page, const char *text) {
    for (; *text; text++)
        if (strchr("<>&\"'", *text))
            buffer_printf(page, "&#%d;", *text);
        else
            buffer_add(page, text, 1);
}

void html_element(buffer *page, const char *tag, const char *text) {
    buffer_printf(page, "<%s>", tag);
    html_text(page, text);
    buffer_printf(page, "</%s>", tag);
}

void html_markup(buffer *page, const char *markup) {
    const char *open_tag = NULL;
    for (const char *c = markup; c && *c; c++)
        if ((*c == '^' || *c == '_') && c[1] == '{') {
            open_tag = *c++ == '^' ? "sup" : "sub";
            buffer_printf(page, "<%s>", open_tag);
        } else if (open_tag && *c == '}') {
            buffer_printf(page, "</%s>", open_tag);
            open_tag = NULL;
        } else if (open_tag && *c == '-') {
            buffer_add_text(page, "&minus;");
        } else {
            html_text(page, (const char[]){*c, '\0'});
        }
}

void html_path(buffer *page, const char *relative) {
    for (const char *c = relative; *c; c++)
        if (isalnum((uint8_t)*c) || strchr("._-", *c) || (*c == '/' && c > relative))
            buffer_add(page, c, 1);
        else
            buffer_printf(page, "%%%02X", (uint8_t)*c);
}

void html_link(buffer *page, const char *relative, const char *text) {
    buffer_add_text(page, "<a href=\"");
    html_path(page, relative);
    buffer_add_text(page, "\">");
    html_text(page, text);
    buffer_add_text(page, "</a>");
}

void html_number(buffer *page, int decimals, double value) {
    if (isfinite(value))
        buffer_printf(page, "<td class=\"n\">%s%.*f</td>", value < 0 ? "&minus;" : "", decimals,
                      fabs(value));
    else
        buffer_add_text(page, "<td class=\"n\">&ndash;</td>");
}

void html_count(buffer *page, double value) {
    buffer_printf(page, "<td class=\"n\">%s</td>",
                  value >= 0 && value < 1e18 ? with_commas((uint64_t)value).text : "&ndash;");
}

void html_begin(buffer *page, const char *title, bool simulated) {
    buffer_add_text(
        page,
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n" HTML_GENERATOR
        "\n"
        "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
        "<link rel=\"icon\" href=\"data:,\">\n<title>");
    html_text(page, title);
    buffer_printf(page, "</title>\n<style>\n%s</style>\n</head>\n<body>\n<h1>",
                  (const char *)ASSET_REPORT_CSS.data);
    html_text(page, title);
    buffer_add_text(page, "</h1>\n");
    if (simulated)
        buffer_add_text(
            page, "<p class=\"simulated\">This page shows SIMULATED data, not measurements.</p>\n");
}

void html_end(buffer *page, const char *owed_to, bool simulated) {
    buffer_add_text(page, "<footer>");
    html_text(page, data_credit(owed_to, simulated).text);
    buffer_add_text(page, ". Made by " PROGRAM ". Method: " PAPER_REFERENCE
                          ".</footer>\n</body>\n</html>\n");
}

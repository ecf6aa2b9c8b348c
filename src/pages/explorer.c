#include "pages/explorer.h"

#include <math.h>

#include "base/file.h"
#include "base/memory.h"
#include "base/text.h"
#include "pages/explorer_series.h"
#include "pages/html.h"
#include "pages/packed_numbers.h"
#include "plot/outlines.h"

extern const bytes ASSET_EXPLORER_HTML, ASSET_EXPLORER_DATA_JS, ASSET_EXPLORER_PANELS_JS,
    ASSET_EXPLORER_MAP_JS, ASSET_EXPLORER_JS;

/* The map is a few hundred pixels wide. */
#define COAST_DETAIL_DEG 0.7
enum { COAST_DECIMALS = 1 };

static bool is_series(const char *file) {
    return text_starts(file, PAGES_FOLDER "/") && text_same(path_name(file), EXPLORER_SERIES_NAME);
}

static bool has_series(const json_t *record) {
    const char *file = NULL;
    json_t *size = NULL;
    json_object_foreach (json_object_get(record, "files"), file, size)
        if (is_series(file))
            return true;
    return false;
}

void add_explorer(buffer *page, const json_t *record) {
    if (has_series(record))
        buffer_add(page, ASSET_EXPLORER_HTML.data, ASSET_EXPLORER_HTML.size);
}

static void add_coasts(buffer *page) {
    SCOPED(thinned_lines) coasts = {0};
    failure ignored;
    page->failed |= !thin_outlines(OUTLINE_COAST, COAST_DETAIL_DEG, &coasts, &ignored);
    buffer_printf(page, "const explorerCoasts = {count: %zu, decimals: %d, lat: \"", coasts.count,
                  COAST_DECIMALS);
    pack_numbers(coasts.lat_deg, coasts.count, COAST_DECIMALS, BLOCK_FOR_NOISY, page);
    buffer_add_text(page, "\",\nlon: \"");
    pack_numbers(coasts.lon_deg, coasts.count, COAST_DECIMALS, BLOCK_FOR_NOISY, page);
    buffer_add_text(page, "\"};\n");
}

void add_explorer_scripts(buffer *page, const json_t *record) {
    static const bytes *const SCRIPTS[] = {&ASSET_EXPLORER_DATA_JS, &ASSET_EXPLORER_PANELS_JS,
                                           &ASSET_EXPLORER_MAP_JS, &ASSET_EXPLORER_JS};
    const char *file = NULL;
    json_t *size = NULL;
    if (!has_series(record))
        return;
    buffer_add_text(page, "<script>\nconst explorerTables = [];\n");
    add_coasts(page);
    buffer_add_text(page, "</script>\n");
    json_object_foreach (json_object_get(record, "files"), file, size) {
        if (!is_series(file))
            continue;
        buffer_add_text(page, "<script src=\"");
        html_path(page, file);
        buffer_add_text(page, "\"></script>\n");
    }
    for (size_t i = 0; i < COUNT_OF(SCRIPTS); i++)
        buffer_printf(page, "<script>\n%s</script>\n", (const char *)SCRIPTS[i]->data);
}

static void add_data(buffer *page, const char *key, const char *value) {
    buffer_printf(page, " data-%s=\"", key);
    html_text(page, value);
    buffer_add_text(page, "\"");
}

void open_leading_row(buffer *page, const json_t *times, const char *peak_key, const char *link,
                      const char *quantity) {
    buffer_add_text(page, "<tr");
    add_data(page, "start", json_text_at(times, "start"));
    add_data(page, "end", json_text_at(times, "end"));
    add_data(page, "peak", json_text_at(times, peak_key));
    add_data(page, "link", link);
    add_data(page, "quantity", quantity);
    buffer_add_text(page, ">");
}

#include "job/day_drawings.h"

#include "base/text.h"
#include "derive/derive.h"
#include "pages/explorer_series.h"
#include "plot/day_figures.h"
#include "plot/pass_set.h"

/* With the page's own part, the explorer stays within 5 MB. */
enum { EXPLORER_BYTES = 4850000 };

path page_data_file(const char *day_folder, const product *kind, const char *name) {
    return path_format("%s/" PAGES_FOLDER "/%s/%s", day_folder, kind->name, name);
}

static bool is_plotted(const settings *s, const quantity *q) {
    path names = path_format("%s", s->columns.plotted ? s->columns.plotted : "");
    char *cursor = names.text;
    for (const char *name; (name = text_next_word(&cursor, ", "));)
        if (find_column(name) == q->column || text_same_ignoring_case(name, q->name.text))
            return true;
    return false;
}

bool choose_for_timeline(const settings *s, const quantity_list *all, quantity_list *chosen,
                         failure *why) {
    for (const quantity *q = all->items; q < all->items + all->count; q++)
        if ((q->column->role == ROLE_INDEX || is_plotted(s, q)) &&
            !quantity_list_add(chosen, *q, why))
            return false;
    return true;
}

typedef struct {
    job *j;
    const day_scene *scene;
    const char *folder;
} drawings;

static bool write_passes(const drawings *d, scene_product p, failure *why) {
    SCOPED(quantity_list) chosen = {0};
    SCOPED(buffer) text = {0};
    if (!choose_for_timeline(&d->j->settings, d->scene->quantities, &chosen, why))
        return false;
    JSON *passes = describe_passes(p.t, &chosen, p.description, why);
    if (!passes)
        return false;
    json_print(passes, false, &text);
    return write_buffer(page_data_file(d->folder, p.t->product, PASSES_NAME).text, &text, why);
}

/* What a product leaves of its share goes to those after it. An absent one keeps its share, since
 * a later run may add it. */
static bool write_series(const drawings *d, failure *why) {
    const day_scene *scene = d->scene;
    size_t bytes_left = 0;
    for (const scene_product *p = scene->products; p < scene->products + scene->product_count;
         p++) {
        if (!p->t->rows)
            continue;
        bytes_left += EXPLORER_BYTES / scene->product_count;
        if (!write_explorer_series(
                p->t, scene->quantities, &d->j->settings.figures, &bytes_left,
                page_data_file(d->folder, p->t->product, EXPLORER_SERIES_NAME).text, why))
            return false;
    }
    return true;
}

static bool write_page_data(void *context, size_t item, failure *why) {
    const drawings *d = context;
    if (!item)
        return write_series(d, why);
    scene_product p = d->scene->products[item - 1];
    return !p.t->rows || write_passes(d, p, why);
}

bool draw_day(job *j, const day_scene *scene, const char *day_folder, failure *why) {
    /* Drawing needs less than reading did, and uses its own memory again and again. */
    release_spare_memory();
    return parallel_for(&j->workers, 1 + scene->product_count, write_page_data,
                        &(drawings){j, scene, day_folder}, why) &&
           draw_day_figures(scene, &j->settings.figures,
                            path_join(day_folder, "Output/figures").text, &j->workers, why);
}

#include "input/load.h"

#include "base/file.h"
#include "base/text.h"
#include "input/day_reader.h"
#include "input/positions.h"
#include "input/review.h"
#include "missions/catalogue.h"
#include "table/arc_columns.h"

typedef struct {
    loader l;
    const source_list *sources;
    notices *notes;
    column_list columns;  /* those that are kept */
    long_file *container; /* held from one member to the next, so that it is read forwards */
    left_out left_out;    /* of the file in hand */
    LIST(day_part) parts;
    LIST(const source *) origins; /* of the parts */
} day_load;

static void let_container_go(day_load *d) {
    if (d->container)
        long_file_give_back(d->l.kept, d->container);
    d->container = NULL;
}

static void day_load_free(day_load *d) {
    let_container_go(d);
    column_list_free(&d->columns);
    for (size_t i = 0; i < d->parts.count; i++)
        records_free(&d->parts.items[i].own);
    release(d->parts.items);
    release(d->origins.items);
}

/* Flags and measurements decide which records count, so every command reads them. */
static bool list_columns(day_load *d, const product *p, failure *why) {
    for (const baseline *b = p->baselines; b && b->variables; b++)
        for (const variable *v = b->variables; v->name; v++) {
            bool is_plasma = p->shape == SHAPE_TRACK && v->into->role == ROLE_MEASURED;
            bool gives_place = v->instead_of && column_list_has(d->l.wanted, v->instead_of);
            if ((v->rejects || is_plasma || gives_place) &&
                !column_list_add(&d->columns, v->into, why))
                return false;
        }
    return column_list_add_all(&d->columns, COLUMNS(&COLUMN_PRN, &COLUMN_SYSTEM), why) &&
           column_list_join(&d->columns, d->l.wanted, why);
}

static bool get_bytes(day_load *d, const source *s, source_bytes *data, failure *why) {
    if (!s->shares_container) {
        SCOPED(opened_file) opened = {0};
        return opened_file_open(&opened, s->path, why) && source_read_lazily(s, &opened, data, why);
    }
    if (!d->container)
        d->container = long_file_take(d->l.kept, s, KEPT_CONTAINER, why);
    long_file *kept = d->container;
    if (!kept)
        return false;
    if (!kept->tried && opened_file_open(&kept->opened, s->path, &kept->trouble))
        kept->trouble.status = IONTURB_OK;
    kept->tried = true;
    *why = kept->trouble;
    bool ok = !why->status && source_read_lazily(s, &kept->opened, data, why);
    bool next_is_from_it = s + 1 < d->sources->items + d->sources->count &&
                           text_same(s[1].path, s->path) && !s[1].is_long && !s->is_long;
    if (!next_is_from_it)
        let_container_go(d);
    return ok;
}

static const binding *binding_of(const source *s, const identified_file *f, failure *why) {
    if (f->product_count == 0) {
        explain_unrecognised(&f->data, s->vars, why);
        return NULL;
    }
    for (size_t i = 0; i < f->product_count; i++) {
        const binding *b = &f->product[i].found;
        if (same_product_name(product_for_satellite(b->product, s->name.satellite), s->name.kind))
            return find_lacks(b, &f->data, f->is_original, why) & ~s->lacks ? NULL : b;
    }
    failure_set(why, IONTURB_ERROR_INPUT,
                "what it holds is not what its name says; unzip and rename it");
    return NULL;
}

/* Only bytes that a CRC vouches for are read in part. Of any others, damage in a variable that one
 * command has no use for would let it accept a file that another refuses. */
static bool read_data(day_load *d, const source *s, const source_bytes *data, reading *in,
                      failure *why) {
    SCOPED(identified_file) f = {0};
    loaded_file file = as_loaded(data);
    file_context context = {data->name, path_name(s->path), s->vars, s->name.satellite,
                            d->l.workers};
    if (!identify_file(&file, &context, &f, why))
        return false;
    const binding *b = binding_of(s, &f, why);
    if (!b)
        return false;
    read_request request = {.columns = &d->columns,
                            .all_columns =
                                !data->is_checked || !f.is_original || !b->verbatim || s->vars,
                            .workers = d->l.workers};
    if (!read_product(&f, b, &request, in, why))
        return false;
    in->all.product = s->name.kind;
    return true;
}

static bool read_source(day_load *d, const source *s, reading *in, census *days, failure *why) {
    SCOPED(source_bytes) data = {0};
    if (!get_bytes(d, s, &data, why))
        return false;
    if (read_data(d, s, &data, in, why) && take_census(&in->all, days, why))
        return true;
    return s->member >= 0 && !s->named ? FAIL_IN(why, "%s: %s", s->path, data.name)
                                       : FAIL_IN(why, "%s", s->path);
}

static bool review_file(day_load *d, const source *s, const reading *in, const census *days,
                        failure *why) {
    if (s->is_fringe)
        return true;
    for (size_t i = 0; i < in->notes.count; i++)
        notice(d->notes, in->notes.item[i].kind, "%s: %s", path_name(s->path),
               in->notes.item[i].text);
    return count_left_out(s, days, &d->left_out, why) || FAIL_IN(why, "%s", s->path);
}

static bool take_from_long_file(day_load *d, const source *s, records *out, failure *why) {
    long_file *file = long_file_take(d->l.kept, s, KEPT_RECORDS, why);
    if (!file)
        return false;
    if (!file->tried && read_source(d, s, &file->content, &file->days, &file->trouble) &&
        census_order(&file->content.all, &file->days, &file->trouble))
        file->trouble.status = IONTURB_OK;
    file->tried = true;
    *why = file->trouble;
    bool ok = !why->status && review_file(d, s, &file->content, &file->days, why);
    day_count own = ok ? census_of_day(&file->days, day_of_source(s)) : (day_count){0};
    ok = ok && records_copy(&file->content.all, file->days.order + own.start, own.count, out, why);
    out->product = s->name.kind;
    long_file_give_back(d->l.kept, file);
    return ok;
}

static bool take_from_short_file(day_load *d, const source *s, records *out, failure *why) {
    SCOPED(reading) in = {0};
    SCOPED(census) days = {0};
    if (!read_source(d, s, &in, &days, why) || !review_file(d, s, &in, &days, why))
        return false;
    *out = in.all;
    in.all = (records){0};
    return true;
}

static bool load_source(day_load *d, const source *s, records *out, failure *why) {
    dropped_records dropped;
    bool taken =
        s->is_long ? take_from_long_file(d, s, out, why) : take_from_short_file(d, s, out, why);
    if (!taken || !records_narrow(out, day_of_source(s), &dropped, why))
        return false;
    if (dropped.conflicts > 2 && dropped.conflicts * 10 > out->count)
        return FAIL_INPUT(why,
                          "%s: %zu different records share a time; were the seconds or their "
                          "fractions lost in a spreadsheet? Export it again; or, if they are of "
                          "several satellites, name that column: --vars satellite=NAME",
                          s->path, dropped.conflicts);
    d->left_out.conflicts += dropped.conflicts;
    d->left_out.unusable += dropped.without_link;
    return screen_records(out, d->l.screening, d->l.wanted, why);
}

static bool are_copies(const source *a, const source *b) {
    return a != b && a->named && b->named && compare_product_rank(&a->name, &b->name) == 0 &&
           a->name.start_us == b->name.start_us && a->name.end_us == b->name.end_us;
}

/* One that has been read, or is still to be tried. */
static bool has_good_copy(const day_load *d, const source *s) {
    for (size_t i = 0; i < d->origins.count; i++)
        if (are_copies(s, d->origins.items[i]))
            return true;
    for (const source *later = s; later < d->sources->items + d->sources->count; later++)
        if (are_copies(s, later))
            return true;
    return false;
}

static int rank_of(const day_load *d, const source *s) {
    if (d->parts.count == 0)
        return 0;
    const source *before = d->origins.items[d->parts.count - 1];
    bool is_as_good =
        compare_product_rank(&before->name, &s->name) == 0 && before->is_fringe == s->is_fringe;
    return d->parts.items[d->parts.count - 1].rank + (is_as_good ? 0 : 1);
}

/* Where a product has arcs but no variable for them, each file is one. */
static bool number_arc(records *r, size_t number, failure *why) {
    if (!variable_for(r->from, &COLUMN_ARC) || record_values(r, &COLUMN_ARC))
        return true;
    double *arcs = allocate(r->count, sizeof *arcs, why);
    for (size_t i = 0; arcs && i < r->count; i++)
        arcs[i] = (double)number;
    return store_column(&r->columns, &COLUMN_ARC, arcs, why);
}

static bool add_part(day_load *d, const source *s, failure *why) {
    SCOPED(records) own = {0};
    if (!load_source(d, s, &own, why)) {
        let_container_go(d);
        if (why->status != IONTURB_ERROR_INPUT || !has_good_copy(d, s))
            return false;
        notice(d->notes, IONTURB_MESSAGE_WARNING, "another copy is used in place of %s",
               why->message);
        return true;
    }
    if (own.count == 0)
        return true;
    if (!number_arc(&own, d->parts.count, why))
        return false;
    day_part part = {.own = own, .rank = rank_of(d, s)};
    if (!LIST_ADD(&d->origins, s, why) || !LIST_ADD(&d->parts, part, why))
        return false;
    own = (records){0};
    return true;
}

static bool load_parts(day_load *d, failure *why) {
    const source *end = d->sources->items + d->sources->count;
    for (const source *s = d->sources->items; s < end; s++) {
        if (!add_part(d, s, why))
            return false;
        if (s + 1 == end || !text_same(s[1].path, s->path)) {
            tell_left_out(s, d->left_out, d->notes);
            d->left_out = (left_out){0};
        }
    }
    return true;
}

static bool check_kind_of_tec(const day_load *d, const records *r, const source *s, failure *why) {
    const loader *l = &d->l;
    if (r->product->shape != SHAPE_LINKS || !column_list_has(l->wanted, l->tec) ||
        record_values(r, l->tec))
        return true;
    const variable *row = variable_for(r->from, l->tec);
    const char *name = row ? chosen_name(s->vars, row) : "";
    return FAIL_INPUT(why, "%s: it lacks %s, which --tec %s needs; choose another --tec", s->path,
                      *name ? name : l->tec->name, l->tec_option);
}

/* A file without it is of use only for the same times as one that has it. */
static bool check_tec_of_parts(const day_load *d, const records *day, failure *why) {
    if (!check_kind_of_tec(d, day, d->origins.items[0], why))
        return false;
    for (size_t i = 0; d->parts.count > 1 && i < d->parts.count; i++)
        if (d->parts.items[i].adds_samples &&
            !check_kind_of_tec(d, &d->parts.items[i].own, d->origins.items[i], why))
            notice(d->notes, IONTURB_MESSAGE_WARNING, "%s", why->message);
    return true;
}

static bool have_one_baseline(const day_load *d) {
    for (size_t i = 1; i < d->parts.count; i++)
        if (d->parts.items[i].own.from != d->parts.items[0].own.from)
            return false;
    return true;
}

static void drop_unwanted(const column_list *wanted, records *r) {
    for (size_t i = r->columns.count; i-- > 0;) {
        const column *c = r->columns.items[i].of;
        if (!column_list_has(wanted, c))
            release(take_column(&r->columns, c));
    }
}

static bool join_and_review(day_load *d, records *out, failure *why) {
    if (!join_parts(d->parts.items, d->parts.count, out, why) || !check_tec_of_parts(d, out, why))
        return false;
    bool is_alone = d->parts.count == 1;
    if (!is_alone && have_one_baseline(d))
        screen_joined_records(out, d->l.screening);
    if (!is_alone && !complete_positions(out, why))
        return false;
    for (size_t i = 0; i < d->parts.count; i++)
        if (d->parts.items[i].is_measured)
            tell_missing_flags(d->origins.items[i], is_alone ? out : &d->parts.items[i].own, out,
                               d->notes);
    review_day(d->origins.items[0], out, d->l.wanted, d->notes);
    drop_unwanted(&d->columns, out);
    return true;
}

static bool load_with(const day_reader *own, loader l, const source_list *sources, records *out,
                      notices *notes, failure *why) {
    dropped_records dropped = {0};
    if (!own->load(&l, sources, out, notes, why) ||
        (out->count && !records_narrow(out, day_of_source(sources->items), &dropped, why)))
        return false;
    tell_left_out(sources->items,
                  (left_out){.unusable = dropped.without_link, .conflicts = dropped.conflicts},
                  notes);
    return true;
}

/* A product that is ready made beats one that would have to be worked out. `ready` borrows the
 * paths. */
static bool list_ready_made(const source_list *all, source_list *ready, notices *notes,
                            failure *why) {
    const source *raw = NULL;
    for (const source *s = all->items; s < all->items + all->count; s++) {
        if (day_reader_of_product(s->name.kind))
            raw = raw ? raw : s;
        else if (!LIST_ADD(ready, *s, why))
            return false;
    }
    if (raw && ready->count)
        notice(notes, IONTURB_MESSAGE_NOTICE, "%s is not used, since %s has that day's %s",
               path_name(raw->path), path_name(ready->items[0].path), raw->name.kind->name);
    return true;
}

static bool load_ready_made(loader l, const source_list *sources, records *out, notices *notes,
                            failure *why) {
    SCOPED(day_load) d = {.l = l, .sources = sources, .notes = notes};
    return list_columns(&d, sources->items[0].name.kind, why) && load_parts(&d, why) &&
           (d.parts.count == 0 || join_and_review(&d, out, why));
}

bool load_records(loader l, const source_list *sources, records *out, notices *notes,
                  failure *why) {
    source_list ready = {0};
    bool ok = list_ready_made(sources, &ready, notes, why);
    if (ok && ready.count)
        ok = load_ready_made(l, &ready, out, notes, why);
    else if (ok && sources->count)
        ok = load_with(day_reader_of_product(sources->items[0].name.kind), l, sources, out, notes,
                       why);
    release(ready.items);
    return ok;
}

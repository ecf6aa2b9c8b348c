#include "input/identify.h"

#include <math.h>
#include <string.h>

#include "base/text.h"
#include "formats/cdf/reader.h"
#include "formats/text/cells.h"
#include "missions/any.h"
#include "missions/catalogue.h"

void identified_file_free(identified_file *f) {
    variable_values_free(&f->spacecraft);
    dataset_free(&f->data);
}

/* As ESA, VirES, viresclient, HAPI, NASA's ISTP rules and CDAAC name a file's origin. */
static bool tells_origin(const char *attribute) {
    static const char *const NAMES[] = {"ORIGINAL_PRODUCT_NAMES",
                                        "File_Name",
                                        "TITLE",
                                        "Sources",
                                        "x_dataset",
                                        "dataset",
                                        "id",
                                        "Logical_source",
                                        "Logical_file_id",
                                        "Source_name",
                                        "fileStamp",
                                        "mission",
                                        "source",
                                        "comment",
                                        NULL};
    return text_choice(attribute, NAMES) >= 0;
}

static bool is_export(const dataset *d) {
    return !looks_like_cdf(d->file->content) || dataset_find(d, "Spacecraft") ||
           *dataset_attribute_text(d, "ORIGINAL_PRODUCT_NAMES");
}

static void read_name(const char *file_name, identified_file *f) {
    const dataset *d = &f->data;
    if (parse_product_name(file_name, &f->name) && f->name.kind) {
        f->is_original = !is_export(d);
        return;
    }
    for (size_t i = 0; i < d->attributes.count && !is_export(d); i++)
        if (tells_origin(d->attributes.items[i].name) &&
            parse_product_name(d->attributes.items[i].text, &f->name) && f->name.kind)
            return;
    f->name = (product_name){.fast = names_fast_product(file_name)};
}

static bool read_title(const file_context *context, identified_file *f, buffer *title,
                       failure *why) {
    const dataset *d = &f->data;
    for (size_t i = 0; i < d->attributes.count; i++)
        if (tells_origin(d->attributes.items[i].name))
            buffer_printf(title, "%s ", d->attributes.items[i].text);
    f->simulated = strcasestr(buffer_text(title), "simulated") != NULL;
    f->in_attributes = satellite_named_in(buffer_text(title));
    buffer_add_text(title, context->name);
    const satellite *const clues[] = {
        satellite_named_in(context->name), f->in_attributes,
        context->container_name ? satellite_named_in(context->container_name) : NULL};
    for (size_t i = 0; i < COUNT_OF(clues) && !f->satellite; i++)
        f->satellite = clues[i];
    return buffer_ok(title, why);
}

static bool read_labels(const dataset *d, const dataset_variable *v, team *workers,
                        variable_values *out, failure *why) {
    variable_values_free(out);
    *out = (variable_values){.variable = v, .form = READ_LABELS};
    return dataset_read(d, out, 1, workers, why);
}

static bool all_name_satellites(const variable_values *labels) {
    for (size_t i = 0; i < labels->labels.count; i++)
        if (!find_satellite(labels->labels.items[i].text))
            return false;
    return labels->labels.count > 0;
}

/* A column of a vaguer name counts only if all that it holds are satellites that we know. */
static bool read_spacecraft(const file_context *context, identified_file *f, failure *why) {
    static const char *const VAGUE[] = {"satellite", "sat", "id", "sc", "sat_id", "satellite_id"};
    const dataset *d = &f->data;
    const variable_choice *choice = choice_for(context->vars, &COLUMN_SPACECRAFT);
    bound_variable named = {0};
    if ((choice && bind_name(d, choice->name, false, &named) && named.part_count) ||
        bind_name(d, "Spacecraft", false, &named))
        return read_labels(d, named.parts[0], context->workers, &f->spacecraft, why);
    for (size_t i = 0; i < COUNT_OF(VAGUE); i++) {
        const dataset_variable *v = dataset_find(d, VAGUE[i]);
        failure ignored;
        if (v && v->kind == HOLDS_TEXT &&
            read_labels(d, v, context->workers, &f->spacecraft, &ignored) &&
            all_name_satellites(&f->spacecraft))
            return true;
    }
    variable_values_free(&f->spacecraft);
    return true;
}

static const satellite *likely_satellite(const file_context *context, const identified_file *f) {
    const satellite *likely = f->satellite;
    for (size_t i = 0; !likely && i < f->spacecraft.labels.count; i++)
        likely = find_satellite(f->spacecraft.labels.items[i].text);
    return likely ? likely : context->fallback;
}

/* A stray column of the other shape is no second product. */
static void drop_incomplete_product(identified_file *f) {
    if (f->product_count < 2 || (f->product[0].is_complete && f->product[1].is_complete))
        return;
    if (!f->product[0].is_complete && (f->product[1].is_complete || f->product[1].is_named)) {
        recognition better = f->product[1];
        f->product[1] = f->product[0];
        f->product[0] = better;
    }
    failure lacking;
    find_lacks(&f->product[1].found, &f->data, false, &lacking);
    notice(&f->notes, IONTURB_MESSAGE_NOTICE, "only its %s data is used, since %s",
           f->product[0].found.product->name, lacking.message);
    f->product_count = 1;
}

static void recognise_products(const product_clues *clues, identified_file *f) {
    static const table_shape SHAPES[MOST_PRODUCTS_IN_A_FILE] = {SHAPE_TRACK, SHAPE_LINKS};
    f->product_count = 0;
    for (size_t i = 0; i < COUNT_OF(SHAPES); i++)
        if (recognise_product(clues, SHAPES[i], &f->product[f->product_count]))
            f->product_count++;
}

/* One character is a code within the mission. */
static const satellite *satellite_of_label(const char *text, const recognition *r,
                                           const satellite *likely) {
    const mission *m = mission_of(r->found.product);
    failure ignored;
    if (strlen(text) > 1)
        return is_missing_cell((slice){text, strlen(text)}) ? NULL
                                                            : satellite_of_name(text, &ignored);
    if (r->is_unmistakable || (likely && likely->mission == m))
        return satellite_of_code(m, text[0]);
    return find_satellite(text);
}

/* The column goes if it names none, as VirES's "-" does. */
static void number_satellites(identified_file *f, const satellite *likely) {
    variable_values *v = &f->spacecraft;
    double numbers[MOST_LABELS];
    bool any = false;
    for (size_t i = 0; i < v->labels.count; i++) {
        const satellite *s = satellite_of_label(v->labels.items[i].text, &f->product[0], likely);
        numbers[i] = s ? (double)satellite_number(s) : NAN;
        any = any || s;
    }
    if (!any) {
        release_at(&v->numbers);
        return;
    }
    for (size_t i = 0; i < v->variable->count * v->variable->width; i++)
        v->numbers[i] = numbers[(size_t)v->numbers[i]];
    f->satellite = NULL;
}

static const satellite *satellite_of_product(const file_context *context, const identified_file *f,
                                             const char *title) {
    const recognition *r = &f->product[0];
    const product *p = r->found.product;
    const satellite *given = context->fallback;
    if (!r->is_unmistakable)
        return given;
    const satellite *told =
        p->satellite_of ? p->satellite_of(&f->data, title) : only_satellite_of(p);
    if (told)
        return told;
    bool is_meant_for_others =
        given && given->mission != mission_of(p) && given->mission != &ANY_MISSION;
    return is_meant_for_others ? NULL : given;
}

bool identify_file(const loaded_file *file, const file_context *context, identified_file *out,
                   failure *why) {
    SCOPED(buffer) title = {0};
    *out = (identified_file){0};
    if (!dataset_open(&out->data, file, why) || !read_title(context, out, &title, why))
        return false;
    read_name(context->name, out);
    product_clues clues = {&out->data, buffer_text(&title), context->vars,
                           likely_satellite(context, out)};
    recognise_products(&clues, out);
    if (out->product_count == 0)
        return true;
    if (!read_spacecraft(context, out, why))
        return false;
    if (clues.likely != likely_satellite(context, out)) {
        clues.likely = likely_satellite(context, out);
        recognise_products(&clues, out);
    }
    if (out->product_count == 0)
        return true;
    drop_incomplete_product(out);
    number_satellites(out, clues.likely);
    if (out->spacecraft.numbers)
        return true;
    if (!out->satellite)
        out->satellite = satellite_of_product(context, out, clues.title);
    if (out->in_attributes && out->satellite && out->in_attributes != out->satellite)
        return FAIL_INPUT(why, "its name says %s but its attributes say %s; rename it",
                          out->satellite->title, out->in_attributes->id);
    return true;
}

bool check_satellite_is_told(const identified_file *f, failure *why) {
    if (f->satellite || f->spacecraft.numbers)
        return true;
    SCOPED(buffer) ids = {0};
    const satellite *all = mission_of(f->product[0].found.product)->satellites;
    for (const satellite *s = all; s->id; s++)
        buffer_printf(&ids, "%s%s", s == all ? "" : ", ", s->id);
    return FAIL_INPUT(why, "nothing in it or in its name tells the satellite; add --satellite %s%s",
                      buffer_text(&ids), ids.size ? ", or another's name" : "NAME");
}

const product *product_for_satellite(const product *recognised, const satellite *s) {
    return mission_of(recognised) == s->mission ? recognised : any_product(recognised->shape);
}

#include "job/titipy_folder.h"

#include "base/text.h"
#include "formats/dataset.h"
#include "job/downloads.h"
#include "options/titipy_files.h"
#include "store/inventory.h"
#include "store/run_record.h"

static path stem_for_copy(const source *s) {
    product_name name = {s->name.kind, s->name.satellite};
    if (name.kind->esa.file_type)
        return path_format("%s", format_collection(&name).text);
    return path_format("%s", product_stem(day_of_source(s), name.kind->name).text);
}

static bool copy_input(const source *s, size_t number, const char *folder, failure *why) {
    SCOPED(source_bytes) data = {0};
    if (!source_read(s, &data, why))
        return false;
    /* A ZIP member never chooses a path. */
    if (!is_plain_name(data.name) || !has_data_ending(data.name))
        text_format(data.name, sizeof data.name, "%s_%zu.%s", stem_for_copy(s).text, number,
                    ending_for(data.content));
    return write_file(path_format("%s/" DOWNLOADS_FOLDER "/%s", folder, data.name).text,
                      data.content, why);
}

bool copy_inputs(const source_list *sources, const char *folder, notices *notes, failure *why) {
    for (size_t i = 0; i < sources->count; i++) {
        const source *s = &sources->items[i];
        if (s->is_long)
            notice(notes, IONTURB_MESSAGE_NOTICE,
                   "%s holds many days, so it is not copied to " DOWNLOADS_FOLDER,
                   path_name(s->path));
        else if (!copy_input(s, i + 1, folder, why))
            return false;
    }
    return true;
}

bool write_titipy_extras(const settings *s, const day_inputs *in, const char *folder,
                         failure *why) {
    for (size_t i = 0; i < in->products.count; i++) {
        const char *name = in->products.items[i].kind->name;
        if (!make_folder(path_format("%s/Organized_data/%s", folder, name).text, why) ||
            !make_folder(path_format("%s/Output/data/%s", folder, name).text, why))
            return false;
    }
    return make_folder(path_join(folder, DOWNLOADS_FOLDER).text, why) &&
           write_titipy_run_info(s, in->id, folder, why);
}

static bool is_listed(const json_t *names, const char *name) {
    for (size_t i = 0; i < json_array_size(names); i++)
        if (text_same(json_text(json_array_get(names, i)), name))
            return true;
    return false;
}

typedef struct {
    path old_downloads;
    json_t *names;
} copies;

static bool note_copy(void *context, const char *file, failure *why) {
    copies *all = context;
    const char *name = path_name(file);
    bool was_there = file_size(path_join(all->old_downloads.text, name).text) >= 0;
    return was_there || is_listed(all->names, name) ||
           !json_array_append_new(all->names, json_string(name)) || FAIL_MEMORY(why);
}

bool enter_copied_inputs(json_t *record, const json_t *old_record, const day_folder *f,
                         failure *why) {
    JSON *names = json_array();
    json_array_extend(names, json_object_get(old_record, "copied_inputs"));
    copies all = {path_join(f->final.text, DOWNLOADS_FOLDER), names};
    if (!walk_files(path_join(f->staging.text, DOWNLOADS_FOLDER).text, WALK_EVERYTHING, note_copy,
                    &all, why))
        return false;
    return !json_array_size(names) || !json_object_set(record, "copied_inputs", names) ||
           FAIL_MEMORY(why);
}

static bool has_only_copies(const product_inputs *of, const json_t *record) {
    for (size_t i = 0; i < of->sources.count; i++)
        if (!is_listed(json_object_get(record, "copied_inputs"),
                       path_name(of->sources.items[i].path)))
            return false;
    return true;
}

static void take_from(day_inputs *offered, product_inputs *into) {
    for (size_t i = 0; i < offered->products.count; i++) {
        product_inputs *from = &offered->products.items[i];
        if (same_product_name(from->kind, into->kind) &&
            (from->sources.count || !into->sources.count)) {
            product_inputs replaced = *into;
            *into = *from;
            *from = replaced;
        }
    }
}

bool complete_from_source(job *j, day_inputs *in, failure *why) {
    failure cause;
    JSON *record = read_run_record(in->name.text, &cause);
    bool asks = false;
    for (size_t i = 0; i < in->products.count; i++)
        asks |= has_only_copies(&in->products.items[i], record);
    if (!asks)
        return true;
    SCOPED(day_inputs) offered = {0};
    fetch_settings once = j->settings.fetch;
    once.retries = 0;
    if (!download_one_day(j, &once, in->id, &offered, &cause)) {
        if (cause.status == IONTURB_ERROR_CANCELLED)
            return FAIL_CANCELLED(why);
        if (cause.status != IONTURB_ERROR_NO_DATA)
            tell(&j->messages, IONTURB_MESSAGE_WARNING,
                 "%s: only what is in " DOWNLOADS_FOLDER " is used: %s", in->name.text,
                 cause.message);
        return true;
    }
    for (size_t i = 0; i < in->products.count; i++)
        if (has_only_copies(&in->products.items[i], record))
            take_from(&offered, &in->products.items[i]);
    return true;
}

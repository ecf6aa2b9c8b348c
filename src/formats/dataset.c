#include "formats/dataset.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "base/inflate.h"
#include "base/text.h"
#include "formats/dataset_format.h"
#include "formats/time_scale.h"

/* Those with a magic number first: much looks like a table. */
static const dataset_format *const FORMATS[] = {&CDF_FORMAT, &NETCDF_FORMAT, &HAPI_FORMAT,
                                                &TEXT_TABLE_FORMAT};

static const dataset_format *format_of(bytes content) {
    bytes start = {content.data, MIN(content.size, LOADED_PART)};
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++)
        if (FORMATS[i]->looks_like(start))
            return FORMATS[i];
    return NULL;
}

bool looks_like_dataset(bytes content) { return format_of(content) != NULL; }

const char *ending_for(bytes content) {
    const dataset_format *format = format_of(content);
    return format ? format->ending : "dat";
}

bool dataset_open(dataset *d, const loaded_file *file, failure *why) {
    bytes content = file->content;
    *d = (dataset){.format = format_of(content), .file = file};
    if (!d->format)
        return FAIL_INPUT(why, "%s",
                          content.size ? "not a CDF, netCDF or CSV file" : "the file is empty");
    if (!d->format->fetches_its_parts && (!check_inflated_size(content.size, content.size, why) ||
                                          !loaded_file_fetch(file, 0, content.size, why)))
        return false;
    return d->format->open(d, content, why);
}

void dataset_free(dataset *d) {
    if (d->state)
        d->format->close(d->state);
    for (size_t i = 0; i < d->attributes.count; i++) {
        release(d->attributes.items[i].name);
        release(d->attributes.items[i].text);
    }
    release(d->attributes.items);
    release(d->variables.items);
    *d = (dataset){0};
}

static int plain_letter(char c) { return c == ' ' ? '_' : tolower((uint8_t)c); }

static bool is_spelt_alike(const char *a, const char *b) {
    size_t i = 0;
    while (a[i] && plain_letter(a[i]) == plain_letter(b[i]))
        i++;
    return !a[i] && !b[i];
}

const dataset_variable *dataset_find(const dataset *d, const char *name) {
    const dataset_variable *similar = NULL;
    for (size_t i = 0; i < d->variables.count; i++) {
        const dataset_variable *v = &d->variables.items[i];
        if (text_same(v->name, name))
            return v;
        if (!similar && is_spelt_alike(v->name, name))
            similar = v;
    }
    return similar;
}

const char *dataset_attribute_text(const dataset *d, const char *name) {
    for (size_t i = 0; i < d->attributes.count; i++)
        if (text_same_ignoring_case(d->attributes.items[i].name, name))
            return d->attributes.items[i].text;
    return "";
}

void variable_values_free(variable_values *v) {
    release_at(&v->numbers);
    release_at(&v->unix_us);
    release_at(&v->labels.items);
    v->labels.count = v->labels.capacity = 0;
}

static size_t value_count(const variable_values *v) {
    return v->variable->count * v->variable->width;
}

VECTORISED static void blank_equal(double *numbers, size_t count, double fill) {
    for (size_t i = 0; i < count; i++)
        numbers[i] = numbers[i] == fill ? NAN : numbers[i];
}

static size_t blank_outside(double *numbers, size_t count, double lowest, double highest) {
    size_t blanked = 0;
    for (size_t i = 0; i < count; i++)
        if (numbers[i] < lowest || numbers[i] > highest) {
            numbers[i] = NAN;
            blanked++;
        }
    return blanked;
}

/* Fill values and the valid range apply before unpacking (CF 1.8, sections 2.5.1 and 8.1). */
static void unpack_numbers(variable_values *v) {
    const dataset_variable *about = v->variable;
    size_t count = value_count(v);
    if (!isnan(about->fill))
        blank_equal(v->numbers, count, about->fill);
    if (!isnan(about->other_fill))
        blank_equal(v->numbers, count, about->other_fill);
    bool has_range = !isnan(about->valid_min) || !isnan(about->valid_max);
    bool is_placeholder = about->valid_min >= about->valid_max;
    if (has_range && !is_placeholder && !v->ignore_valid_range && v->form == READ_NUMBERS)
        v->outside_valid_range =
            blank_outside(v->numbers, count, about->valid_min, about->valid_max);
    if (about->scale != 1 || about->offset != 0)
        for (size_t i = 0; i < count; i++)
            v->numbers[i] = v->numbers[i] * about->scale + about->offset;
}

/* From the middle on, since files often start with fill. NaN if there is none. */
static double typical_time_number(const variable_values *v) {
    size_t count = value_count(v);
    for (size_t i = 0; i < count; i++) {
        double number = v->numbers[(count / 2 + i) % count];
        if (fabs(number) > 0 && fabs(number) < 9e18)
            return number;
    }
    return NAN;
}

static bool choose_time_scale(variable_values *v, time_scale *scale, failure *why) {
    const dataset_variable *about = v->variable;
    if (v->time_units)
        return time_scale_of_units(v->time_units, "", scale) ||
               FAIL_INPUT(why,
                          "'%s' is no unit of time; give one of " TIME_SCALE_WORDS
                          ", or 'seconds since 2015-03-17'",
                          v->time_units);
    if (time_scale_of_units(about->units, about->calendar, scale))
        return true;
    double typical = typical_time_number(v);
    if (isnan(typical))
        return time_scale_of_units("unix", "", scale) || FAIL_INPUT(why, "it has no times");
    if (!guess_time_scale(typical, about->name, about->units, scale))
        return FAIL_INPUT(why,
                          "%s: '%.12g' is not a time by itself; say what it counts, as in --vars "
                          "time=%s:mjd (" TIME_SCALE_WORDS ", or 'seconds since 2015-03-17')",
                          about->name, typical, about->name);
    v->guessed_scale = scale->title;
    return true;
}

static bool numbers_to_times(variable_values *v, failure *why) {
    time_scale scale;
    if (!choose_time_scale(v, &scale, why))
        return false;
    v->unix_us = allocate(value_count(v), sizeof *v->unix_us, why);
    if (!v->unix_us)
        return false;
    for (size_t i = 0; i < value_count(v); i++)
        v->unix_us[i] = time_of_number(&scale, v->numbers[i]);
    release_at(&v->numbers);
    return true;
}

static bool numbers_to_labels(variable_values *v, failure *why) {
    double previous = NAN;
    char text[LABEL_SIZE] = "";
    for (size_t i = 0; i < value_count(v); i++) {
        if (v->numbers[i] != previous)
            text_format(text, sizeof text, "%g", v->numbers[i]);
        previous = v->numbers[i];
        if (!store_text(v, i, text, sizeof text, why))
            return FAIL_IN(why, "%s", v->variable->name);
    }
    return true;
}

typedef struct {
    const dataset *d;
    variable_values *wanted;
} reading_job;

static bool finish_variable(void *context, size_t item, failure *why) {
    const reading_job *job = context;
    variable_values *v = &job->wanted[item];
    if (job->d->format->read_one && !job->d->format->read_one(job->d, v, why))
        return false;
    if (!wants_numbers(v))
        return true;
    unpack_numbers(v);
    if (v->form == READ_TIMES)
        return numbers_to_times(v, why);
    return v->form == READ_NUMBERS || numbers_to_labels(v, why);
}

static bool check_readable(const dataset *d, const dataset_variable *v, failure *why) {
    for (size_t i = 0; i < d->variables.count; i++)
        if (&d->variables.items[i] != v && text_same(d->variables.items[i].name, v->name))
            return FAIL_INPUT(why, "two columns are named %s; remove one", v->name);
    enum { WIDEST_VECTOR = 6 };
    if (v->count > MOST_RECORDS ||
        (v->count && v->width > (size_t)WIDEST_VECTOR * MOST_RECORDS / v->count))
        return FAIL_INPUT(why, "%s claims more than the limit of %s records", v->name,
                          with_commas(MOST_RECORDS).text);
    return true;
}

bool dataset_read(const dataset *d, variable_values *wanted, size_t count, team *workers,
                  failure *why) {
    for (size_t i = 0; i < count; i++)
        if (!check_readable(d, wanted[i].variable, why))
            return false;
    if (d->format->read_all && !d->format->read_all(d, wanted, count, workers, why))
        return false;
    return parallel_for(workers, count, finish_variable, &(reading_job){d, wanted}, why);
}

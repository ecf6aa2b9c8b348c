#include "write/text_tables.h"

#include <string.h>

#include "base/file.h"
#include "base/number.h"
#include "base/text.h"

/* Text is written while it is still in the processor's cache. */
enum { DRAIN_AT = 192 << 10, TITIPY_PRNS = 32 };
enum { WIDEST = EPOCH_COLUMNS + MOST_ROW_COLUMNS };

/* The text of an epoch's columns. Their ranges are bounded, and need at most 122 characters. */
typedef struct {
    char text[127];
    uint8_t length;
} epoch_text;

typedef struct {
    const table *t;
    const layout *columns;
    bool titipy;

    epoch_text *epochs; /* formatted once for all GPS satellites; else NULL */
    path name_start;
    const char *name_end;
    series files[MOST_PRNS];
    size_t file_count;
} text_job;

stamp table_stem(const table *t) {
    stamp s;
    text_format(s.text, sizeof s.text, "Swarm_%s_%c_%s", PRODUCT_NAMES[t->kind], t->satellite,
                format_day(t->day, "_").text);
    return s;
}

/* TITIPy's Ne and Te are whole numbers. Elsewhere we print more digits than it does: at its own
 * precision, a tie that is rounded the other way would be off by a whole last digit. */
static int decimals_of(const text_job *job, column_id id) {
    bool is_plasma =
        id == COLUMN_NE || id == COLUMN_TE || id == COLUMN_NE_RAW || id == COLUMN_TE_RAW;
    return job->titipy && is_plasma ? 0 : COLUMNS[id].decimals;
}

static void spell_block(const text_job *job, size_t first_column, size_t end_column,
                        row_order order, size_t first, size_t count, number_batch block[WIDEST]) {
    for (size_t i = first_column; i < end_column; i++) {
        column_id id = layout_column(job->columns, i);
        table_read(job->t, id, order, first, count, block[i].values);
        block[i].decimals = decimals_of(job, id);
        spell_numbers(&block[i], count);
    }
}

INLINE char *put_row(char *out, const number_batch *first, const number_batch *end, size_t row,
                     char separator) {
    for (const number_batch *column = first; column < end; column++)
        out = put_number(out, column, row, separator);
    return out;
}

static void format_epochs(void *context, size_t first, size_t count) {
    const text_job *job = context;
    number_batch block[WIDEST];
    char lines[NUMBER_BATCH * EPOCH_COLUMNS * NUMBER_ROOM], *starts[NUMBER_BATCH + 1] = {lines};
    for (size_t at = first; at < first + count; at += NUMBER_BATCH) {
        size_t rows = MIN(first + count - at, NUMBER_BATCH);
        spell_block(job, 0, EPOCH_COLUMNS, EPOCHS, at, rows, block);
        for (size_t i = 0; i < rows; i++)
            starts[i + 1] = put_row(starts[i], block, block + EPOCH_COLUMNS, i, '\t');
        for (size_t i = 0; i < rows; i++) {
            epoch_text *e = &job->epochs[at + i];
            memcpy(e->text, starts[i], sizeof e->text);
            e->length = (uint8_t)MIN((size_t)(starts[i + 1] - starts[i]), sizeof e->text);
        }
    }
}

static void add_heading(const text_job *job, column_id id, buffer *out) {
    const column *c = &COLUMNS[id];
    const char *unit = job->titipy ? c->unit->titipy : c->unit->text;
    bool of_receiver = job->t->kind == PRODUCT_TEC && (id == COLUMN_LAT || id == COLUMN_LON);
    buffer_printf(out, "%s%s", c->name, job->titipy && of_receiver ? "_LEO" : "");
    if (unit)
        buffer_printf(out, "%s[%s]", job->titipy ? " " : "", unit);
}

static bool add_rows(const text_job *job, size_t first, size_t count, buffer *text, failure *why) {
    number_batch block[WIDEST];
    size_t width = layout_width(job->columns), skipped = job->epochs ? EPOCH_COLUMNS : 0;
    char *start = buffer_reserve(text, count * width * NUMBER_ROOM), *out = start;
    if (!start)
        return FAIL_MEMORY(why);
    spell_block(job, skipped, width, ROWS_AS_STORED, first, count, block);
    for (size_t i = 0; i < count; i++) {
        if (job->epochs) {
            const epoch_text *e = &job->epochs[epoch_of(job->t, first + i)];
            memcpy(out, e, sizeof *e);
            out += e->length;
        }
        out = put_row(out, block + skipped, block + width, i, '\t');
        out[-1] = '\n';
    }
    buffer_advance(text, (size_t)(out - start));
    return true;
}

static bool write_series(void *context, size_t item, failure *why) {
    const text_job *job = context;
    series s = job->files[item];
    path name = job->t->kind == PRODUCT_LP
                    ? path_format("%s%s", job->name_start.text, job->name_end)
                    : path_format("%s_PRN%02d%s", job->name_start.text, s.prn, job->name_end);
    SCOPED(output) out = {0};
    SCOPED(buffer) text = {0};
    if (!output_open(&out, name.text, why))
        return false;
    for (size_t i = 0, width = layout_width(job->columns); i < width; i++) {
        add_heading(job, layout_column(job->columns, i), &text);
        buffer_add_text(&text, i + 1 < width ? "\t" : "\n");
    }
    for (size_t done = 0; done < s.count; done += NUMBER_BATCH)
        if (!add_rows(job, s.first + done, MIN(s.count - done, NUMBER_BATCH), &text, why) ||
            (text.size > DRAIN_AT && !output_drain(&out, &text, why)))
            return false;
    return output_drain(&out, &text, why) && output_commit(&out, why);
}

/* `all_prns` adds a file with only a header for each of the 32 GPS satellites that was not seen. */
static bool write_files(text_job *job, bool all_prns, team *workers, failure *why) {
    const table *t = job->t;
    bool seen[MOST_PRNS] = {false};
    for (size_t i = 0; i < t->series_count; i++) {
        job->files[job->file_count++] = t->series[i];
        seen[t->series[i].prn] = true;
    }
    for (int prn = 1; all_prns && prn <= TITIPY_PRNS; prn++)
        if (!seen[prn])
            job->files[job->file_count++] = (series){prn, 0, 0};

    OWNED epoch_text *epochs = NULL;
    if (t->epochs < t->rows) {
        epochs = allocate(t->epochs, sizeof *epochs, why);
        job->epochs = epochs;
        if (!epochs || !parallel_stretches(workers, t->epochs, format_epochs, job, why))
            return false;
    }
    return parallel_for(workers, job->file_count, write_series, job, why);
}

static path name_start(const table *t, const char *day_folder, const char *tree) {
    return path_format("%s/%s/%s/%s", day_folder, tree, PRODUCT_NAMES[t->kind], table_stem(t).text);
}

bool write_text_output(const table *t, const char *day_folder, team *workers, failure *why) {
    text_job job = {t, &PLAIN_LAYOUTS[t->kind],
                    .name_start = name_start(t, day_folder, "Output/data"),
                    .name_end = "_output.txt"};
    return write_files(&job, false, workers, why);
}

bool write_titipy_output(const table *t, const char *day_folder, team *workers, failure *why) {
    text_job results = {t, &TITIPY_OUTPUT_LAYOUTS[t->kind], true,
                        .name_start = name_start(t, day_folder, "Output/data"),
                        .name_end = "_output.txt"};
    text_job organized = {t, &TITIPY_ORGANIZED_LAYOUTS[t->kind], true,
                          .name_start = name_start(t, day_folder, "Organized_data"),
                          .name_end = "_data.txt"};
    if (t->kind == PRODUCT_TEC) /* so named, although TEC comes at 1 Hz */
        results.name_start = path_format("%s/Output/data/TEC/Swarm_TEC_2Hz_%c_%s", day_folder,
                                         t->satellite, format_day(t->day, "_").text);
    return write_files(&results, false, workers, why) &&
           write_files(&organized, t->kind == PRODUCT_TEC, workers, why);
}

bool write_csv_table(const table *t, const char *name, failure *why) {
    text_job job = {.t = t, .columns = &PLAIN_LAYOUTS[t->kind]};
    size_t width = layout_width(job.columns);
    SCOPED(output) out = {0};
    SCOPED(buffer) text = {0};
    if (!output_open(&out, name, why))
        return false;

    buffer_add_text(&text, "time");
    for (size_t i = 0; i < width; i++)
        buffer_printf(&text, ",%s", COLUMNS[layout_column(job.columns, i)].name);
    buffer_add_text(&text, "\n");
    stamp time = {""};
    int64_t time_us = TIME_MISSING;
    for (size_t first = 0; first < t->rows; first += NUMBER_BATCH) {
        number_batch block[WIDEST];
        size_t count = MIN(t->rows - first, NUMBER_BATCH);
        char *start = buffer_reserve(&text, count * (width + 1) * NUMBER_ROOM), *end = start;
        if (!start)
            return FAIL_MEMORY(why);
        spell_block(&job, 0, width, ROWS_BY_TIME, first, count, block);
        for (size_t i = 0; i < count; i++) {
            int64_t row_us = time_of_row(t, row_at_time(t, first + i));
            if (row_us != time_us)
                time = format_time(time_us = row_us);
            end = put_row(stpcpy(stpcpy(end, time.text), ","), block, block + width, i, ',');
            end[-1] = '\n';
        }
        buffer_advance(&text, (size_t)(end - start));
        if (text.size > DRAIN_AT && !output_drain(&out, &text, why))
            return false;
    }
    return output_drain(&out, &text, why) && output_commit(&out, why);
}

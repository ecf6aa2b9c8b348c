#include "write/text_tables.h"

#include "missions/labels.h"
#include "write/in_order.h"
#include "write/text_rows.h"
#include "write/titipy_columns.h"

/* Text is written while it is still in the processor's cache. */
enum { DRAIN_AT = 192 << 10, ROWS_A_PIECE = 1024, PIECES_AHEAD = 16 };
enum { TITIPY_PRNS = 32 };

typedef struct {
    row_speller rows;
    bool titipy;
    path name_start;
    const char *name_end;
    LIST(series) files;
} text_job;

static void text_job_free(text_job *job) {
    row_speller_free(&job->rows);
    release(job->files.items);
}

static path name_start(const table *t, const char *day_folder, const char *tree, const char *part) {
    return path_format("%s/%s/%s/%s", day_folder, tree, t->product->name,
                       product_stem(day_of_table(t), part).text);
}

path table_name_start(const table *t, const char *day_folder) {
    return name_start(t, day_folder, "Output/data", t->product->name);
}

static void add_heading(const text_job *job, const column *c, buffer *out) {
    const char *unit = job->titipy ? c->unit->titipy : c->unit->text;
    bool of_receiver = job->rows.t->shape == SHAPE_LINKS && (c == &COLUMN_LAT || c == &COLUMN_LON);
    buffer_printf(out, "%s%s", c->name, job->titipy && of_receiver ? "_LEO" : "");
    if (unit)
        buffer_printf(out, "%s[%s]", job->titipy ? " " : "", unit);
}

/* `text` holds the header. */
static bool write_rows(const row_speller *rows, series s, buffer *text, const char *name,
                       failure *why) {
    SCOPED(output) out = {0};
    OWNED number_batch *room = row_speller_room(rows, why);
    if (!room || !output_open(&out, name, why))
        return false;
    for (size_t done = 0; done < s.count; done += NUMBER_BATCH)
        if (!spell_rows(rows, ROWS_AS_STORED, s.first + done, MIN(s.count - done, NUMBER_BATCH),
                        room, text, why) ||
            (text->size > DRAIN_AT && !output_drain(&out, text, why)))
            return false;
    return output_drain(&out, text, why) && output_commit(&out, why);
}

static bool write_series(void *context, size_t item, failure *why) {
    const text_job *job = context;
    const column_list *columns = job->rows.columns;
    series s = job->files.items[item];
    path name =
        job->rows.t->shape == SHAPE_TRACK
            ? path_format("%s%s", job->name_start.text, job->name_end)
            : path_format("%s_%s%s", job->name_start.text, link_name(s.link).text, job->name_end);
    SCOPED(buffer) text = {0};
    for (size_t i = 0; i < columns->count; i++) {
        add_heading(job, columns->items[i], &text);
        buffer_add_text(&text, i + 1 < columns->count ? "\t" : "\n");
    }
    return write_rows(&job->rows, s, &text, name.text, why);
}

static bool write_files(text_job *job, team *workers, failure *why) {
    const table *t = job->rows.t;
    for (size_t i = 0; i < t->series.count; i++)
        if (!LIST_ADD(&job->files, t->series.items[i], why))
            return false;
    return row_speller_start(&job->rows, workers, why) &&
           parallel_for(workers, job->files.count, write_series, job, why);
}

bool write_text_output(const table *t, const char *day_folder, team *workers, failure *why) {
    SCOPED(column_list) columns = {0};
    /* Text has no column of times, so these come first whatever was chosen. */
    if (!column_list_add_all(&columns,
                             COLUMNS(&COLUMN_YEAR, &COLUMN_MONTH, &COLUMN_DAY, &COLUMN_HOUR,
                                     &COLUMN_MINUTE, &COLUMN_SECOND, &COLUMN_MILLISECOND),
                             why) ||
        !column_list_join(&columns, &t->columns, why))
        return false;
    SCOPED(text_job) job = {{t, &columns, '\t'},
                            .name_start = table_name_start(t, day_folder),
                            .name_end = "_output.txt"};
    return write_files(&job, workers, why);
}

/* TITIPy has a file for each of the 32 GPS satellites, if only with a header. */
static bool add_unseen_links(text_job *job, failure *why) {
    const table *t = job->rows.t;
    for (int prn = 1; t->shape == SHAPE_LINKS && prn <= TITIPY_PRNS; prn++) {
        series unseen = {.link = {SYSTEM_GPS, prn}};
        bool seen = false;
        for (size_t i = 0; i < t->series.count; i++)
            seen |= link_rank(t->series.items[i].link) == link_rank(unseen.link);
        if (!seen && !LIST_ADD(&job->files, unseen, why))
            return false;
    }
    return true;
}

static bool write_titipy_files(const table *t, bool organized, path start, team *workers,
                               failure *why) {
    SCOPED(column_list) columns = {0};
    SCOPED(text_job) job = {{t, &columns, '\t', .whole_plasma = t->shape == SHAPE_TRACK},
                            .titipy = true,
                            .name_start = start,
                            .name_end = organized ? "_data.txt" : "_output.txt"};
    return column_list_add_all(&columns, EPOCH_COLUMNS, why) &&
           column_list_add_all(&columns,
                               organized ? titipy_organized_columns(t->shape)
                                         : titipy_output_columns(t->shape),
                               why) &&
           (!organized || add_unseen_links(&job, why)) && write_files(&job, workers, why);
}

bool write_titipy_output(const table *t, const char *day_folder, team *workers, failure *why) {
    /* So named, although TEC comes at 1 Hz. */
    path part = path_format("%s%s", t->product->name, t->shape == SHAPE_LINKS ? "_2Hz" : "");
    return write_titipy_files(t, false, name_start(t, day_folder, "Output/data", part.text),
                              workers, why) &&
           write_titipy_files(t, true,
                              name_start(t, day_folder, "Organized_data", t->product->name),
                              workers, why);
}

typedef struct {
    row_speller rows;
    output out;
} csv_job;

static void csv_job_free(csv_job *job) {
    row_speller_free(&job->rows);
    output_free(&job->out);
}

static bool spell_piece(void *context, size_t item, buffer *text, failure *why) {
    const csv_job *job = context;
    size_t end = MIN((item + 1) * ROWS_A_PIECE, job->rows.t->rows);
    OWNED number_batch *room = row_speller_room(&job->rows, why);
    bool ok = room;
    for (size_t first = item * ROWS_A_PIECE; ok && first < end; first += NUMBER_BATCH)
        ok = spell_rows(&job->rows, ROWS_BY_TIME, first, MIN(end - first, NUMBER_BATCH), room, text,
                        why);
    return ok;
}

static bool write_piece(void *context, size_t item, buffer *text, failure *why) {
    (void)item;
    return output_drain(&((csv_job *)context)->out, text, why);
}

bool write_csv_table(const table *t, const char *name, team *workers, failure *why) {
    SCOPED(csv_job) job = {{t, &t->columns, ','}};
    SCOPED(buffer) header = {0};
    buffer_add_text(&header, "time");
    for (size_t i = 0; i < t->columns.count; i++)
        buffer_printf(&header, ",%s", t->columns.items[i]->name);
    buffer_add_text(&header, "\n");
    size_t pieces = (t->rows + ROWS_A_PIECE - 1) / ROWS_A_PIECE;
    return row_speller_start(&job.rows, workers, why) && output_open(&job.out, name, why) &&
           output_drain(&job.out, &header, why) &&
           make_in_order(workers, pieces, PIECES_AHEAD, spell_piece, write_piece, &job, why) &&
           output_commit(&job.out, why);
}

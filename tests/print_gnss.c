/* For test_rinex_formats.py: prints what the readers make of RINEX and SP3 files. Each file's lines
 * follow "file", and "error: ..." stands for one that is refused. */
#include "base/file.h"
#include "formats/rinex.h"
#include "formats/sp3.h"

/* Every GPS type of the header: "epoch prn type value lost_lock". */
static bool print_rinex(bytes content, failure *why) {
    SCOPED(rinex_file) survey = {0};
    SCOPED(rinex_file) file = {0};
    rinex_choice choices[RINEX_MOST_WANTED] = {0};
    if (!rinex_read(content, NULL, 0, &survey, why))
        return false;
    size_t count = MIN(survey.header.type_count, RINEX_MOST_WANTED);
    for (size_t c = 0; c < count; c++)
        choices[c].types[0] = survey.header.types[c].name;
    if (!rinex_read(content, choices, count, &file, why))
        return false;
    for (size_t r = 0; r < file.records.count; r++)
        for (size_t c = 0; c < count; c++) {
            rinex_record record = file.records.items[r];
            printf("%lld %d %s %.7f %u\n", (long long)record.gps_us, record.prn,
                   choices[c].types[0], file.values.items[r * count + c],
                   record.lost_lock >> c & 1);
        }
    return true;
}

/* "epoch satellite x y z" */
static bool print_sp3(bytes content, failure *why) {
    SCOPED(sp3_file) file = {0};
    if (!sp3_read(content, &file, why))
        return false;
    for (size_t i = 0; i < file.positions.count; i++) {
        sp3_position p = file.positions.items[i];
        printf("%lld %c%02d %.7f %.7f %.7f\n", (long long)p.gps_us, p.system, p.number,
               p.position_km[0], p.position_km[1], p.position_km[2]);
    }
    return true;
}

int main(int argc, char **argv) {
    for (int i = 1; i < argc; i++) {
        failure why;
        SCOPED(loaded_file) file = {0};
        printf("file\n");
        if (!load_file(argv[i], &file, &why) ||
            !(is_sp3(file.content) ? print_sp3(file.content, &why)
                                   : print_rinex(file.content, &why)))
            printf("error: %s\n", why.message);
    }
    return 0;
}

#include "gnss/observations.h"

#include <math.h>

#include "gnss/signals.h"

enum { L1, L2, PRECISE_CODE_1, CIVIL_CODE_1, PRECISE_CODE_2, CIVIL_CODE_2, CHOICE_COUNT };

static const rinex_choice CHOICES[CHOICE_COUNT] = {
    [L1] = {{"L1", "L1C", "L1W", "L1P"}},
    [L2] = {{"L2", "L2W", "L2P", "L2L", "L2S", "L2X"}},
    [PRECISE_CODE_1] = {{"P1", "C1W", "C1P", "C1Y"}},
    [CIVIL_CODE_1] = {{"C1", "C1C", "CA"}},
    [PRECISE_CODE_2] = {{"P2", "C2W", "C2P", "C2Y", "C2D"}},
    [CIVIL_CODE_2] = {{"C2", "C2L", "C2S", "C2X"}}};

bool check_gps_phases(const rinex_header *header, failure *why) {
    static const int PHASES[] = {L1, L2};
    for (size_t i = 0; i < COUNT_OF(PHASES); i++) {
        const rinex_choice *phase = &CHOICES[PHASES[i]];
        if (rinex_chosen_type(header, phase) >= 0)
            continue;
        SCOPED(buffer) names = {0};
        for (const char *const *name = phase->types; *name; name++)
            buffer_printf(&names, "%s%s", names.size ? ", " : "", *name);
        return FAIL_INPUT(why,
                          "TEC needs GPS phases on two frequencies, and the header has none of %s",
                          buffer_text(&names));
    }
    return true;
}

typedef struct {
    int code_1, code_2;
} link_codes;

/* Two codes of one frequency differ by a bias that would pass for a slip, so a link keeps to one:
 * the precise code, unless the file lists it and mostly leaves it blank. */
static void choose_codes(const rinex_file *file, link_codes codes[RINEX_HIGHEST_PRN + 1]) {
    size_t present[RINEX_HIGHEST_PRN + 1][CHOICE_COUNT] = {{0}};
    for (size_t r = 0; r < file->records.count; r++)
        for (size_t c = 0; c < CHOICE_COUNT; c++)
            if (!isnan(file->values.items[r * CHOICE_COUNT + c]))
                present[file->records.items[r].prn][c]++;
    for (size_t prn = 0; prn <= RINEX_HIGHEST_PRN; prn++) {
        const size_t *n = present[prn];
        codes[prn] =
            (link_codes){2 * n[PRECISE_CODE_1] > n[CIVIL_CODE_1] ? PRECISE_CODE_1 : CIVIL_CODE_1,
                         2 * n[PRECISE_CODE_2] > n[CIVIL_CODE_2] ? PRECISE_CODE_2 : CIVIL_CODE_2};
    }
}

bool read_link_samples(bytes content, rinex_file *file, link_samples *samples, failure *why) {
    if (!rinex_read(content, CHOICES, CHOICE_COUNT, file, why) ||
        !check_gps_phases(&file->header, why) ||
        !make_room_for_samples(samples, file->records.count, why))
        return false;
    link_codes codes[RINEX_HIGHEST_PRN + 1];
    choose_codes(file, codes);
    const rinex_header *header = &file->header;
    const rinex_type *l1 = &header->types[rinex_chosen_type(header, &CHOICES[L1])];
    const rinex_type *l2 = &header->types[rinex_chosen_type(header, &CHOICES[L2])];
    bool lost_lock[RINEX_HIGHEST_PRN + 1] = {false}; /* since the link's last sample */
    for (size_t r = 0; r < file->records.count; r++) {
        rinex_record record = file->records.items[r];
        const double *value = &file->values.items[r * CHOICE_COUNT];
        if (record.lost_lock & (1U << L1 | 1U << L2))
            lost_lock[record.prn] = true;
        if (isnan(value[L1]) || isnan(value[L2]) || record.prn == 0)
            continue;
        double code1_m = value[codes[record.prn].code_1], code2_m = value[codes[record.prn].code_2];
        link_sample sample = {.gps_us = record.gps_us,
                              .prn = record.prn,
                              .start = lost_lock[record.prn] ? ARC_AFTER_FLAG : ARC_GOES_ON,
                              .tracking = {l1->name[2], l2->name[2]},
                              .l1_range_m = l1_range_m(value[L1]),
                              .phase_tec_tecu = phase_tec_tecu(value[L1], value[L2]),
                              .code_tec_tecu = code_tec_tecu(code1_m, code2_m),
                              .wide_lane_cycles =
                                  wide_lane_cycles(value[L1], value[L2], code1_m, code2_m)};
        lost_lock[record.prn] = false;
        if (!LIST_ADD(samples, sample, why))
            return false;
    }
    return true;
}

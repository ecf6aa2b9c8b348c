#include "gnss/sky.h"

#include <string.h>

#include "base/calendar.h"
#include "base/text.h"
#include "index/quantile.h"

/* Navigation satellites fly above 25,000 km from the Earth's centre. */
#define HIGHEST_LOW_ORBIT_KM 15000.0

static vec3 vector_of(const double xyz[3]) { return (vec3){xyz[0], xyz[1], xyz[2]}; }

/* By its height, since files before version c have no letter for a low satellite. */
static bool is_low(const sp3_position *p) {
    return norm(vector_of(p->position_km)) < HIGHEST_LOW_ORBIT_KM;
}

static bool is_gps(const sp3_position *p) { return p->system == 'G' && !is_low(p); }

static bool has_any(const sp3_file *file, bool (*is_wanted)(const sp3_position *p)) {
    for (size_t i = 0; i < file->positions.count; i++)
        if (is_wanted(&file->positions.items[i]))
            return true;
    return false;
}

bool has_gps_orbits(const sp3_file *file) { return has_any(file, is_gps); }
bool has_low_orbit(const sp3_file *file) { return has_any(file, is_low); }

bool stands_on_ground(const rinex_header *header) {
    vec3 p_km = scaled(vector_of(header->position_m), 1e-3);
    return !header->spaceborne && norm(p_km) > EARTH_RADIUS_KM / 2 &&
           fabs(geodetic_height_km(p_km, geodetic_up(p_km))) < 10;
}

/* Whether this position goes on from that orbit. Two satellites' files may use one name. */
static bool continues(const orbit *path, const orbit_point *next) {
    const double farthest_km = 1;
    for (size_t i = 0; i < path->count; i++)
        if (path->items[i].gps_us == next->gps_us)
            return norm(along(path->items[i].position_km, -1, next->position_km)) < farthest_km;
    return true;
}

/* Its place in the list, to which it is added if it is new. */
static bool find_platform(sky *s, const sp3_position *p, const orbit_point *first,
                          size_t file_number, size_t *place, failure *why) {
    platform added = {.file = file_number};
    text_format(added.name, sizeof added.name, "%c%02d", p->system, p->number);
    for (*place = 0; *place < s->platforms.count; ++*place)
        if (text_same(s->platforms.items[*place].name, added.name) &&
            continues(&s->platforms.items[*place].path, first))
            return true;
    return LIST_ADD(&s->platforms, added, why);
}

bool sky_add(sky *s, const sp3_file *file, size_t file_number, failure *why) {
    enum { LETTERS = 26, NUMBERS = 100 };
    struct {
        bool known;
        size_t place;
    } named[LETTERS][NUMBERS] = {{{0}}};
    for (size_t i = 0; i < file->positions.count; i++) {
        const sp3_position *p = &file->positions.items[i];
        orbit_point point = {p->gps_us, file->step_us, vector_of(p->position_km)};
        if (is_gps(p) && !LIST_ADD(&s->gps[p->number], point, why))
            return false;
        if (!is_low(p))
            continue;
        size_t *place = &named[p->system - 'A'][p->number].place;
        bool *known = &named[p->system - 'A'][p->number].known;
        *known = *known || find_platform(s, p, &point, file_number, place, why);
        if (!*known || !LIST_ADD(&s->platforms.items[*place].path, point, why))
            return false;
    }
    return true;
}

bool sky_add_ground(sky *s, const rinex_header *header, failure *why) {
    platform spot = {.ground_km = scaled(vector_of(header->position_m), 1e-3)};
    return LIST_ADD(&s->platforms, spot, why);
}

void sky_prepare(sky *s) {
    for (size_t prn = 0; prn < COUNT_OF(s->gps); prn++)
        orbit_prepare(&s->gps[prn]);
    for (size_t i = 0; i < s->platforms.count; i++)
        orbit_prepare(&s->platforms.items[i].path);
}

void sky_free(sky *s) {
    for (size_t prn = 0; prn < COUNT_OF(s->gps); prn++)
        release(s->gps[prn].items);
    for (size_t i = 0; i < s->platforms.count; i++)
        release(s->platforms.items[i].path.items);
    release(s->platforms.items);
    memset(s, 0, sizeof *s);
}

static vec3 platform_position_km(const platform *p, orbit_cursor *cursor, int64_t gps_us) {
    cursor->of = &p->path;
    return *p->name ? orbit_position_km(cursor, gps_us) : p->ground_km;
}

void locate_samples(const sky *s, const platform *p, const epoch_list *epochs_gps_us,
                    link_samples *samples, vec3 *receiver_km) {
    orbit_cursor cursor = {0};
    for (size_t e = 0; e < epochs_gps_us->count; e++)
        receiver_km[e] = platform_position_km(p, &cursor, epochs_gps_us->items[e]);
    for (size_t i = 0; i < samples->count; i++) {
        link_sample *sample = &samples->items[i];
        if (cursor.of != &s->gps[sample->prn])
            cursor = (orbit_cursor){.of = &s->gps[sample->prn]};
        sample->gps_km = orbit_position_km(&cursor, sample->gps_us);
        vec3 here_km = receiver_km[sample->epoch], up = geodetic_up(here_km);
        vec3 sight = along(sample->gps_km, -1, here_km);
        sample->elevation_deg = atan2_deg(dot(sight, up), norm(cross(sight, up)));
    }
}

static double range_m(const sky *s, const platform *p, const link_sample *sample) {
    orbit_cursor of_receiver = {0}, of_gps = {.of = &s->gps[sample->prn]};
    return 1e3 * norm(along(orbit_position_km(&of_gps, sample->gps_us), -1,
                            platform_position_km(p, &of_receiver, sample->gps_us)));
}

/* How much faster the phase grows than the range, over the interval that ends at sample k. */
static double excess_m_per_s(const sky *s, const platform *p, const link_sample *samples,
                             size_t k) {
    const link_sample *a = &samples[k - 1], *b = &samples[k];
    if (b->start != ARC_GOES_ON)
        return NAN;
    return ((b->l1_range_m - a->l1_range_m) - (range_m(s, p, b) - range_m(s, p, a))) /
           seconds_of(b->gps_us - a->gps_us);
}

/* The receiver clock's drift adds the same to every link, so the misfit is the excess's median
 * distance from its median. */
static double misfit_of(const sky *s, const platform *p, const link_sample *samples, size_t count,
                        bool *present) {
    enum { MOST_TRIED = 256, FEWEST_THAT_TELL = 5 };
    double excess[MOST_TRIED];
    size_t found = 0;
    *present = false;
    for (size_t k = 0; k < count; k += count / MOST_TRIED + 1) {
        orbit_cursor cursor = {0};
        *present = *present || !isnan(platform_position_km(p, &cursor, samples[k].gps_us).x);
        excess[found] = k ? excess_m_per_s(s, p, samples, k) : NAN;
        found += isfinite(excess[found]) ? 1 : 0;
    }
    if (found < FEWEST_THAT_TELL)
        return NAN;
    double drift = find_median(excess, found);
    for (size_t i = 0; i < found; i++)
        excess[i] = fabs(excess[i] - drift);
    return find_median(excess, found);
}

const platform *choose_platform(const sky *s, const link_sample *samples, size_t count,
                                double *misfit_m_per_s) {
    const platform *best = NULL;
    *misfit_m_per_s = NAN;
    for (size_t i = 0; i < s->platforms.count; i++) {
        bool present = false;
        double misfit = misfit_of(s, &s->platforms.items[i], samples, count, &present);
        if (present &&
            (!best || misfit < *misfit_m_per_s || (isnan(*misfit_m_per_s) && !isnan(misfit)))) {
            best = &s->platforms.items[i];
            *misfit_m_per_s = misfit;
        }
    }
    return best;
}

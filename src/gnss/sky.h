/* The orbits of a day's SP3 files, and which of them is the receiver's. */
#pragma once

#include "formats/rinex.h"
#include "formats/sp3.h"
#include "gnss/orbit.h"
#include "gnss/samples.h"

/* A place where the receiver may be: a low satellite's orbit, or a spot on the ground. */
typedef struct {
    char name[4]; /* as in its file, "L47"; empty on the ground */
    size_t file;  /* the number given to sky_add for its first file */
    orbit path;
    vec3 ground_km;
} platform;

typedef struct {
    orbit gps[RINEX_HIGHEST_PRN + 1];
    LIST(platform) platforms;
} sky;

/* Whether a file has a GPS satellite, and whether it has a low one. */
bool has_gps_orbits(const sp3_file *file);
bool has_low_orbit(const sp3_file *file);
/* By its header's position and type of marker. */
bool stands_on_ground(const rinex_header *header);

CHECKED bool sky_add(sky *s, const sp3_file *file, size_t file_number, failure *why);
CHECKED bool sky_add_ground(sky *s, const rinex_header *header, failure *why);
/* Call once all is added. */
void sky_prepare(sky *s);
void sky_free(sky *s);

/* Gives the receiver's position at each epoch, and each sample its GPS satellite's position and
 * elevation. What the orbits do not reach is NaN. The signal's 0.07 s of travel is left out: it
 * would turn the line of sight by 0.001 degrees. */
void locate_samples(const sky *s, const platform *p, const epoch_list *epochs_gps_us,
                    link_samples *samples, vec3 *receiver_km);

/* A right orbit misses the phases by under 1 m/s; that of GRACE's twin, 200 km off, by 100. */
#define LARGEST_MISFIT_M_PER_S 10.0

/* SP3 and RINEX files name a satellite in unrelated ways. So this takes the platform whose ranges
 * to the GPS satellites change most like the phases do. NULL if none has a position at the
 * samples' times. The misfit is NaN if there are too few samples to tell. */
const platform *choose_platform(const sky *s, const link_sample *samples, size_t count,
                                double *misfit_m_per_s);

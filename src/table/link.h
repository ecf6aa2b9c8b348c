/* A link to one navigation satellite. */
#pragma once

#include "base/calendar.h"

/* These numbers are written to tables, in COLUMN_SYSTEM. */
typedef enum {
    SYSTEM_GPS = 0,
    SYSTEM_GLONASS = 1,
    SYSTEM_GALILEO = 2,
    SYSTEM_BEIDOU = 3
} link_system;
enum { LINK_SYSTEMS = 4, MOST_PRNS = 256, MOST_LINKS = LINK_SYSTEMS * MOST_PRNS };

typedef struct {
    link_system system;
    int number;
} link_id;

/* From 0 to MOST_LINKS - 1, by system and then number. */
static inline int link_rank(link_id link) { return (int)link.system * MOST_PRNS + link.number; }
static inline link_id link_of_rank(int rank) {
    return (link_id){(link_system)(rank / MOST_PRNS), rank % MOST_PRNS};
}

/* By RINEX's letter: G, R, E or C. */
CHECKED bool system_of_letter(char letter, link_system *system);
/* In file names: "PRN03" for GPS, else "PRNR03". */
stamp link_name(link_id link);
/* In titles: "PRN 03", "PRN R03". */
stamp link_title(link_id link);

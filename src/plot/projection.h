/* From the Earth to the page. */
#pragma once

#include "plot/canvas.h"

/* On a sphere of radius 1, with x to the right and y up, as in PROJ. */
point project_robinson(double lat_deg, double lon_deg);
/* True to scale at the pole. Greenwich is down in the north and up in the south. */
point project_stereographic(double lat_deg, double lon_deg, bool south);

enum { POLAR_EDGE_DEG = 40 };
#define ROBINSON_ASPECT 1.97166

typedef enum { MAP_WORLD, MAP_NORTH, MAP_SOUTH } map_kind;

typedef struct {
    map_kind kind;
    point centre;
    double half_width;
    double magnification;
} map;

map map_at(map_kind kind, point centre, double half_width);
point map_point(const map *m, double lat_deg, double lon_deg);
/* False for a missing place too. */
bool map_shows(const map *m, double lat_deg);

/* A magnetic polar plot: noon up and dawn to the right, in both hemispheres. */
point dial_point(point centre, double radius, double qd_lat_deg, double mlt_h);

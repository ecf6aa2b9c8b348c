/* For test_figures.py: prints a grid of places with their three projections. */
#include "plot/projection.h"

int main(void) {
    for (int lat = -89; lat <= 89; lat++)
        for (int lon = -180; lon <= 180; lon += 45) {
            point world = project_robinson(lat, lon);
            point north = project_stereographic(lat, lon, false),
                  south = project_stereographic(lat, lon, true);
            printf("%d %d %.12f %.12f %.12f %.12f %.12f %.12f\n", lat, lon, world.x, world.y,
                   north.x, north.y, south.x, south.y);
        }
    return 0;
}

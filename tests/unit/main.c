#include <stdlib.h>

#include "unit.h"
#include "unit_groups.h"

void check_near(double got, double wanted, double tolerance, const char *file, int line) {
    if (!(fabs(got - wanted) <= tolerance) && !(isnan(got) && isnan(wanted)))
        fail_msg("%s:%d: got %.17g, wanted %.17g within %g", file, line, got, wanted, tolerance);
}

double random_between(double low, double high) {
    static unsigned short state[3] = {2015, 3, 17};
    return low + (high - low) * erand48(state);
}

int main(void) {
    int failures = 0;
    for (size_t i = 0; i < sizeof UNIT_GROUPS / sizeof *UNIT_GROUPS; i++)
        failures += UNIT_GROUPS[i]();
    return failures != 0;
}

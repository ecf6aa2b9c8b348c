#include "input/day_reader.h"

const day_reader *const DAY_READERS[] = {
    NULL,
};

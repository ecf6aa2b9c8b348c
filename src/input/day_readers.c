#include "input/day_reader.h"

#include "input/receiver.h"

const day_reader *const DAY_READERS[] = {
    &RECEIVER_READER,
    NULL,
};

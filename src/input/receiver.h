/* A GPS receiver's own files: RINEX observations, with SP3 orbits as their companions. */
#pragma once

#include "input/day_reader.h"

extern const day_reader RECEIVER_READER;

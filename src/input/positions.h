/* Files give a satellite's place in one of three ways. Tables have it geocentric. */
#pragma once

#include "missions/raw_records.h"

/* Works out the latitude, longitude and radius from a geodetic height or a receiver's position, and
 * a receiver's position from those three. It leaves what is there, or cannot be had. */
CHECKED bool complete_positions(records *r, failure *why);

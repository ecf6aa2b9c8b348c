/* Dates on which a satellite's GPS receiver was changed in a way that changes ROTI. */
#pragma once

#include "missions/mission.h"

/* If the satellite's data from `first_day` to `last_day` lie on both sides of such a change, adds a
 * sentence about it and returns true. */
bool describe_receiver_changes(const satellite *s, int first_day, int last_day, buffer *text);

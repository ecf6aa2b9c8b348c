/* TEC from the files of any GPS receiver, in orbit or on the ground. */
#pragma once

#include "missions/mission.h"

extern const product RECEIVER_TEC;

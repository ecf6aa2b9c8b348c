/* Units, as each kind of output spells them. */
#pragma once

#include "table/column.h"

extern const unit_names UNIT_NONE, UNIT_HOURS, UNIT_DEGREES, UNIT_DEGREES_NORTH, UNIT_DEGREES_EAST,
    UNIT_RADIANS;
extern const unit_names UNIT_METRES, UNIT_KM;
extern const unit_names UNIT_DENSITY, UNIT_DENSITY_RATE, UNIT_DENSITY_SLOPE;
extern const unit_names UNIT_KELVIN, UNIT_KELVIN_RATE, UNIT_KELVIN_SLOPE;
extern const unit_names UNIT_TECU, UNIT_TECU_RATE, UNIT_TECU_SLOPE;

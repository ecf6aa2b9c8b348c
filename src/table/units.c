#include "table/units.h"

const unit_names UNIT_NONE = {NULL, "1", NULL, NULL};
const unit_names UNIT_HOURS = {"h", "hour", NULL, "h"};
const unit_names UNIT_DEGREES = {"deg", "degree", NULL, "\u00B0"};
const unit_names UNIT_DEGREES_NORTH = {"deg", "degrees_north", NULL, "\u00B0"};
const unit_names UNIT_DEGREES_EAST = {"deg", "degrees_east", NULL, "\u00B0"};
const unit_names UNIT_RADIANS = {"rad", "radian", NULL, "rad"};
const unit_names UNIT_METRES = {"m", "m", "m", "m"};
const unit_names UNIT_KM = {"km", "km", "km", "km"};

const unit_names UNIT_DENSITY = {"cm^-3", "cm-3", "cm^-3", "cm^{-3}"};
const unit_names UNIT_DENSITY_RATE = {"cm^-3/s", "cm-3 s-1", "cm^-3/s", "cm^{-3} s^{-1}"};
const unit_names UNIT_DENSITY_SLOPE = {"cm^-3/km", "cm-3 km-1", "cm^-3/km", "cm^{-3} km^{-1}"};

const unit_names UNIT_KELVIN = {"K", "K", "K", "K"};
const unit_names UNIT_KELVIN_RATE = {"K/s", "K s-1", "K/s", "K s^{-1}"};
const unit_names UNIT_KELVIN_SLOPE = {"K/km", "K km-1", "K/km", "K km^{-1}"};

const unit_names UNIT_TECU = {"TECU", "1e16 m-2", "TECU", "TECU"};
const unit_names UNIT_TECU_RATE = {"TECU/s", "1e16 m-2 s-1", "TECU/s", "TECU s^{-1}"};
const unit_names UNIT_TECU_SLOPE = {"TECU/km", "1e16 m-2 km-1", "TECU/km", "TECU km^{-1}"};

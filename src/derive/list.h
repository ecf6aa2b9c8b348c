#pragma once

#include "derive/derivation.h"

/* Ends with NULL. The columns of a group are written in this order. */
extern const derivation *const DERIVATIONS[];

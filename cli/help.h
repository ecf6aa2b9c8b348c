#pragma once

#include "commands.h"

/* Of that command, or for NULL of all. */
void print_help(const command *of);

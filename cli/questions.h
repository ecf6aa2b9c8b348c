/* TITIPy's four questions: year, month, day and satellite. */
#pragma once

#include <stdbool.h>

enum { ANSWER_SIZE = 48 };

/* Gives "2015-03-17A". A wrong answer is asked again. False if the input ends first. */
bool ask_for_day(char answer[ANSWER_SIZE]);

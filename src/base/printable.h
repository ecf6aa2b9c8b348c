/* Keeps text from files and servers from steering a terminal. */
#pragma once

/* Replaces control characters and bytes that are not UTF-8 by '?'. */
void text_make_printable(char *text);

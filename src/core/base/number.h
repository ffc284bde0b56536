/* Floating-point text, with a decimal point whatever locale the host program has chosen. */
#ifndef SM5_BASE_NUMBER_H
#define SM5_BASE_NUMBER_H

#include "base/text.h"

/* strtof() and strtod(). */
float sm5_parse_float(const char *text, const char **end);
double sm5_parse_double(const char *text, const char **end);

/* printf's "%f". */
void sm5_text_fixed(sm5_text *text, double value);

/* The shortest text that reads back as the same number. A finite one has a point or an exponent. */
void sm5_text_float(sm5_text *text, float value);
void sm5_text_double(sm5_text *text, double value);

#endif

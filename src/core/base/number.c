#include "base/number.h"

#include <fenv.h>
#include <float.h>
#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* What the host program had chosen for this thread. */
typedef struct host_settings {
    locale_t locale;
    int rounding;
} host_settings;

/* Switches to the C locale and to rounding to nearest, and returns what restore_settings() puts back. */
static host_settings use_plain_settings(void)
{
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    const host_settings previous = {plain ? uselocale(plain) : (locale_t)0, fegetround()};
    (void)fesetround(FE_TONEAREST);
    return previous;
}

static void restore_settings(host_settings previous)
{
    (void)fesetround(previous.rounding);
    if (previous.locale) {
        freelocale(uselocale(previous.locale));
    }
}

float sm5_parse_float(const char *text, const char **end)
{
    const host_settings previous = use_plain_settings();
    char *stop = NULL;
    const float value = strtof(text, &stop);
    restore_settings(previous);
    *end = stop;
    return value;
}

double sm5_parse_double(const char *text, const char **end)
{
    const host_settings previous = use_plain_settings();
    char *stop = NULL;
    const double value = strtod(text, &stop);
    restore_settings(previous);
    *end = stop;
    return value;
}

void sm5_text_fixed(sm5_text *text, double value)
{
    const host_settings previous = use_plain_settings();
    sm5_text_printf(text, "%f", value);
    restore_settings(previous);
}

/* Prints as "%e" does, and returns the number of decimals. A normal number that needs few digits ends in zeros when it
 * gets all that its type always keeps, so the search can start there. */
static int print_fewest_digits(char *digits, size_t size, double value, bool single)
{
    const bool normal = fabs(value) >= (single ? FLT_MIN : DBL_MIN);
    int decimals = !normal ? 0 : single ? FLT_DIG - 1 : DBL_DIG - 1;
    for (;; decimals++) {
        (void)snprintf(digits, size, "%.*e", decimals, value);
        if (decimals == DBL_DECIMAL_DIG - 1 || (single ? strtof(digits, NULL) : strtod(digits, NULL)) == value) {
            break;
        }
    }
    const char *exponent = strchr(digits, 'e');
    char *end = digits + (exponent - digits);
    for (; decimals > 0 && end[-1] == '0'; decimals--) {
        end--;
    }
    memmove(end[-1] == '.' ? end - 1 : end, exponent, strlen(exponent) + 1);
    return decimals;
}

static void add_shortest(sm5_text *text, double value, bool single)
{
    if (!isfinite(value)) {
        sm5_text_add(text, isnan(value) ? "nan" : value < 0 ? "-inf" : "inf");
        return;
    }
    const host_settings previous = use_plain_settings();
    char digits[40];
    const int decimals = print_fewest_digits(digits, sizeof digits, value, single);
    const int exponent = (int)strtol(strchr(digits, 'e') + 1, NULL, 10);
    if (exponent < -5 || exponent > 9) {
        sm5_text_add(text, digits);
    } else {
        sm5_text_printf(text, "%.*f", decimals > exponent ? decimals - exponent : 1, value);
    }
    restore_settings(previous);
}

void sm5_text_float(sm5_text *text, float value)
{
    add_shortest(text, value, true);
}

void sm5_text_double(sm5_text *text, double value)
{
    add_shortest(text, value, false);
}

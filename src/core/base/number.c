#include "base/number.h"

#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Switches this host thread to the C locale, and returns what leave_c_locale() puts back. */
static locale_t enter_c_locale(void)
{
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return plain ? uselocale(plain) : (locale_t)0;
}

static void leave_c_locale(locale_t previous)
{
    if (previous) {
        freelocale(uselocale(previous));
    }
}

float sm5_parse_float(const char *text, const char **end)
{
    locale_t previous = enter_c_locale();
    char *stop = NULL;
    const float value = strtof(text, &stop);
    leave_c_locale(previous);
    *end = stop;
    return value;
}

double sm5_parse_double(const char *text, const char **end)
{
    locale_t previous = enter_c_locale();
    char *stop = NULL;
    const double value = strtod(text, &stop);
    leave_c_locale(previous);
    *end = stop;
    return value;
}

void sm5_text_fixed(sm5_text *text, double value)
{
    locale_t previous = enter_c_locale();
    sm5_text_printf(text, "%f", value);
    leave_c_locale(previous);
}

static void add_shortest(sm5_text *text, double value, bool single)
{
    if (!isfinite(value)) {
        sm5_text_add(text, isnan(value) ? "nan" : value < 0 ? "-inf" : "inf");
        return;
    }
    locale_t previous = enter_c_locale();
    char digits[40];
    int decimals = 0;
    for (;; decimals++) {
        (void)snprintf(digits, sizeof digits, "%.*e", decimals, value);
        if (decimals == 16 || (single ? strtof(digits, NULL) : strtod(digits, NULL)) == value) {
            break;
        }
    }
    const int exponent = (int)strtol(strchr(digits, 'e') + 1, NULL, 10);
    if (exponent < -5 || exponent > 9) {
        sm5_text_add(text, digits);
    } else {
        sm5_text_printf(text, "%.*f", decimals > exponent ? decimals - exponent : 1, value);
    }
    leave_c_locale(previous);
}

void sm5_text_float(sm5_text *text, float value)
{
    add_shortest(text, value, true);
}

void sm5_text_double(sm5_text *text, double value)
{
    add_shortest(text, value, false);
}

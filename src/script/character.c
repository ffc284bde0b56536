#include "script/character.h"

#include <stdbool.h>

size_t script_printable_length(const char *text, uint32_t *code)
{
    static const uint32_t least[] = {[2] = 0xa0, [3] = 0x800, [4] = 0x10000}; /* below are C1 and overlong forms */
    const unsigned char *at = (const unsigned char *)text;
    *code = *at;
    if (*at < 0x80) {
        return *at >= ' ' && *at != 0x7f;
    }
    if (*at < 0xc0 || *at >= 0xf8) {
        return 0;
    }
    const size_t length = *at < 0xe0 ? 2 : *at < 0xf0 ? 3 : 4;
    *code &= 0x7fU >> length;
    for (size_t i = 1; i < length; i++) {
        if ((at[i] & 0xc0) != 0x80) {
            return 0;
        }
        *code = *code << 6 | (at[i] & 0x3fU);
    }
    const bool surrogate = *code >= 0xd800 && *code < 0xe000;
    return *code >= least[length] && *code <= 0x10ffff && !surrogate ? length : 0;
}

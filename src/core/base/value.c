#include <sm5dbg/value.h>

#include "base/array.h"
#include "base/bits.h"
#include "base/number.h"

#include <inttypes.h>

static const char *const type_names[] = {
    [SM5_TYPE_AUTO] = "auto", [SM5_TYPE_U32] = "u32", [SM5_TYPE_I32] = "i32",
    [SM5_TYPE_F32] = "f32",   [SM5_TYPE_HEX] = "hex",
};

const char *sm5_type_name(sm5_type type)
{
    return (size_t)type < SM5_COUNT(type_names) ? type_names[type] : NULL;
}

sm5_status sm5_type_parse(const char *name, sm5_type *out, sm5_error *err)
{
    char known[64];
    sm5_text list = SM5_TEXT_OVER(known);
    for (size_t type = 0; type < SM5_COUNT(type_names); type++) {
        if (strcmp(name, type_names[type]) == 0) {
            *out = (sm5_type)type;
            return SM5_OK;
        }
        sm5_text_join(&list, ", ", type_names[type]);
    }
    return sm5_fail(err, SM5_ERR_ARGUMENT, "unknown type '%s'; expected one of %s", name, known);
}

sm5_type sm5_word_type(sm5_word word)
{
    if (word.type != SM5_TYPE_AUTO) {
        return word.type;
    }
    /* Small integers are denormals or NaNs as floats, and floats in use lie within 2^-40 to 2^40. */
    const uint32_t exponent = sm5_field(word.bits, 23, 8);
    if (exponent >= 127 - 40 && exponent <= 127 + 40) {
        return SM5_TYPE_F32;
    }
    const int32_t number = (int32_t)word.bits;
    return number > -(1 << 22) && number < (1 << 27) ? SM5_TYPE_I32 : SM5_TYPE_HEX;
}

const char *sm5_word_format(sm5_word word, sm5_type type, char text[SM5_WORD_TEXT_SIZE])
{
    sm5_text out = sm5_text_over(text, SM5_WORD_TEXT_SIZE);
    if (word.undefined) {
        sm5_text_add(&out, "undefined");
        return text;
    }
    switch (type == SM5_TYPE_AUTO ? sm5_word_type(word) : type) {
    case SM5_TYPE_U32:
        sm5_text_printf(&out, "%" PRIu32, word.bits);
        break;
    case SM5_TYPE_I32:
        sm5_text_printf(&out, "%" PRId32, (int32_t)word.bits);
        break;
    case SM5_TYPE_F32:
        sm5_text_float(&out, sm5_float(word.bits));
        break;
    default:
        sm5_text_printf(&out, "0x%08" PRIx32, word.bits);
    }
    return text;
}

const char *sm5_value_format(const sm5_value *value, sm5_type type, char *text, size_t size)
{
    sm5_text out = sm5_text_over(text, size);
    char word[SM5_WORD_TEXT_SIZE];
    sm5_text_add(&out, value->count == 1 ? "" : "(");
    for (uint32_t i = 0; i < value->count; i++) {
        sm5_text_printf(&out, "%s%s", i ? ", " : "", sm5_word_format(value->words[i], type, word));
    }
    sm5_text_add(&out, value->count == 1 ? "" : ")");
    return text;
}

#include <sm5dbg/value.h>

#include "base/array.h"
#include "base/bits.h"
#include "base/number.h"
#include "base/small_float.h"

#include <inttypes.h>

static const struct {
    const char *name;
    char letter;
} types[] = {
    [SM5_TYPE_AUTO] = {"auto", 0}, [SM5_TYPE_U32] = {"u32", 'u'}, [SM5_TYPE_I32] = {"i32", 'd'},
    [SM5_TYPE_F32] = {"f32", 'f'}, [SM5_TYPE_HEX] = {"hex", 'x'}, [SM5_TYPE_F16] = {"f16", 'h'},
    [SM5_TYPE_F64] = {"f64", 'g'},
};

const char *sm5_type_name(sm5_type type)
{
    return (size_t)type < SM5_COUNT(types) ? types[type].name : NULL;
}

sm5_status sm5_type_parse(const char *name, sm5_type *out, sm5_error *err)
{
    char known[64];
    sm5_text list = SM5_TEXT_OVER(known);
    for (size_t type = 0; type < SM5_COUNT(types); type++) {
        if (strcmp(name, types[type].name) == 0) {
            *out = (sm5_type)type;
            return SM5_OK;
        }
        sm5_text_join(&list, ", ", types[type].name);
    }
    return sm5_fail(err, SM5_ERR_ARGUMENT, "unknown type '%s'; expected one of %s", name, known);
}

bool sm5_type_of_letter(char letter, sm5_type *out)
{
    for (size_t type = 0; letter && type < SM5_COUNT(types); type++) {
        if (letter == types[type].letter) {
            *out = (sm5_type)type;
            return true;
        }
    }
    return false;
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
    case SM5_TYPE_F16:
        sm5_text_float(&out, sm5_float(sm5_half_to_float(word.bits & 0xffff)));
        if (word.bits >> 16) {
            sm5_text_add(&out, ":");
            sm5_text_float(&out, sm5_float(sm5_half_to_float(word.bits >> 16)));
        }
        break;
    default:
        sm5_text_printf(&out, "0x%08" PRIx32, word.bits);
    }
    return text;
}

uint32_t sm5_number_format(const sm5_word *words, uint32_t count, sm5_type type, char text[SM5_WORD_TEXT_SIZE])
{
    if (count < 2 || (type == SM5_TYPE_AUTO ? words[0].type : type) != SM5_TYPE_F64) {
        sm5_word_format(words[0], type, text);
        return 1;
    }
    if (words[0].undefined || words[1].undefined) {
        sm5_word_format((sm5_word){.undefined = true}, type, text);
        return 2;
    }
    sm5_text out = sm5_text_over(text, SM5_WORD_TEXT_SIZE);
    const uint64_t bits = (uint64_t)words[1].bits << 32 | words[0].bits;
    double number = 0;
    memcpy(&number, &bits, sizeof number);
    sm5_text_double(&out, number);
    return 2;
}

const char *sm5_value_format(const sm5_value *value, sm5_type type, char *text, size_t size)
{
    sm5_text out = sm5_text_over(text, size);
    char number[SM5_WORD_TEXT_SIZE];
    bool alone = false;
    for (uint32_t i = 0, taken = 0; i < value->count; i += taken) {
        taken = sm5_number_format(&value->words[i], value->count - i, type, number);
        alone = taken == value->count;
        sm5_text_printf(&out, "%s%s", i ? ", " : alone ? "" : "(", number);
    }
    sm5_text_add(&out, alone ? "" : value->count ? ")" : "()");
    return text;
}

#include "ui/words.h"

#include <stdlib.h>
#include <string.h>

void ui_write_word(ui_writer *writer, ui_style style, sm5_word word, sm5_type type, int width)
{
    char text[SM5_WORD_TEXT_SIZE];
    ui_write(writer, word.undefined ? UI_UNDEFINED : style, "%*s", width, sm5_word_format(word, type, text));
}

/* Writes the number that starts at word `first` in `width` columns a word. Returns how many words it took. */
static uint32_t write_number(ui_writer *writer, const sm5_value *value, uint32_t first, sm5_type type, int width)
{
    char text[SM5_WORD_TEXT_SIZE];
    const uint32_t taken = sm5_number_format(&value->words[first], value->count - first, type, text);
    const bool undefined = value->words[first].undefined || value->words[first + taken - 1].undefined;
    ui_write(writer, undefined ? UI_UNDEFINED : UI_PLAIN, "%*s", width && taken > 1 ? 2 * width + 1 : width, text);
    return taken;
}

void ui_write_value(ui_writer *writer, const sm5_value *value, sm5_type type)
{
    char text[SM5_WORD_TEXT_SIZE];
    const bool alone = value->count && sm5_number_format(value->words, value->count, type, text) == value->count;
    ui_write(writer, UI_PLAIN, "%s", alone ? "" : "(");
    for (uint32_t i = 0; i < value->count;) {
        ui_write(writer, UI_PLAIN, "%s", i ? ", " : "");
        i += write_number(writer, value, i, type, 0);
    }
    ui_write(writer, UI_PLAIN, "%s", alone ? "" : ")");
}

void ui_write_columns(ui_writer *writer, const sm5_value *value, sm5_type type)
{
    for (uint32_t i = 0; i < value->count;) {
        ui_write(writer, UI_PLAIN, " ");
        i += write_number(writer, value, i, type, UI_COLUMN);
    }
    ui_write(writer, UI_PLAIN, "\n");
}

/* Rounds a float to fewer digits. If even one is too long, the result is longer than `width`. */
static void round_to_fit(int width, char text[SM5_WORD_TEXT_SIZE])
{
    const double value = strtod(text, NULL);
    for (int digits = width; digits > 0 && snprintf(text, SM5_WORD_TEXT_SIZE, "%.*g~", digits, value) > width;) {
        digits--;
    }
}

const char *ui_fit_word(ui_word_ref word, sm5_type type, int width, char text[SM5_WORD_TEXT_SIZE])
{
    uint32_t start = 0;
    for (uint32_t next = 0; next <= word.index;) {
        start = next;
        next += sm5_number_format(word.words + start, word.count - start, type, text);
    }
    if (word.words[word.index].undefined || strcmp(text, "undefined") == 0) {
        return memcpy(text, "undef", sizeof "undef");
    }
    if (start < word.index) {
        return memcpy(text, "high", sizeof "high");
    }
    if ((int)strlen(text) > width && !strpbrk(text, "xnN:")) {
        round_to_fit(width, text);
    }
    if ((int)strlen(text) > width) { /* the leading digits alone would be another number */
        memcpy(text, "~", sizeof "~");
    }
    return text;
}

double ui_word_number(sm5_word word)
{
    float real = 0;
    memcpy(&real, &word.bits, sizeof real);
    const sm5_type type = sm5_word_type(word);
    return type == SM5_TYPE_F32 ? (double)real : type == SM5_TYPE_I32 ? (double)(int32_t)word.bits : (double)word.bits;
}

/* Values as the debugger shows them: 32-bit words, a way to read them, and which of them are undefined. */
#ifndef SM5DBG_VALUE_H
#define SM5DBG_VALUE_H

#include <sm5dbg/base.h>

typedef enum sm5_type {
    SM5_TYPE_AUTO, /* not known: printed as a float if the bits look like one, else as an integer */
    SM5_TYPE_U32,
    SM5_TYPE_I32,
    SM5_TYPE_F32,
    SM5_TYPE_HEX,
    SM5_TYPE_F16, /* a half in the low 16 bits. Another in the high 16 is printed after a colon */
    SM5_TYPE_F64, /* the low word of a double, whose high word comes next. A word alone prints as hex */
} sm5_type;

typedef struct sm5_word {
    uint32_t bits;
    sm5_type type;
    bool undefined; /* Direct3D promises nothing here; `bits` is only what this run computes with */
} sm5_word;

/* The largest structure that Direct3D allows is 2048 bytes. */
#define SM5_VALUE_WORDS 512

typedef struct sm5_value {
    uint32_t count;
    sm5_word words[SM5_VALUE_WORDS];
} sm5_value;

/* Room for any text from sm5_word_format(). */
#define SM5_WORD_TEXT_SIZE 32

/* "auto", "u32", "i32", "f32", "hex", "f16" or "f64"; NULL past the last type. */
SM5_API const char *sm5_type_name(sm5_type type);

/* The reverse. SM5_ERR_ARGUMENT for any other name. */
SM5_API sm5_status sm5_type_parse(const char *name, sm5_type *out, sm5_error *err);

/* The type of a format letter: x, d, u, f, h (half) or g (double). False for any other. */
SM5_API bool sm5_type_of_letter(char letter, sm5_type *out);

/* The word's own type, or the likeliest one for its bits if that is SM5_TYPE_AUTO. */
SM5_API sm5_type sm5_word_type(sm5_word word);

/* Prints a word as `type`, or as its own type for SM5_TYPE_AUTO, and returns `text`. A float gets the
 * shortest text that reads back exactly. An undefined word prints as "undefined", never as a number. */
SM5_API const char *sm5_word_format(sm5_word word, sm5_type type, char text[SM5_WORD_TEXT_SIZE]);

/* Prints the number that starts at words[0], and returns how many of the `count` words it took: 2 for a double. */
SM5_API uint32_t sm5_number_format(const sm5_word *words, uint32_t count, sm5_type type, char text[SM5_WORD_TEXT_SIZE]);

/* Prints one number bare and several as "(a, b, c)", cut to fit `size`. Returns `text`. */
SM5_API const char *sm5_value_format(const sm5_value *value, sm5_type type, char *text, size_t size);

#endif

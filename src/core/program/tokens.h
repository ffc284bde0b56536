/* The bit layout of the token stream, shared by the decoder and the assembler.
 *
 * opcode token    31 extended | 30-24 length | 23-11 controls (22-19 precise) | 10-0 opcode
 *   offsets       31 extended | 20-17 w | 16-13 v | 12-9 u                    | 5-0 kind 1
 *   dimension     31 extended | 22-11 stride | 10-6 dimension                 | 5-0 kind 2
 *   return types  31 extended | 21-6 four types                               | 5-0 kind 3
 * operand token   31 extended | 30-22 three index forms | 21-20 indices | 19-12 file
 *                             | 11-4 mask, swizzle or component | 3-2 selection | 1-0 size
 *   modifiers     31 extended | 17 non-uniform | 16-14 precision | 7 abs | 6 negate | 5-0 kind 1
 *
 * Custom data is the exception: bits 31-11 hold its class, and the next word its length. */
#ifndef SM5_PROGRAM_TOKENS_H
#define SM5_PROGRAM_TOKENS_H

#include "base/bits.h"

typedef struct sm5_bits {
    uint8_t shift, width;
} sm5_bits;

#define SM5_BITS_EXTENDED ((sm5_bits){31, 1})
#define SM5_BITS_EXTENSION ((sm5_bits){0, 6})

#define SM5_BITS_MINOR ((sm5_bits){0, 4})
#define SM5_BITS_MAJOR ((sm5_bits){4, 4})
#define SM5_BITS_STAGE ((sm5_bits){16, 16})

#define SM5_BITS_OPCODE ((sm5_bits){0, 11})
#define SM5_BITS_PRECISE ((sm5_bits){19, 4})
#define SM5_BITS_LENGTH ((sm5_bits){24, 7})
#define SM5_BITS_DATA_CLASS ((sm5_bits){11, 21})
#define SM5_BITS_OFFSET(axis) ((sm5_bits){(uint8_t)(9 + 4 * (axis)), 4})
#define SM5_BITS_DIMENSION ((sm5_bits){6, 5})
#define SM5_BITS_STRIDE ((sm5_bits){11, 12})
#define SM5_BITS_RETURN_TYPES ((sm5_bits){6, 16})

#define SM5_BITS_SIZE ((sm5_bits){0, 2})
#define SM5_BITS_SELECTION ((sm5_bits){2, 2})
#define SM5_BITS_MASK ((sm5_bits){4, 4})
#define SM5_BITS_SWIZZLE(component) ((sm5_bits){(uint8_t)(4 + 2 * (component)), 2})
#define SM5_BITS_FILE ((sm5_bits){12, 8})
#define SM5_BITS_INDICES ((sm5_bits){20, 2})
#define SM5_BITS_INDEX_FORM(index) ((sm5_bits){(uint8_t)(22 + 3 * (index)), 3})
#define SM5_BITS_NEGATE ((sm5_bits){6, 1})
#define SM5_BITS_ABSOLUTE ((sm5_bits){7, 1})
#define SM5_BITS_PRECISION ((sm5_bits){14, 3})
#define SM5_BITS_NONUNIFORM ((sm5_bits){17, 1})

enum { SM5_EXTEND_OFFSETS = 1, SM5_EXTEND_DIMENSION, SM5_EXTEND_RETURN_TYPES };
enum { SM5_EXTEND_MODIFIERS = 1 };
enum { SM5_SIZE_NONE, SM5_SIZE_ONE, SM5_SIZE_FOUR };
enum { SM5_INDEX_LITERAL = 0, SM5_INDEX_REGISTER = 2, SM5_INDEX_BOTH = 3 };
enum { SM5_DATA_CONSTANTS = 3, SM5_DATA_MESSAGE = 4 };

static inline uint32_t sm5_bits_get(uint32_t token, sm5_bits bits)
{
    return sm5_field(token, bits.shift, bits.width);
}

static inline uint32_t sm5_bits_put(uint32_t value, sm5_bits bits)
{
    return sm5_field(value, 0, bits.width) << bits.shift;
}

#endif

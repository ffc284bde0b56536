#include "debug/operators.h"

#include "base/array.h"
#include "base/bits.h"
#include "base/small_float.h"

#include <math.h>

static sm5_word integer(uint32_t bits, sm5_type type, bool undefined)
{
    return (sm5_word){bits, type, undefined};
}

static sm5_word truth(bool holds, bool undefined)
{
    return (sm5_word){holds, SM5_TYPE_U32, undefined};
}

static sm5_word real(double value, bool undefined)
{
    return (sm5_word){sm5_float_bits((float)value), SM5_TYPE_F32, undefined};
}

/* A word of unknown type is a float beside a float, and otherwise what it looks like. Beside a hexadecimal number,
 * every word is just its bits. */
static sm5_type type_beside(sm5_word word, sm5_word other)
{
    if (other.type == SM5_TYPE_HEX) {
        return SM5_TYPE_HEX;
    }
    return word.type == SM5_TYPE_AUTO && other.type == SM5_TYPE_F32 ? SM5_TYPE_F32 : sm5_word_type(word);
}

/* A double holds every value of every type exactly. */
static double number_of(uint32_t bits, sm5_type type)
{
    return type == SM5_TYPE_F32 ? (double)sm5_float(bits) : type == SM5_TYPE_I32 ? (double)(int32_t)bits : (double)bits;
}

typedef struct pair {
    double a, b;
    sm5_type type; /* of a result */
    bool undefined;
} pair;

static pair pair_of(const sm5_word *operands)
{
    const sm5_type a = type_beside(operands[0], operands[1]);
    const sm5_type b = type_beside(operands[1], operands[0]);
    pair p = {number_of(operands[0].bits, a), number_of(operands[1].bits, b), a == SM5_TYPE_I32 ? b : a,
              operands[0].undefined || operands[1].undefined};
    if (a == SM5_TYPE_F32 || b == SM5_TYPE_F32) {
        p.type = SM5_TYPE_F32;
    }
    return p;
}

bool sm5_word_is_true(sm5_word word)
{
    return word.type == SM5_TYPE_F32 ? sm5_float(word.bits) != 0 : word.bits != 0;
}

static double real_arithmetic(int operation, double a, double b)
{
    switch (operation) {
    case '+':
        return a + b;
    case '-':
        return a - b;
    case '*':
        return a * b;
    default:
        return operation == '/' ? a / b : fmod(a, b);
    }
}

static sm5_word arithmetic(const sm5_operator *op, const sm5_word *operands)
{
    const pair p = pair_of(operands);
    if (p.type == SM5_TYPE_F32) {
        return real(real_arithmetic(op->variant, p.a, p.b), p.undefined);
    }
    const int64_t a = (int64_t)p.a;
    const int64_t b = (int64_t)p.b;
    switch (op->variant) {
    case '+':
        return integer((uint32_t)(a + b), p.type, p.undefined);
    case '-':
        return integer((uint32_t)(a - b), a < b && p.type == SM5_TYPE_U32 ? SM5_TYPE_I32 : p.type, p.undefined);
    case '*':
        return integer(operands[0].bits * operands[1].bits, p.type, p.undefined);
    default:
        return integer(b ? (uint32_t)(op->variant == '/' ? a / b : a % b) : 0, p.type, p.undefined || !b);
    }
}

/* Integers are equal if their bits are, so that `r0.x == -1` holds for 0xffffffff of either sign. */
static sm5_word compare(const sm5_operator *op, const sm5_word *operands)
{
    const pair p = pair_of(operands);
    const bool equal = p.type == SM5_TYPE_F32 ? p.a == p.b : operands[0].bits == operands[1].bits;
    const int relation = equal ? SM5_EQUAL : p.a < p.b ? SM5_LESS : p.a > p.b ? SM5_GREATER : SM5_UNORDERED;
    return truth(op->variant & relation, p.undefined);
}

static sm5_word bitwise(const sm5_operator *op, const sm5_word *operands)
{
    const uint32_t a = operands[0].bits;
    const uint32_t b = operands[1].bits;
    const bool undefined = operands[0].undefined || operands[1].undefined;
    const sm5_type type = operands[0].type == SM5_TYPE_I32 ? SM5_TYPE_I32 : SM5_TYPE_U32;
    switch (op->variant) {
    case '&':
        return integer(a & b, type, undefined);
    case '|':
        return integer(a | b, type, undefined);
    case '^':
        return integer(a ^ b, type, undefined);
    case '<':
        return integer(a << (b & 31), type, undefined);
    default:
        return integer(type == SM5_TYPE_I32 ? (uint32_t)((int32_t)a >> (b & 31)) : a >> (b & 31), type, undefined);
    }
}

/* `variant` is the truth value that settles the result, whatever the other side is. */
static sm5_word logical(const sm5_operator *op, const sm5_word *operands)
{
    const bool decisive = op->variant;
    for (uint32_t i = 0; i < 2; i++) {
        if (!operands[i].undefined && sm5_word_is_true(operands[i]) == decisive) {
            return truth(decisive, false);
        }
    }
    return truth(!decisive, operands[0].undefined || operands[1].undefined);
}

static sm5_word choose(const sm5_operator *op, const sm5_word *operands)
{
    (void)op;
    sm5_word chosen = operands[sm5_word_is_true(operands[0]) ? 1 : 2];
    chosen.undefined |= operands[0].undefined;
    return chosen;
}

static sm5_word negated(sm5_word word)
{
    return sm5_word_type(word) == SM5_TYPE_F32 ? (sm5_word){word.bits ^ SM5_SIGN, SM5_TYPE_F32, word.undefined}
                                               : integer(0 - word.bits, SM5_TYPE_I32, word.undefined);
}

static sm5_word unary(const sm5_operator *op, const sm5_word *operands)
{
    const sm5_word word = operands[0];
    const sm5_type type = sm5_word_type(word);
    switch (op->variant) {
    case '!':
        return truth(!sm5_word_is_true(word), word.undefined);
    case '~':
        return integer(~word.bits, SM5_TYPE_HEX, word.undefined);
    case 'n':
        return truth(sm5_is_nan(word.bits), word.undefined);
    case 'i':
        return truth((word.bits & ~SM5_SIGN) == SM5_EXPONENT, word.undefined);
    case 'u':
        return truth(word.undefined, false);
    case 'a':
        return type != SM5_TYPE_U32 && type != SM5_TYPE_HEX && (word.bits & SM5_SIGN) ? negated(word) : word;
    case '-':
        return negated(word);
    default:
        return word;
    }
}

static sm5_word reinterpret(const sm5_operator *op, const sm5_word *operands)
{
    return integer(operands[0].bits, (sm5_type)op->variant, operands[0].undefined);
}

static sm5_word convert(const sm5_operator *op, const sm5_word *operands)
{
    const sm5_type from = sm5_word_type(operands[0]);
    const double value = number_of(operands[0].bits, from);
    if (op->variant == SM5_TYPE_F32) {
        return real(value, operands[0].undefined);
    }
    if (from != SM5_TYPE_F32) {
        return reinterpret(op, operands);
    }
    const bool is_signed = op->variant == SM5_TYPE_I32;
    const double clamped = fmin(fmax(value, is_signed ? INT32_MIN : 0), is_signed ? INT32_MAX : UINT32_MAX);
    return integer(isnan(value) ? 0 : (uint32_t)(int64_t)clamped, (sm5_type)op->variant, operands[0].undefined);
}

static const sm5_operator operators[] = {
    {"||", SM5_INFIX, 1, 2, logical, true},
    {"&&", SM5_INFIX, 2, 2, logical, false},
    {"==", SM5_INFIX, 6, 2, compare, SM5_EQUAL},
    {"!=", SM5_INFIX, 6, 2, compare, SM5_LESS | SM5_GREATER | SM5_UNORDERED},
    {"<=", SM5_INFIX, 7, 2, compare, SM5_LESS | SM5_EQUAL},
    {">=", SM5_INFIX, 7, 2, compare, SM5_GREATER | SM5_EQUAL},
    {"<<", SM5_INFIX, 8, 2, bitwise, '<'},
    {">>", SM5_INFIX, 8, 2, bitwise, '>'},
    {"|", SM5_INFIX, 3, 2, bitwise, '|'},
    {"^", SM5_INFIX, 4, 2, bitwise, '^'},
    {"&", SM5_INFIX, 5, 2, bitwise, '&'},
    {"<", SM5_INFIX, 7, 2, compare, SM5_LESS},
    {">", SM5_INFIX, 7, 2, compare, SM5_GREATER},
    {"+", SM5_INFIX, 9, 2, arithmetic, '+'},
    {"-", SM5_INFIX, 9, 2, arithmetic, '-'},
    {"*", SM5_INFIX, 10, 2, arithmetic, '*'},
    {"/", SM5_INFIX, 10, 2, arithmetic, '/'},
    {"%", SM5_INFIX, 10, 2, arithmetic, '%'},
    {"?", SM5_CHOICE, 0, 3, choose, 0},
    {"+", SM5_PREFIX, 0, 1, unary, '+'},
    {"-", SM5_PREFIX, 0, 1, unary, '-'},
    {"!", SM5_PREFIX, 0, 1, unary, '!'},
    {"~", SM5_PREFIX, 0, 1, unary, '~'},
    {"abs", SM5_FUNCTION, 0, 1, unary, 'a'},
    {"isnan", SM5_FUNCTION, 0, 1, unary, 'n'},
    {"isinf", SM5_FUNCTION, 0, 1, unary, 'i'},
    {"isundefined", SM5_FUNCTION, 0, 1, unary, 'u'},
    {"asfloat", SM5_FUNCTION, 0, 1, reinterpret, SM5_TYPE_F32},
    {"asint", SM5_FUNCTION, 0, 1, reinterpret, SM5_TYPE_I32},
    {"asuint", SM5_FUNCTION, 0, 1, reinterpret, SM5_TYPE_U32},
    {"float", SM5_FUNCTION, 0, 1, convert, SM5_TYPE_F32},
    {"int", SM5_FUNCTION, 0, 1, convert, SM5_TYPE_I32},
    {"uint", SM5_FUNCTION, 0, 1, convert, SM5_TYPE_U32},
};

const sm5_operator *sm5_operator_at(uint32_t index)
{
    return index < SM5_COUNT(operators) ? &operators[index] : NULL;
}

int sm5_operator_relations(const sm5_operator *op)
{
    return op->apply == compare ? op->variant : 0;
}

bool sm5_operator_reinterprets(const sm5_operator *op)
{
    return op->apply == reinterpret;
}

bool sm5_operator_skips(const sm5_operator *op, sm5_word first, uint32_t operand)
{
    if (first.undefined) {
        return false;
    }
    if (op->apply == choose) {
        return operand == (sm5_word_is_true(first) ? 2 : 1);
    }
    return op->apply == logical && sm5_word_is_true(first) == op->variant;
}

/* Whether it is about the number that a half stands for, rather than its bits. */
static bool wants_numbers(const sm5_operator *op, const sm5_word *operands)
{
    bool numbers = op->apply == convert || (op->apply == unary && op->variant != '~');
    for (uint32_t i = 0; i < op->arity; i++) {
        numbers |= operands[i].type == SM5_TYPE_F32;
    }
    return numbers;
}

sm5_word sm5_apply_operator(const sm5_operator *op, const sm5_word *operands)
{
    sm5_word words[3] = {{0}};
    for (uint32_t i = 0; i < op->arity; i++) {
        words[i] = operands[i];
        if (words[i].type == SM5_TYPE_F16) {
            const bool number = wants_numbers(op, operands);
            words[i].bits = number ? sm5_half_to_float(words[i].bits & 0xffff) : words[i].bits;
            words[i].type = number ? SM5_TYPE_F32 : SM5_TYPE_U32;
        }
    }
    return op->apply(op, words);
}

/* The operators and functions of expressions. Each works on single words. */
#ifndef SM5_DEBUG_OPERATORS_H
#define SM5_DEBUG_OPERATORS_H

#include <sm5dbg/value.h>

typedef enum sm5_notation { SM5_PREFIX, SM5_INFIX, SM5_FUNCTION, SM5_CHOICE } sm5_notation;

typedef struct sm5_operator {
    const char *name;
    sm5_notation notation;
    uint32_t precedence; /* of an infix operator: higher binds tighter */
    uint32_t arity;
    sm5_word (*apply)(const struct sm5_operator *op, const sm5_word *operands);
    int variant; /* tells apart the operators that share `apply` */
} sm5_operator;

/* Longer names come before those that they start with. NULL past the last. */
const sm5_operator *sm5_operator_at(uint32_t index);

/* `operands` has op->arity words. */
sm5_word sm5_apply_operator(const sm5_operator *op, const sm5_word *operands);

/* Whether it is asfloat(), asint() or asuint(), which take the words of a double one by one. */
bool sm5_operator_reinterprets(const sm5_operator *op);

/* Whether its first operand makes a later one needless, as for C's &&, || and ?:. */
bool sm5_operator_skips(const sm5_operator *op, sm5_word first, uint32_t operand);

enum { SM5_LESS = 1, SM5_EQUAL = 2, SM5_GREATER = 4, SM5_UNORDERED = 8 };

/* The relations in which a comparison holds; 0 for any other operator. */
int sm5_operator_relations(const sm5_operator *op);

/* Not zero, as its type has it. */
bool sm5_word_is_true(sm5_word word);

#endif

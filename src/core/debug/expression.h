/* Expressions over a thread's state. docs/expressions.md describes the language. */
#ifndef SM5_DEBUG_EXPRESSION_H
#define SM5_DEBUG_EXPRESSION_H

#include "debug/operators.h"
#include "debug/place.h"
#include "debug/types.h"

typedef enum sm5_node_kind {
    SM5_NODE_NUMBER,
    SM5_NODE_REGISTER, /* also a resource, until it is indexed */
    SM5_NODE_INDEX,    /* children[0][children[1], ...] */
    SM5_NODE_SWIZZLE,
    SM5_NODE_OPERATOR, /* also a function */
    SM5_NODE_LIST,     /* (children[0], children[1], ...), as a vector prints */
    SM5_NODE_PATH,     /* an HLSL variable, constant or member of a buffer, with its indices */
} sm5_node_kind;

enum { SM5_MAX_CHILDREN = 1 + SM5_PART_COUNT };

typedef struct sm5_node {
    sm5_node_kind kind;
    uint32_t child_count;
    struct sm5_node *children[SM5_MAX_CHILDREN];

    sm5_word number;
    sm5_name name;
    const char *path;
    const sm5_operator *op;
    uint32_t component_count;
    uint8_t components[4];

    /* The types of a register, kept because a breakpoint's condition asks at the same instruction every time. */
    uint32_t typed_at;
    sm5_typing types[4];
} sm5_node;

typedef struct sm5_expression {
    sm5_arena arena;
    sm5_node *root;
} sm5_expression;

/* On SM5_OK the caller releases *out with sm5_expression_free(). */
sm5_status sm5_expression_parse(const sm5_program *program, const char *text, sm5_expression *out, sm5_error *err);
void sm5_expression_free(sm5_expression *expression);

/* How long the name at the start of `text` is, with the members, swizzles and indices that follow it. */
size_t sm5_path_length(const char *text);

/* Whom an expression is about: a thread of the running group, which stands at `pc`. */
typedef struct sm5_subject {
    const sm5_machine *machine;
    uint32_t thread, pc;
    struct sm5_timeline *timeline; /* to settle a register's type by replay; NULL while the machine runs */
} sm5_subject;

sm5_subject sm5_subject_of(const sm5_machine *machine, uint32_t thread);

/* Parses and evaluates. */
sm5_status sm5_evaluate_text(const char *text, sm5_subject subject, sm5_value *out, sm5_error *err);

sm5_status sm5_expression_value(const sm5_expression *expression, sm5_subject subject, sm5_value *out, sm5_error *err);

/* False unless the value is one defined word. */
bool sm5_expression_word(const sm5_expression *expression, sm5_subject subject, sm5_word *out);

/* SM5_ERR_ARGUMENT if the expression computes a value rather than naming a place. */
sm5_status sm5_expression_place(const sm5_expression *expression, sm5_subject subject, sm5_place *out, sm5_error *err);

/* Whether every component is defined and not zero. One that cannot be evaluated does not hold. */
bool sm5_expression_holds(const sm5_expression *expression, sm5_subject subject);

#endif

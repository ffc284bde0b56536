/* What the two halves of evaluation share: finding a place needs the values of its indices, and a value is read from
 * places. */
#ifndef SM5_DEBUG_EVALUATOR_H
#define SM5_DEBUG_EVALUATOR_H

#include "debug/expression.h"

typedef struct sm5_evaluator {
    sm5_subject subject;
    sm5_error *err;
} sm5_evaluator;

#define SM5_REFUSE(evaluator, ...) sm5_fail((evaluator)->err, SM5_ERR_ARGUMENT, __VA_ARGS__)

/* Some numbers from between brackets, or the components of a swizzle. */
typedef struct sm5_indices {
    uint32_t count;
    uint32_t items[SM5_PART_COUNT];
} sm5_indices;

/* The indices of an SM5_NODE_INDEX. A vector gives several, as in u0[vThreadID.xy]. */
sm5_status sm5_evaluate_indices(const sm5_evaluator *e, const sm5_node *node, sm5_indices *out);

/* The words that a swizzle or an index picks from `available` ones: at most four. */
sm5_status sm5_evaluate_picks(const sm5_evaluator *e, const sm5_node *node, uint32_t available, sm5_indices *out);

/* The register or resource that a chain of indices and swizzles starts from, or NULL. */
sm5_node *sm5_base_of(sm5_node *node);

/* For a node that has such a base. */
sm5_status sm5_resolve_place(const sm5_evaluator *e, const sm5_node *node, sm5_place *out);

/* Whether a path is that of a constant or a buffer. A variable of the same name hides one only where it is in scope. */
bool sm5_names_member(sm5_subject subject, const char *path);

#endif

/* resinfo, bufinfo, sampleinfo and samplepos (specification, 22.4.1, 22.4.14, 22.4.21 and 22.4.22). A view does not
 * change during a dispatch, so every answer is known before it starts. */
#ifndef SM5_EXEC_QUERY_H
#define SM5_EXEC_QUERY_H

#include "exec/machine.h"

typedef struct sm5_query {
    const sm5_statement *statement;
    const sm5_slot *slot;
    uint32_t component; /* of the answer, after the resource's swizzle */
} sm5_query;

typedef struct sm5_answer {
    uint32_t bits;
    sm5_rule rule;
    bool undefined;
} sm5_answer;

/* `index` is the mip of resinfo or the sample of samplepos. */
sm5_answer sm5_answer_query(const sm5_query *query, uint32_t index);

/* Where one of `count` samples lies along x or y, in pixels from the centre. */
float sm5_sample_position(uint32_t count, uint32_t sample, uint32_t axis);

/* The op's source is the index, and its detail the query. */
sm5_handler sm5_run_query;

#endif

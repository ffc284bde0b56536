/* What only a pixel shader does. A wave is a tile of 8 x 8 pixels, so a lane's quad is found by its bits 0 and 3. */
#ifndef SM5_EXEC_PIXEL_H
#define SM5_EXEC_PIXEL_H

#include "exec/stage.h"

/* The detail of sm5_derive(), whose source is the value before its modifiers. */
typedef struct sm5_derivative {
    bool along_y, fine;
    bool absolute, negated;
    bool steady; /* the source is an input or a constant, which inactive lanes have too */
} sm5_derivative;

/* The detail of sm5_discard(). Its source is the condition, and its result is not 0 in quads with no pixel left. */
typedef struct sm5_discarding {
    bool if_zero;
} sm5_discarding;

/* The detail of sm5_evaluate(). Its sources are the component as any instruction reads it, the number of its v#, and a
 * sample or the two parts of an offset. */
typedef struct sm5_evaluation {
    sm5_opcode code;
    uint32_t component;
} sm5_evaluation;

/* The detail of sm5_write_if_live(), which runs an op that writes a UAV for the lanes that are no helpers. */
typedef struct sm5_live_write {
    sm5_op op;
    sm5_name name;
    sm5_ref results[4];
} sm5_live_write;

sm5_handler sm5_derive, sm5_discard, sm5_evaluate, sm5_write_if_live;

#endif

/* What a dispatch means in each stage. */
#ifndef SM5_UI_STAGE_H
#define SM5_UI_STAGE_H

#include "ui/writer.h"

typedef struct ui_stage {
    const char *prefix; /* of its profiles */
    const char *counts; /* what the numbers of a dispatch count; NULL for compute, where they count groups */
    sm5_id first_try;   /* a small dispatch to begin with */
} ui_stage;

const ui_stage *ui_stage_of(const sm5_program *program);

/* How many groups the dispatch has along each axis. */
sm5_id ui_group_counts(const sm5_session *session);

#endif

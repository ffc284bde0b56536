/* The tree of causes, while it grows. */
#ifndef SM5_DEBUG_WHY_H
#define SM5_DEBUG_WHY_H

#include "debug/session.h"
#include "debug/writer.h"

/* A value as one thread reads it. */
typedef struct sm5_lead {
    sm5_cause cause; /* with its kind still open, if `open` */
    bool open;       /* its writer has to be looked for */
    sm5_place place; /* of its first word */
    sm5_act reader;
    bool same_tick;    /* as for sm5_find_writer() */
    sm5_origin origin; /* of an undefined word of memory */
    sm5_writer_found writer;
} sm5_lead;

/* No instruction has more inputs for one word: four components of each source, and the indices. */
enum { SM5_MAX_INPUTS = 32 };

typedef struct sm5_inputs {
    uint32_t count;
    sm5_lead leads[SM5_MAX_INPUTS];
} sm5_inputs;

/* Word i of a place, as a thread of the running group would read it now. It takes the next word too, for a double. */
sm5_lead sm5_lead_at(const sm5_session *session, const sm5_place *place, uint32_t i, uint32_t thread, sm5_type type);

/* Replays the writer of a lead, and lists what went into its value. Also completes the lead's type and rule. This
 * leaves the timeline anywhere. */
sm5_status sm5_find_inputs(sm5_session *session, sm5_lead *lead, sm5_inputs *out, sm5_error *err);

#endif

/* The tree of causes, while it grows. */
#ifndef SM5_DEBUG_WHY_H
#define SM5_DEBUG_WHY_H

#include "debug/session.h"
#include "debug/writer.h"

/* A value as one thread reads it. */
typedef struct sm5_lead {
    sm5_cause cause;     /* with its kind still open, if `open` */
    bool open;           /* its writer has to be looked for */
    sm5_reading reading; /* of its first word */
    uint32_t phase;      /* of a hull shader, at that moment */
    sm5_origin origin;   /* of a word that is undefined */
    sm5_writer_found writer;
} sm5_lead;

/* Room for four components of each source and their indices, or for a sample's coordinates and its chief texels. */
enum { SM5_MAX_INPUTS = 32 };

typedef struct sm5_inputs {
    uint32_t count;
    bool partial; /* some are left out */
    sm5_lead leads[SM5_MAX_INPUTS];
} sm5_inputs;

/* Word i of a place, as a thread of the running group would read it now. It takes the next word too, for a double. */
sm5_lead sm5_lead_at(const sm5_session *session, const sm5_place *place, uint32_t i, uint32_t thread, sm5_type type);

/* For a lead in an output port whose sender has been found: makes it that thread's register, under the same name. This
 * leaves the timeline anywhere. */
sm5_status sm5_lead_to_sender(sm5_session *session, sm5_lead *lead, sm5_error *err);

/* Replays the writer of a lead, and lists what went into its value. Also completes the lead's type and rule. This
 * leaves the timeline anywhere. */
sm5_status sm5_find_inputs(sm5_session *session, sm5_lead *lead, sm5_inputs *out, sm5_error *err);

#endif

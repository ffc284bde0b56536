/* Where a dispatch spends its instructions and its memory traffic. */
#ifndef SM5DBG_PROFILE_H
#define SM5DBG_PROFILE_H

#include <sm5dbg/base.h>

typedef struct sm5_instruction_profile {
    uint64_t executions; /* by a thread */
    uint64_t slots; /* the threads of every wave that ran it, active or not: more than `executions` is divergence */
    uint64_t bytes_read, bytes_written; /* by loads, stores and atomics that reached memory */
} sm5_instruction_profile;

/* Runs from the present moment to the end like sm5_session_run(), but more slowly and on one host thread. The array has
 * an entry for each instruction, and the caller releases it with free(). After a limit or an interrupt it counts what
 * has run. */
SM5_API sm5_status sm5_session_profile(sm5_session *session, sm5_instruction_profile **out, sm5_error *err);

#endif

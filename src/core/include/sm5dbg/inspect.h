/* Reading, changing and explaining the values of a stopped session. Nothing here moves it. */
#ifndef SM5DBG_INSPECT_H
#define SM5DBG_INSPECT_H

#include <sm5dbg/control.h>

/* Evaluates an expression (docs/expressions.md) for the focused thread. SM5_ERR_ARGUMENT if it is malformed or names
 * what does not exist. For an HLSL variable, SM5_ERR_NOT_FOUND if it is not in scope and SM5_ERR_STATE if it has no
 * location. */
SM5_API sm5_status sm5_session_eval(sm5_session *session, const char *expression, sm5_value *out, sm5_error *err);

/* The same for another thread of the running group. SM5_ERR_NOT_FOUND if the dispatch has no such thread, and
 * SM5_ERR_STATE if it is in another group. */
SM5_API sm5_status sm5_session_eval_thread(sm5_session *session, sm5_id thread, const char *expression, sm5_value *out,
                                           sm5_error *err);

/* The value for the focused thread as text, as `type` unless that is SM5_TYPE_AUTO. A struct with an HLSL name shows
 * its members. On SM5_OK the caller releases *out with free(). It fails as sm5_session_eval() does. */
SM5_API sm5_status sm5_session_format(sm5_session *session, const char *expression, sm5_type type, char **out,
                                      sm5_error *err);

typedef enum sm5_thread_state {
    SM5_THREAD_ACTIVE,  /* takes part in the next instruction that the schedule runs */
    SM5_THREAD_READY,   /* waits for its turn */
    SM5_THREAD_BARRIER, /* waits for the rest of its group */
    SM5_THREAD_DONE,
} sm5_thread_state;

typedef struct sm5_thread_info {
    sm5_id thread, group;
    uint32_t index; /* within the group: SV_GroupIndex */
    sm5_thread_state state;
    uint32_t instruction; /* its next one, or the barrier that it waits at; SM5_NONE when done */
    uint64_t steps;       /* instructions that it has executed */
    uint32_t depth;       /* calls that it is inside */
    uint32_t calls[32];   /* the call instructions, outermost first */

    bool absent; /* no invocation: it lies past the edge of the dispatch, or the running hull phase has fewer instances
                  */
    bool helper; /* a pixel that only completes a quad, or that has been discarded */
} sm5_thread_info;

/* Describes the thread with this index in the running group; false past the last, and before the first dispatch. */
SM5_API bool sm5_session_thread(const sm5_session *session, uint32_t index, sm5_thread_info *out);

/* The focused thread's index in the running group. */
SM5_API uint32_t sm5_session_focused_index(const sm5_session *session);

/* Whether sm5_program_io_register() with this index is declared by the phase that is running, or last ran. Only a hull
 * shader has several phases. False past the last register, and before the first dispatch. */
SM5_API bool sm5_session_declares_io(const sm5_session *session, uint32_t index);

/* Tells what the first `count` threads of the running group have met up to the present moment: severities[index] gets
 * bit 1 << s for a finding of sm5_severity s. It replays the group. SM5_ERR_STATE if that is interrupted. */
SM5_API sm5_status sm5_session_thread_findings(sm5_session *session, uint8_t *severities, uint32_t count,
                                               sm5_error *err);

/* One word that the user has changed. It is part of the timeline: going back undoes it, and going on repeats it. */
typedef struct sm5_edit {
    sm5_instant when;              /* a register is that of this thread */
    char place[2 * SM5_NAME_SIZE]; /* such as "u0[3].y" */
    sm5_word value;
} sm5_edit;

/* Changes a place in an r#, x#, o#, g#, u#, t# or cb# to the value of an expression. One word fills every component. A
 * decimal integer becomes a float in a place that holds one, and any number a double in one that holds doubles; every
 * other value keeps its bits. A new dispatch forgets all edits. Either expression fails as for sm5_session_eval();
 * SM5_ERR_ARGUMENT also if the place cannot be changed, or the value is undefined or of another length. Only
 * SM5_ERR_MEMORY can leave some words changed. */
SM5_API sm5_status sm5_session_set(sm5_session *session, const char *place, const char *value, sm5_error *err);

/* Lists the edits in order of time; NULL past the last. Valid until they change. To repeat one in another session, go
 * to its instant and set its place to its bits in hexadecimal. */
SM5_API const sm5_edit *sm5_session_edit(const sm5_session *session, uint32_t index);

typedef enum sm5_cause_kind {
    SM5_CAUSE_WRITTEN,   /* by `instruction`, which for a pixel's output may be the discard that prevented it */
    SM5_CAUSE_BINDING,   /* as `resource` was bound */
    SM5_CAUSE_LITERAL,   /* part of the shader */
    SM5_CAUSE_INPUT,     /* a thread id or another input register; `input` says which */
    SM5_CAUSE_UNWRITTEN, /* nothing has written it */
    SM5_CAUSE_SPOILED,   /* `instruction` broke `rule`, which made all that memory undefined */
    SM5_CAUSE_EDIT,      /* set by the user */
    SM5_CAUSE_SAME,      /* the very value that cause number `same` explains */
} sm5_cause_kind;

typedef enum sm5_cause_role {
    SM5_CAUSE_AS_VALUE,
    SM5_CAUSE_AS_ADDRESS,   /* or as an index or a coordinate */
    SM5_CAUSE_AS_CONDITION, /* it chose between values */
} sm5_cause_role;

/* A value and where it came from. The inputs of its instruction follow it, one level deeper. */
typedef struct sm5_cause {
    uint32_t depth;
    sm5_cause_role role;
    char place[2 * SM5_NAME_SIZE]; /* "" for a literal operand */
    uint32_t word_count;           /* 2 for a double; 0 for a whole resource, as when it is queried */
    sm5_word words[2];

    sm5_cause_kind kind;
    uint32_t resource;    /* that `place` lies in, or that an input register is filled from; or SM5_NONE */
    uint32_t instruction; /* or SM5_NONE */
    const char *rule;     /* that the instruction met, or NULL */
    sm5_instant when;     /* the writer just before it writes, or the edit; otherwise where the value is read */
    uint32_t same;
    bool cut;        /* it has inputs that the limit leaves out */
    char member[96]; /* the HLSL name of `place`, such as "particles[3].pos.y", or "" */

    char input[96]; /* what a v# holds, such as "TEXCOORD0[27].x" or "SV_VertexID"; otherwise "" */
    double weight;  /* of a texel that is sampled, its share of the value above; otherwise 0 */
} sm5_cause;

/* Explains each word of a place, such as "u0[1234]", "o0[3,3]" or the focused thread's "r0.x", as a tree in reading
 * order. It stops growing at about `limit` causes (0 for the default, and 2048 at most), and values come before
 * addresses. The array belongs to the session and lasts until this is called again. It fails as sm5_session_eval()
 * does; with SM5_ERR_ARGUMENT also for a computed value or more than 32 words, and with SM5_ERR_STATE if it is
 * interrupted. */
SM5_API sm5_status sm5_session_why(sm5_session *session, const char *place, uint32_t limit, const sm5_cause **out,
                                   uint32_t *count, sm5_error *err);

#endif

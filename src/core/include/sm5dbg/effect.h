/* The effect record: what one instruction does for one thread. It is worked out on demand, by replay. */
#ifndef SM5DBG_EFFECT_H
#define SM5DBG_EFFECT_H

#include <sm5dbg/findings.h>
#include <sm5dbg/value.h>

#define SM5_EFFECT_SOURCES 6
#define SM5_EFFECT_RESULTS 2
#define SM5_EFFECT_FINDINGS 4
#define SM5_EFFECT_TEXELS 128

typedef struct sm5_effect_source {
    char text[96];      /* the operand, such as "-r1.zwzz" */
    uint8_t used;       /* bit c: the instruction reads component c of `value` */
    uint8_t swizzle[4]; /* value[c] comes from stored[swizzle[c]] */
    bool absolute, negated;
    sm5_word stored[4]; /* the register as it is */
    sm5_word value[4];  /* after the swizzle and the modifiers */

    char name[96];        /* the register with its indices evaluated, such as "x0[5]"; "" for a literal */
    char arithmetic[160]; /* such as "r0.x + 2 = 3 + 2 = element 5 of 8"; "" if no index is computed */
} sm5_effect_source;

typedef struct sm5_effect_result {
    char name[96]; /* the register with its indices evaluated, and without its mask */
    uint8_t mask;  /* bit c: component c is written; the others are kept */
    sm5_word before[4], after[4];

    sm5_word unsaturated[4]; /* what `after` would be without _sat */
    char arithmetic[160];    /* as for a source */
} sm5_effect_result;

typedef enum sm5_access_kind {
    SM5_ACCESS_LOAD,
    SM5_ACCESS_STORE,
    SM5_ACCESS_ATOMIC,
} sm5_access_kind;

/* Word k is the one 4 * k bytes past the address, or channel k of a texel. */
typedef struct sm5_effect_access {
    uint32_t resource;
    sm5_access_kind kind;
    char arithmetic[160];         /* such as "element 2 of 3 x stride 32 + offset 8 = byte 72" */
    const char *rule;             /* the rule that applied, or NULL if the access was in bounds */
    uint64_t element;             /* as sm5_session_read_element() numbers them, even past the end; UINT64_MAX for a
                                   * texel outside its texture */
    uint32_t offset;              /* bytes from the start of that element */
    uint8_t touched;              /* bit k: the instruction asks for word k */
    uint8_t performed;            /* bit k: it reaches memory */
    uint8_t swizzle[4];           /* of a load: result component c comes from word swizzle[c] */
    sm5_word before[4], after[4]; /* memory, for the words that are performed */

    uint32_t texel[6];   /* of a typed view: x, y, z, layer, mip and sample as asked for, even outside */
    sm5_word nearby[16]; /* of an untyped view: nearby[k] is k - 8 words from the address, before the instruction */
    uint16_t inside;     /* bit k: nearby[k] lies in the view */
} sm5_effect_access;

typedef struct sm5_effect_texel {
    char place[2 * SM5_NAME_SIZE]; /* such as "t0[3,4]"; "" for the sampler's border colour */
    uint32_t element;              /* as sm5_session_read_element() numbers them; SM5_NONE for the border colour */
    uint32_t texel[6];             /* x, y, z, layer, mip and sample */
    uint8_t corners;               /* of a gather; bit k: it goes into corner k */
    double weight;                 /* its share of the result, or of that corner */
    sm5_word channels[4];          /* before any comparison */
} sm5_effect_texel;

/* What a sample or a gather reads. A texel that counts for nothing is left out. */
typedef struct sm5_effect_sampling {
    uint32_t resource, sampler;
    bool gathers;
    uint8_t channels;   /* bit c: channel c of the texels is read */
    uint8_t swizzle[4]; /* result component c comes from channel swizzle[c], or for a gather from that corner */
    uint32_t texel_count;
    sm5_effect_texel texels[SM5_EFFECT_TEXELS];
} sm5_effect_sampling;

typedef struct sm5_effect {
    uint32_t instruction;
    sm5_id thread;
    bool saturated;
    uint32_t next; /* the instruction that follows for this thread, or SM5_NONE if it returns */

    uint32_t source_count, result_count, finding_count;
    sm5_effect_source sources[SM5_EFFECT_SOURCES];
    sm5_effect_result results[SM5_EFFECT_RESULTS];
    sm5_finding findings[SM5_EFFECT_FINDINGS]; /* the first, if it raises more */

    bool has_access;
    sm5_effect_access access;

    bool has_sampling; /* false too if the texture was never reached, as when its slot is empty */
    sm5_effect_sampling sampling;
} sm5_effect;

typedef enum sm5_effect_time {
    SM5_EFFECT_NEXT, /* the instruction that the focused thread is about to run */
    SM5_EFFECT_LAST, /* the one that it has just run */
} sm5_effect_time;

/* Leaves the session where it is. SM5_ERR_NOT_FOUND if there is no such instruction: the thread has returned, has not
 * yet begun, or a limit or an abort comes first. SM5_ERR_STATE if it is interrupted. */
SM5_API sm5_status sm5_session_effect(sm5_session *session, sm5_effect_time time, sm5_effect *out, sm5_error *err);

/* The same for the latest time that the focused thread ran an instruction. SM5_ERR_NOT_FOUND if it has not, and
 * SM5_ERR_ARGUMENT if the program has no such instruction. */
SM5_API sm5_status sm5_session_effect_at(sm5_session *session, uint32_t instruction, sm5_effect *out, sm5_error *err);

#endif

/* The small programs of sm5_explain(). */
#ifndef SM5_DEBUG_EXAMPLES_H
#define SM5_DEBUG_EXAMPLES_H

#include "check/rules.h"
#include "program/program.h"

typedef struct sm5_example {
    const char *code;     /* declarations of resources, then instructions. r0 to r3 and vThreadID need none */
    const char *bindings; /* "SLOT=SPEC", with spaces between; or NULL */
    uint32_t threads;     /* in a group; 0 means 1 */
    uint32_t groups;      /* likewise */
    const char *stage;    /* the profile and registers of another stage, in place of those of compute; or NULL */
    const char *input;    /* more bindings, for that stage; or NULL */
} sm5_example;

#define SM5_PIXEL_EXAMPLE "ps_5_0\ndcl_input_ps linear v0.xy\ndcl_temps 2\n"
#define SM5_GEOMETRY_EXAMPLE \
    "gs_5_0\ndcl_inputprimitive point\ndcl_stream m0\ndcl_outputtopology linestrip\ndcl_output o0.x\ndcl_maxout 1\n"

/* One that meets the rule. */
sm5_example sm5_rule_example(sm5_rule rule);

/* One that runs the instruction. Its code may be in `text`. */
sm5_example sm5_opcode_example(const sm5_opcode_info *info, sm5_text *text);

#endif

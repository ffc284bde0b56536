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
} sm5_example;

/* One that meets the rule. */
sm5_example sm5_rule_example(sm5_rule rule);

/* One that runs the instruction. Its code may be in `text`. */
sm5_example sm5_opcode_example(const sm5_opcode_info *info, sm5_text *text);

#endif

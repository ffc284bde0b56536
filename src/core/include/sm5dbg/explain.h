/* What a rule or an instruction means, with an example that runs. */
#ifndef SM5DBG_EXPLAIN_H
#define SM5DBG_EXPLAIN_H

#include <sm5dbg/findings.h>

typedef struct sm5_explanation {
    const char *name;
    const sm5_rule_info *rule; /* NULL for an instruction */
    const char *meaning;
    char example[512]; /* lines of a listing; "" for a declaration */
    char setup[160];   /* the flags that the example runs with */

    /* The example, stopped at its start; the caller releases it with sm5_session_free(). NULL if there is none
     * that runs. An instruction is number `instruction` in it. */
    sm5_session *session;
    uint32_t instruction;
} sm5_explanation;

/* `term` is a rule id or a mnemonic. SM5_ERR_NOT_FOUND if it is neither. */
SM5_API sm5_status sm5_explain(const char *term, sm5_explanation *out, sm5_error *err);

#endif

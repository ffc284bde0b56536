/* Runs one instruction that works component by component, with different sources in each thread. */
#ifndef SM5_TESTS_OPERATION_H
#define SM5_TESTS_OPERATION_H

#include "program/opcodes.h"
#include "support/harness.h"

/* What a result holds where the instruction did not write it. */
#define UNTOUCHED UINT64_C(0x5a5a5a5a5a5a5a5a)

/* A double fills a source or a result. Anything else is in the low word. */
typedef struct trial {
    uint64_t sources[4];
    uint64_t results[2];
    uint64_t skipped; /* if not 0, the thread branches round the instruction */
} trial;

bool is_operation(const sm5_opcode_info *info);

/* Fills in the results. `mnemonic` may have a suffix. */
void run_operation(const char *mnemonic, const char *cpu, trial *trials, size_t count);

/* The name of each CPU path that this machine can run; NULL past the last. */
const char *cpu_at(uint32_t index);

#endif

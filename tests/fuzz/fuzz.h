/* The fuzz targets, and what they share. Each takes any bytes, and aborts if the product breaks a promise. */
#ifndef SM5_TESTS_FUZZ_H
#define SM5_TESTS_FUZZ_H

#include <sm5dbg/sm5dbg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

typedef void fuzz_target(const uint8_t *bytes, size_t size);

fuzz_target fuzz_shader, fuzz_reflection, fuzz_pdb, fuzz_run, fuzz_determinism;
fuzz_target fuzz_csv, fuzz_dds, fuzz_npy, fuzz_png, fuzz_spec;
fuzz_target fuzz_expression, fuzz_command;

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

/* The error of the call inside SUCCEEDS() or MUST(). */
extern sm5_error fuzz_error;

/* A call may fail, but then it must say why. */
#define SUCCEEDS(call) (fuzz_error.message[0] = '\0', fuzz_succeeded(call, #call))
#define MUST(call) (SUCCEEDS(call) ? (void)0 : fuzz_abort(#call))
bool fuzz_succeeded(sm5_status status, const char *call);
_Noreturn void fuzz_abort(const char *what);

/* A folder that lasts as long as the process. */
const char *fuzz_folder(void);

/* The bytes up to the first NUL, for the caller to free. */
char *fuzz_text(const uint8_t *bytes, size_t size);

/* NULL if the bytes are no shader. */
sm5_program *fuzz_load(const uint8_t *bytes, size_t size);

/* One group of the program at its start, with data in each slot that takes some and few steps allowed. NULL if the
 * program cannot be run. */
sm5_session *fuzz_begin(sm5_program *program);

#endif

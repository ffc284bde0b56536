/* What the cmocka suites share. Each helper fails the running test if the API refuses. */
#ifndef SM5_TESTS_HARNESS_H
#define SM5_TESTS_HARNESS_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <inttypes.h>
#include <sm5dbg/sm5dbg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define TEST(name) static void name(void **state __attribute__((unused)))

/* The error of the call inside OK() or REFUSED(). */
extern sm5_error error;

#define OK(call) expect_status(call, SM5_OK, NULL, #call)
#define REFUSED(call, status, message_part) expect_status(call, status, message_part, #call)
void expect_status(sm5_status got, sm5_status wanted, const char *message_part, const char *call);

/* A session, not yet dispatched, for a listing made as by printf(). */
sm5_session *open_listing(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* The same for a cs_5_0 with 8 temps, a group of `threads` and the four ids declared. */
sm5_session *open_compute(uint32_t threads, const char *format, ...) __attribute__((format(printf, 2, 3)));

void bind_spec(sm5_session *session, const char *slot, const char *spec);
void bind_words(sm5_session *session, const char *slot, const uint32_t *words, size_t count, const char *keys);
void begin(sm5_session *session, uint32_t groups);

/* Dispatches `groups` and runs them to the end. */
void run(sm5_session *session, uint32_t groups);

const sm5_stop *resume(sm5_session *session);
const sm5_stop *step(sm5_session *session);
void focus(sm5_session *session, uint32_t x);

/* The first word of an expression. The second fails if that is undefined. */
sm5_word eval_word(sm5_session *session, const char *format, ...) __attribute__((format(printf, 2, 3)));
uint32_t eval_bits(sm5_session *session, const char *format, ...) __attribute__((format(printf, 2, 3)));

void read_words(sm5_session *session, const char *slot, uint32_t *words, size_t count);

uint32_t count_findings(sm5_session *session);

/* The first finding of a rule, or NULL. */
const sm5_finding *finding_of(sm5_session *session, const char *rule);

/* The same, but it must exist and its message must hold `message_part`. */
const sm5_finding *expect_finding(sm5_session *session, const char *rule, const char *message_part);

uint32_t bits_of(float value);

/* A seeded generator: xorshift, so `state` must not be 0. */
uint32_t random_word(uint64_t *state);

#endif

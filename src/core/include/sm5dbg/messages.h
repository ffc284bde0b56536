/* What the shader has said with printf and errorf. */
#ifndef SM5DBG_MESSAGES_H
#define SM5DBG_MESSAGES_H

#include <sm5dbg/base.h>

typedef struct sm5_shader_message {
    sm5_id thread;
    uint32_t instruction;
    bool is_error;  /* from errorf */
    char text[236]; /* formatted, and cut to fit. It comes from the shader, so it may hold any byte */
} sm5_shader_message;

/* Later messages are only counted. */
#define SM5_MESSAGES_KEPT 100000U

/* How many there have been up to the present moment. */
SM5_API uint64_t sm5_session_message_count(const sm5_session *session);

/* In the order in which they were said. False past the last that was kept. */
SM5_API bool sm5_session_message(const sm5_session *session, uint32_t index, sm5_shader_message *out);

#endif

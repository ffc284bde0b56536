#include "exec/messages.h"
#include "debug/session.h"

uint64_t sm5_session_message_count(const sm5_session *session)
{
    return session->timeline.machine ? session->timeline.machine->at.messages : 0;
}

bool sm5_session_message(const sm5_session *session, uint32_t index, sm5_shader_message *out)
{
    if (index >= sm5_min64(sm5_session_message_count(session), SM5_MESSAGES_KEPT)) {
        return false;
    }
    memcpy(out, sm5_store_read(session->timeline.machine->messages, index * sizeof *out, sizeof *out), sizeof *out);
    return true;
}

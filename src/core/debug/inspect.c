/* Evaluating expressions in a session. */
#include "debug/member.h"
#include "debug/session.h"

#include <sm5dbg/source.h>

static sm5_subject subject_of(sm5_session *session, uint32_t thread)
{
    sm5_subject subject = sm5_subject_of(session->timeline.machine, thread);
    subject.timeline = &session->timeline;
    return subject;
}

sm5_status sm5_find_place(sm5_session *session, const char *text, sm5_place *out, sm5_error *err)
{
    sm5_expression expression;
    sm5_status status = sm5_require_threads(session, err);
    if (status == SM5_OK) {
        status = sm5_expression_parse(session->program, text, &expression, err);
    }
    if (status == SM5_OK) {
        status = sm5_expression_place(&expression, subject_of(session, session->focus.index), out, err);
        sm5_expression_free(&expression);
    }
    return status;
}

sm5_status sm5_session_locate(sm5_session *session, const char *place, uint32_t *resource, uint32_t *element,
                              sm5_error *err)
{
    sm5_place found;
    const sm5_status status = sm5_find_place(session, place, &found, err);
    if (status != SM5_OK) {
        return status;
    }
    if (found.resource == SM5_NONE) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "expected an element of a resource, such as u0[3], found %s", place);
    }
    *resource = found.resource;
    *element = sm5_packed_element(&session->timeline.machine->slots[found.resource].view, found.element);
    return SM5_OK;
}

sm5_status sm5_session_eval(sm5_session *session, const char *expression, sm5_value *out, sm5_error *err)
{
    const sm5_status status = sm5_require_threads(session, err);
    return status == SM5_OK ? sm5_evaluate_text(expression, subject_of(session, session->focus.index), out, err)
                            : status;
}

sm5_status sm5_session_eval_thread(sm5_session *session, sm5_id id, const char *expression, sm5_value *out,
                                   sm5_error *err)
{
    sm5_thread thread;
    sm5_status status = sm5_require_threads(session, err);
    if (status == SM5_OK) {
        status = sm5_find_thread(&session->timeline.machine->grid, id, &thread, err);
    }
    if (status == SM5_OK && thread.group != session->focus.group) {
        return sm5_fail(err, SM5_ERR_STATE, "thread " SM5_ID_FORMAT " is not in the running group",
                        SM5_ID_ARGUMENTS(id));
    }
    return status == SM5_OK ? sm5_evaluate_text(expression, subject_of(session, thread.index), out, err) : status;
}

static void format_value(const sm5_value *value, sm5_type type, sm5_text *text)
{
    char numbers[SM5_VALUE_WORDS * (SM5_WORD_TEXT_SIZE + 2)];
    sm5_text_add(text, sm5_value_format(value, type, numbers, sizeof numbers));
}

sm5_status sm5_session_format(sm5_session *session, const char *expression, sm5_type type, char **out, sm5_error *err)
{
    sm5_value value;
    sm5_member member;
    sm5_text text = {0};
    *out = NULL;
    sm5_status status = sm5_require_threads(session, err);
    if (status != SM5_OK || sm5_session_format_variable(session, 0, expression, type, out, NULL) == SM5_OK) {
        return status;
    }
    status = sm5_session_eval(session, expression, &value, err);
    if (status != SM5_OK) {
        return status;
    }
    if (sm5_member_path_length(session->program, expression) == strlen(expression) &&
        sm5_member_find(subject_of(session, session->focus.index), expression, &member, NULL) == SM5_OK) {
        sm5_member_format(&member, &value, type, &text);
    } else {
        format_value(&value, type, &text);
    }
    *out = sm5_text_take(&text);
    return *out ? SM5_OK : sm5_fail_memory(err);
}

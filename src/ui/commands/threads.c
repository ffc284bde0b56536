/* Commands that look across the threads of the running group. */
#include "ui/commands/commands.h"
#include "ui/show/show.h"

#include <string.h>

static void show_run(ui_writer *out, sm5_id first, sm5_id last, uint32_t count)
{
    ui_write(out, UI_PLAIN, UI_ID, UI_XYZ(first));
    if (count > 1) {
        ui_write(out, UI_PLAIN, " to " UI_ID, UI_XYZ(last));
    }
}

static bool stands_with(sm5_session *session, uint32_t index, const sm5_thread_info *other, sm5_thread_info *out)
{
    return sm5_session_thread(session, index, out) && out->instruction == other->instruction &&
           (out->state == SM5_THREAD_BARRIER) == (other->state == SM5_THREAD_BARRIER) && out->helper == other->helper &&
           !out->absent;
}

/* One line for all the threads that stand where `leader`, the first of them, does. */
static void show_party(const ui_call *call, const sm5_thread_info *leader, uint32_t total)
{
    enum { RUNS_SHOWN = 6 };
    sm5_thread_info thread;
    uint32_t count = 0;
    uint32_t runs = 0;
    const bool focused = stands_with(call->session, sm5_session_focused_index(call->session), leader, &thread);
    ui_write(call->out, UI_PLAIN, "%c ", focused ? '*' : ' ');
    for (uint32_t index = leader->index; index < total; index++) {
        const uint32_t start = index;
        sm5_id ends[2] = {{0}};
        for (; stands_with(call->session, index, leader, &thread); index++) {
            ends[0] = index == start ? thread.thread : ends[0];
            ends[1] = thread.thread;
        }
        count += index - start;
        if (index > start && ++runs <= RUNS_SHOWN) {
            ui_write(call->out, UI_PLAIN, "%s", runs > 1 ? "; " : "");
            show_run(call->out, ends[0], ends[1], index - start);
        }
    }
    ui_write(call->out, UI_PLAIN, "%s", runs > RUNS_SHOWN ? "; ..." : "");
    if (count > 1 || leader->helper) {
        ui_write(call->out, UI_PLAIN, " (%" PRIu32 " %s%s)", count, leader->helper ? "helper" : "thread",
                 ui_plural(count));
    }
    if (leader->state == SM5_THREAD_DONE) {
        ui_write(call->out, UI_LABEL, ": done\n");
    } else {
        ui_write(call->out, UI_LABEL, ": %s %" PRIu32 "\n",
                 leader->state == SM5_THREAD_BARRIER ? "waiting at the barrier" : "running, at instruction",
                 leader->instruction);
    }
}

sm5_status ui_info_threads(ui_call *call)
{
    const sm5_id size = sm5_program_group_size(sm5_session_program(call->session));
    sm5_thread_info thread;
    sm5_thread_info other;
    for (uint32_t index = 0; sm5_session_thread(call->session, index, &thread); index++) {
        uint32_t earlier = 0;
        while (earlier < index && !stands_with(call->session, earlier, &thread, &other)) {
            earlier++;
        }
        if (index == 0) {
            ui_write(call->out, UI_STRONG, "Group " UI_ID "\n", UI_XYZ(thread.group));
        }
        if (earlier == index && !thread.absent) {
            show_party(call, &thread, size.x * size.y * size.z);
        }
    }
    return SM5_OK;
}

typedef struct reading {
    sm5_id thread;
    sm5_status status;
    char text[512]; /* the value, or the error */
} reading;

/* Reads the first thread from *index on that exists, and moves *index past it. */
static bool read_thread(const ui_call *call, uint32_t *index, reading *out)
{
    sm5_thread_info thread;
    sm5_value value;
    do {
        if (!sm5_session_thread(call->session, (*index)++, &thread)) {
            return false;
        }
    } while (thread.absent);
    out->thread = thread.thread;
    out->status = sm5_session_eval_thread(call->session, thread.thread, call->text, &value, call->err);
    if (out->status == SM5_OK) {
        sm5_value_format(&value, call->type, out->text, sizeof out->text);
    } else {
        memcpy(out->text, call->err->message, sizeof out->text);
    }
    return true;
}

sm5_status ui_command_all(ui_call *call)
{
    reading next = {0};
    uint32_t place = 0;
    bool more = read_thread(call, &place, &next);
    for (uint32_t index = 0; more;) {
        const reading first = next;
        const uint32_t start = index;
        sm5_id last;
        do {
            last = next.thread;
            more = read_thread(call, &place, &next);
            index++;
        } while (more && strcmp(first.text, next.text) == 0);
        if (first.status != SM5_OK && start == 0 && !more) {
            return first.status;
        }
        show_run(call->out, first.thread, last, index - start);
        if (index - start > 1) {
            ui_write(call->out, UI_LABEL, " (%" PRIu32 " threads)", index - start);
        }
        ui_write(call->out, first.status == SM5_OK ? UI_STRONG : UI_ERROR, ": %s\n", first.text);
    }
    return SM5_OK;
}

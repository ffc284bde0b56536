/* The subjects of `info`. */
#include "ui/commands/commands.h"
#include "ui/show/show.h"

static sm5_status registers(ui_call *call)
{
    ui_show_registers(call->out, call->session, NULL, call->type);
    return SM5_OK;
}

static bool stand_together(const sm5_thread_info *a, const sm5_thread_info *b)
{
    return a->instruction == b->instruction && (a->state == SM5_THREAD_BARRIER) == (b->state == SM5_THREAD_BARRIER);
}

/* A line for each run of threads that stand together. */
static sm5_status threads(ui_call *call)
{
    const uint32_t focused = sm5_session_focused_index(call->session);
    sm5_thread_info first;
    for (uint32_t index = 0; sm5_session_thread(call->session, index, &first);) {
        sm5_thread_info last = first;
        sm5_thread_info next;
        while (sm5_session_thread(call->session, ++index, &next) && stand_together(&first, &next)) {
            last = next;
        }
        ui_write(call->out, UI_PLAIN, "%c " UI_ID, focused >= first.index && focused < index ? '*' : ' ',
                 UI_XYZ(first.thread));
        if (last.index != first.index) {
            ui_write(call->out, UI_PLAIN, " to " UI_ID " (%" PRIu32 " threads)", UI_XYZ(last.thread),
                     index - first.index);
        }
        if (first.state == SM5_THREAD_DONE) {
            ui_write(call->out, UI_LABEL, ": done\n");
        } else {
            ui_write(call->out, UI_LABEL, ": at %s %" PRIu32 "\n",
                     first.state == SM5_THREAD_BARRIER ? "the barrier" : "instruction", first.instruction);
        }
    }
    return SM5_OK;
}

static sm5_status points(ui_call *call)
{
    uint32_t i = 0;
    for (; sm5_session_point(call->session, i); i++) {
        ui_show_point(call->out, sm5_session_point(call->session, i));
    }
    ui_write(call->out, UI_PLAIN, "%s", i ? "" : "No breakpoints, watchpoints or catches.\n");
    return SM5_OK;
}

static sm5_status bindings(ui_call *call)
{
    const sm5_program *program = sm5_session_program(call->session);
    for (uint32_t i = 0; i < sm5_program_resource_count(program); i++) {
        if (sm5_program_resource(program, i)->kind != SM5_RESOURCE_ARRAY) {
            ui_show_view(call->out, call->session, i);
        }
    }
    return SM5_OK;
}

static sm5_status findings(ui_call *call)
{
    const sm5_finding *found = NULL;
    uint32_t count = 0;
    const sm5_status status = sm5_session_findings(call->session, &found, &count, call->err);
    for (uint32_t i = 0; i < count; i++) {
        ui_show_finding(call->out, sm5_session_program(call->session), &found[i]);
    }
    ui_write(call->out, UI_PLAIN, "%s", count || status != SM5_OK ? "" : "No findings so far.\n");
    return status;
}

const ui_command ui_info_subjects[] = {
    {"registers", "r", "", "The focused thread's inputs, r# and x#", .run = registers},
    {"threads", NULL, "", "Where the threads of the group stand", .run = threads},
    {"breakpoints", "b", "", "Breakpoints, watchpoints and catches", .run = points},
    {"bindings", NULL, "", "What each slot holds", .run = bindings},
    {"findings", NULL, "", "What the checks have found so far", .run = findings},
    {0},
};

const ui_command *ui_info_subject_at(uint32_t index)
{
    return index < UI_COUNT(ui_info_subjects) - 1 ? &ui_info_subjects[index] : NULL;
}

sm5_status ui_command_info(ui_call *call)
{
    const char *word = ui_take_word(call);
    const ui_command *subject = ui_find_command(ui_info_subject_at, word, call->err);
    return subject ? subject->run(call) : ui_fail(call->err, "'info %s' is no subject; try help info", word);
}

/* Explaining a value, and going to the moments that come up. */
#include "ui/commands/commands.h"
#include "ui/show/show.h"

#include <stdlib.h>
#include <string.h>

enum { DEFAULT_CAUSES = 24 };

sm5_status ui_command_why(ui_call *call)
{
    const sm5_cause *causes = NULL;
    uint32_t count = 0;
    const uint32_t limit = call->count ? call->count : DEFAULT_CAUSES;
    const sm5_status status = sm5_session_why(call->session, call->text, limit, &causes, &count, call->err);
    if (status != SM5_OK) {
        return status;
    }
    sm5_instant *instants = calloc(count + 1, sizeof *instants);
    if (!instants) {
        return ui_fail_memory(call->err);
    }
    bool cut = false;
    for (uint32_t i = 0; i < count; i++) {
        instants[i] = causes[i].when;
        cut |= causes[i].cut;
    }
    free(call->debugger->causes);
    call->debugger->causes = instants;
    call->debugger->cause_count = count;
    ui_show_causes(call->out, call->session, causes, count, call->type);
    if (cut) {
        ui_write(call->out, UI_LABEL, "goto N goes to line N's moment; why/%" PRIu64 " %s follows the ... further.\n",
                 4 * (uint64_t)limit, call->text);
    } else if (count > 1) {
        ui_write(call->out, UI_LABEL, "goto N goes to line N's moment.\n");
    }
    return SM5_OK;
}

/* Reads the call's text as a number from 1 to `count`, and gives its index. */
static sm5_status choose(const ui_call *call, const char *what, uint32_t count, uint32_t *index)
{
    uint32_t number = 0;
    if (ui_parse_number(call->text, "a number", &number, call->err) != SM5_OK) {
        return ui_usage_error(call);
    }
    *index = number - 1;
    return *index < count ? SM5_OK
                          : ui_fail(call->err, "there is no %s %" PRIu32 "; there %s %" PRIu32, what, number,
                                    count == 1 ? "is" : "are", count);
}

static sm5_status go_to_finding(const ui_call *call)
{
    const sm5_finding *findings = NULL;
    uint32_t count = 0;
    uint32_t index = 0;
    sm5_status status = sm5_session_known_findings(call->session, &findings, &count, call->err);
    status = status == SM5_OK ? choose(call, "finding", count, &index) : status;
    return status == SM5_OK ? sm5_session_go_to_finding(call->session, &findings[index], call->err) : status;
}

static sm5_status go_to_edit(const ui_call *call)
{
    uint32_t count = 0;
    uint32_t index = 0;
    while (sm5_session_edit(call->session, count)) {
        count++;
    }
    const sm5_status status = choose(call, "edit", count, &index);
    return status == SM5_OK ? sm5_session_go_to(call->session, sm5_session_edit(call->session, index)->when, call->err)
                            : status;
}

static sm5_status go_to_cause(const ui_call *call)
{
    uint32_t index = 0;
    if (call->debugger->cause_count == 0) {
        return ui_fail(call->err, "goto N goes to a line of the last why; until N runs to an instruction");
    }
    const sm5_status status = choose(call, "line", call->debugger->cause_count, &index);
    return status == SM5_OK ? sm5_session_go_to(call->session, call->debugger->causes[index], call->err) : status;
}

static sm5_status go_to(ui_call *call)
{
    if (*call->text >= '0' && *call->text <= '9') {
        return go_to_cause(call);
    }
    const char *word = ui_take_word(call);
    if (strcmp(word, "start") == 0 && !*call->text) {
        return sm5_session_go_to_start(call->session, call->err);
    }
    if (strcmp(word, "end") == 0 && !*call->text) {
        return sm5_session_run(call->session, call->err);
    }
    if (strcmp(word, "finding") == 0) {
        return go_to_finding(call);
    }
    return strcmp(word, "edit") == 0 ? go_to_edit(call) : ui_usage_error(call);
}

sm5_status ui_command_goto(ui_call *call)
{
    return ui_after_move(call, go_to(call));
}

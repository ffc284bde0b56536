/* sm5dbg explain */
#include "ui/arguments.h"
#include "ui/show/show.h"

#include <string.h>

static void show_code(ui_writer *out, const sm5_explanation *explanation)
{
    ui_write(out, UI_LABEL, "\nExample%s%s:\n", *explanation->setup ? ", with " : "", explanation->setup);
    for (const char *line = explanation->example; *line;) {
        const size_t length = strcspn(line, "\n");
        ui_write(out, UI_PLAIN, "    %.*s\n", (int)length, line);
        line += length + (line[length] == '\n');
    }
}

static sm5_status show_outcome(ui_writer *out, const sm5_explanation *explanation, sm5_error *err)
{
    sm5_session *session = explanation->session;
    const sm5_finding *findings = NULL;
    uint32_t count = 0;
    sm5_effect effect;
    sm5_status status = sm5_session_run(session, err);
    if (status == SM5_OK && explanation->rule) {
        status = sm5_session_findings(session, &findings, &count, err);
    } else if (status == SM5_OK && sm5_session_effect_at(session, explanation->instruction, &effect, NULL) == SM5_OK) {
        ui_write(out, UI_PLAIN, "\n");
        ui_show_effect(out, sm5_session_program(session), &effect, SM5_TYPE_AUTO);
    }
    for (uint32_t i = 0; i < count; i++) {
        ui_write(out, UI_PLAIN, "\n");
        ui_show_finding(out, sm5_session_program(session), &findings[i]);
    }
    return status;
}

int ui_explain(const ui_arguments *arguments)
{
    ui_file_writer file = ui_writer_to(stdout);
    ui_writer *out = &file.writer;
    sm5_explanation explanation;
    sm5_error err;
    if (sm5_explain(ui_argument_of(arguments, UI_FLAG_OPERAND), &explanation, &err) != SM5_OK) {
        return ui_complain(&err);
    }
    const sm5_rule_info *rule = explanation.rule;
    ui_write(out, UI_STRONG, "%s", explanation.name);
    if (rule) {
        ui_write(out, UI_PLAIN, " (%s%s): %s.\nOutcome", sm5_severity_name(rule->severity),
                 rule->by_default ? "" : ", off until --checks or catch names it", rule->summary);
    }
    ui_write(out, UI_PLAIN, ": %s.\n", explanation.meaning);
    if (*explanation.example) {
        show_code(out, &explanation);
    }
    const sm5_status status = explanation.session ? show_outcome(out, &explanation, &err) : SM5_OK;
    sm5_session_free(explanation.session);
    return status == SM5_OK ? UI_EXIT_CLEAN : ui_complain(&err);
}

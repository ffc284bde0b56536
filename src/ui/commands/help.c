/* Help and completion, both made from the tables. */
#include "ui/commands/commands.h"

#include <string.h>

static void list_commands(ui_writer *out, const ui_command *commands)
{
    for (const ui_command *command = commands; command->name; command++) {
        char names[48];
        (void)snprintf(names, sizeof names, "%s%s%s", command->name, command->alias ? ", " : "",
                       command->alias ? command->alias : "");
        ui_write(out, UI_STRONG, "  %-20s", names);
        ui_write(out, UI_PLAIN, " %s\n", command->summary);
    }
}

static void explain_command(ui_writer *out, const ui_command *command)
{
    ui_write(out, UI_STRONG, "%s%s %s\n", command->name, command->formatted ? "[/FORMAT]" : "", command->usage);
    ui_write(out, UI_PLAIN, "%s.\n", command->summary);
    if (command->alias) {
        ui_write(out, UI_LABEL, "Short form: %s\n", command->alias);
    }
    if (command->example) {
        ui_write(out, UI_LABEL, "Example: %s\n", command->example);
    }
    if (command->vocabulary == UI_SUBJECTS) {
        list_commands(out, ui_info_subjects);
    }
}

static ui_command row_for(const script_command *defined)
{
    return (ui_command){.name = defined->name, .usage = defined->usage, .summary = defined->summary};
}

/* A name can be both a command and an opcode, as `break` is. */
static bool explain_term(ui_writer *out, const char *term)
{
    sm5_opcode_help opcode;
    const bool is_opcode = sm5_opcode_find(term, &opcode);
    if (is_opcode) {
        ui_write(out, UI_STRONG, "The instruction %s: ", opcode.mnemonic);
        ui_write(out, UI_PLAIN, "%s\n", opcode.effect);
    }
    const sm5_rule_info *rule = NULL;
    for (uint32_t i = 0; (rule = sm5_rule_at(i)); i++) {
        if (strcmp(term, rule->id) == 0) {
            ui_write(out, UI_STRONG, "The %s %s: ", sm5_severity_name(rule->severity), rule->id);
            ui_write(out, UI_PLAIN, "%s\n", rule->summary);
            return true;
        }
    }
    return is_opcode;
}

sm5_status ui_command_help(ui_call *call)
{
    if (!*call->text) {
        for (uint32_t i = 0; ui_chapter_at(i); i++) {
            ui_write(call->out, UI_NOTE, "%s\n", ui_chapter_at(i)->title);
            list_commands(call->out, ui_chapter_at(i)->commands);
        }
        const script_command *defined = NULL;
        for (uint32_t i = 0; (defined = script_command_at(call->debugger->target.lua, i)); i++) {
            ui_write(call->out, UI_NOTE, "%s", i ? "" : "Defined in Lua\n");
            list_commands(call->out, (const ui_command[]){row_for(defined), {0}});
        }
        return SM5_OK;
    }
    const char *term = ui_take_word(call);
    if (ui_find_lua_command(call->debugger, term)) {
        const ui_command row = row_for(ui_find_lua_command(call->debugger, term));
        explain_command(call->out, &row);
        return SM5_OK;
    }
    const ui_command *command = ui_find_command(ui_command_at, term, call->err);
    if (command) {
        explain_command(call->out, command);
    }
    return explain_term(call->out, term) || command ? SM5_OK
                                                    : ui_fail(call->err, "'%s' is no command, opcode or rule", term);
}

static void offer(ui_completions *found, const char *word, const char *ending)
{
    if (found->count == UI_COUNT(found->candidates) || strncmp(word, found->word, strlen(found->word)) != 0) {
        return;
    }
    char *candidate = found->candidates[found->count];
    (void)snprintf(candidate, sizeof found->candidates[0], "%s%s", word, ending);
    size_t shared = 0;
    while (candidate[shared] && candidate[shared] == found->candidates[0][shared] &&
           (!found->count || shared < found->shared)) {
        shared++;
    }
    found->shared = shared;
    found->count++;
}

static void offer_commands(ui_completions *found, const ui_command *(*at)(uint32_t))
{
    for (uint32_t i = 0; at(i); i++) {
        offer(found, at(i)->name, " ");
    }
}

static void offer_places(ui_completions *found, const sm5_program *program)
{
    char name[2 * SM5_NAME_SIZE];
    for (uint32_t i = 0; i < sm5_program_resource_count(program); i++) {
        offer(found, sm5_program_resource(program, i)->slot, "");
        if (sm5_program_resource(program, i)->name) {
            offer(found, sm5_program_resource(program, i)->name, "");
        }
    }
    for (uint32_t i = 0; sm5_program_io_register(program, i); i++) {
        offer(found, sm5_program_io_register(program, i), "");
    }
    for (uint32_t i = 0; i < sm5_program_temp_count(program); i++) {
        (void)snprintf(name, sizeof name, "r%" PRIu32, i);
        offer(found, name, "");
    }
}

static void offer_rules(ui_completions *found)
{
    for (uint32_t i = 0; sm5_rule_at(i); i++) {
        offer(found, sm5_rule_at(i)->id, "");
    }
}

static void offer_vocabulary(ui_completions *found, ui_vocabulary vocabulary, const sm5_program *program)
{
    sm5_opcode_help opcode;
    switch (vocabulary) {
    case UI_PLACES:
        offer_places(found, program);
        break;
    case UI_RULES:
        offer(found, "oob", "");
        offer(found, "error", "");
        offer(found, "all", "");
        offer_rules(found);
        break;
    case UI_TOPICS:
        offer_commands(found, ui_command_at);
        offer_rules(found);
        for (uint32_t i = 0; *found->word && sm5_opcode_at(i, &opcode); i++) {
            offer(found, opcode.mnemonic, "");
        }
        break;
    case UI_SUBJECTS:
        offer_commands(found, ui_info_subject_at);
        break;
    case UI_OPTIONS:
        for (uint32_t i = 0; sm5_option_at(i); i++) {
            offer(found, sm5_option_at(i)->name, " ");
        }
        break;
    default:
        break;
    }
}

void ui_complete(const ui_debugger *debugger, const char *line, ui_completions *out)
{
    line += strspn(line, " ");
    out->count = 0;
    out->word = line + strlen(line);
    while (out->word > line && !strchr(" ()[],+*/=<>&|!", out->word[-1])) {
        out->word--;
    }
    if (out->word == line) {
        offer_commands(out, ui_command_at);
        for (uint32_t i = 0; script_command_at(debugger->target.lua, i); i++) {
            offer(out, script_command_at(debugger->target.lua, i)->name, " ");
        }
        return;
    }
    char name[48];
    sm5_error err;
    (void)snprintf(name, sizeof name, "%.*s", (int)strcspn(line, " /"), line);
    const ui_command *command = ui_find_command(ui_command_at, name, &err);
    offer_vocabulary(out, command ? command->vocabulary : UI_NO_WORDS, sm5_session_program(debugger->target.session));
}

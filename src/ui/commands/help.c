/* Help, made from the tables. */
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

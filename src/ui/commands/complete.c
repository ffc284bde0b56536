/* Completion, made from the tables, the shader's names and the names of files. */
#include "ui/commands/commands.h"
#include "ui/show/show.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>

static void offer(ui_completions *found, const char *word, const char *ending)
{
    if (found->count == UI_COUNT(found->candidates) || strncmp(word, found->word, strlen(found->word)) != 0) {
        return;
    }
    char *candidate = found->candidates[found->count];
    (void)snprintf(candidate, sizeof found->candidates[0], "%s%s", word, ending);
    ui_disarm(candidate); /* the line editor echoes it */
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

static void offer_hlsl_names(ui_completions *found, const sm5_session *session)
{
    const sm5_program *program = sm5_session_program(session);
    const sm5_variable_info *variable = NULL;
    for (uint32_t i = 0; (variable = sm5_source_variable_at(program, ui_focused_thread(session).instruction, 0, i));
         i++) {
        offer(found, variable->name, "");
    }
    for (uint32_t i = 0; i < sm5_program_resource_count(program); i++) {
        const bool constants = sm5_program_resource(program, i)->kind == SM5_RESOURCE_CONSTANTS;
        const sm5_layout *layout = constants ? sm5_program_layout(program, i) : NULL;
        for (const sm5_layout *member = layout ? layout->members : NULL; member; member = member->next) {
            offer(found, member->name, "");
        }
    }
}

static void offer_slots(ui_completions *found, const sm5_program *program)
{
    for (uint32_t i = 0; i < sm5_program_resource_count(program); i++) {
        const sm5_resource_info *info = sm5_program_resource(program, i);
        offer(found, info->slot, "");
        if (info->name) {
            offer(found, info->name, "");
        }
    }
}

static void offer_registers(ui_completions *found, const sm5_program *program)
{
    char name[2 * SM5_NAME_SIZE];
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

/* The folder is what stands between `start` and the word, which begins after the last slash. */
static void offer_files(ui_completions *found, const char *start)
{
    found->word = strrchr(start, '/') ? strrchr(start, '/') + 1 : start;
    char folder[PATH_MAX];
    (void)snprintf(folder, sizeof folder, "%.*s.", (int)(found->word - start), start);
    char expanded[PATH_MAX];
    sm5_error err;
    const ui_call call = {.text = folder, .err = &err};
    struct dirent **entries = NULL;
    const int count =
        ui_expand_file_name(&call, 0, expanded) == SM5_OK ? scandir(expanded, &entries, NULL, alphasort) : 0;
    for (int i = 0; i < count; i++) {
        struct dirent *entry = entries[i];
        const bool hidden = entry->d_name[0] == '.' && found->word[0] != '.';
        if (!hidden && strlen(entry->d_name) + 1 < sizeof found->candidates[0]) {
            offer(found, entry->d_name, entry->d_type == DT_DIR ? "/" : "");
        }
        free(entry);
    }
    free((void *)entries);
}

static void offer_vocabulary(ui_completions *found, ui_vocabulary vocabulary, const char *line,
                             const sm5_session *session)
{
    const sm5_program *program = sm5_session_program(session);
    sm5_opcode_help opcode;
    switch (vocabulary) {
    case UI_PLACES:
        offer_slots(found, program);
        offer_registers(found, program);
        offer_hlsl_names(found, session);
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
    case UI_FILES:
        offer_files(found, strrchr(line, ' ') ? strrchr(line, ' ') + 1 : found->word);
        break;
    case UI_SLOT_AND_FILE:
        if (strchr(line, '=')) {
            offer_files(found, strchr(line, '=') + 1);
        } else {
            offer_slots(found, program);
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
    offer_vocabulary(out, command ? command->vocabulary : UI_NO_WORDS, line, debugger->target.session);
}

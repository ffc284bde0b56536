/* An effect record: the sources through their swizzles, the address, and what the mask writes and keeps. */
#include "ui/show/show.h"

#include <string.h>

static const char letters[] = "xyzw";

static void show_source(ui_writer *out, const sm5_effect_source *source, sm5_type type)
{
    ui_write(out, UI_LABEL, "  source   ");
    ui_write(out, UI_PLAIN, "%-12s", source->text);
    for (uint32_t c = 0; c < 4; c++) {
        if (source->used >> c & 1) {
            ui_write(out, UI_LABEL, "  %s%s%c%s = ", source->negated ? "-" : "", source->absolute ? "|" : "",
                     letters[source->swizzle[c]], source->absolute ? "|" : "");
            ui_write_word(out, UI_PLAIN, source->value[c], type, 0);
        }
    }
    ui_write(out, UI_PLAIN, "\n");
}

static void show_access(ui_writer *out, const sm5_effect_access *access, sm5_type type)
{
    ui_write(out, UI_LABEL, "  address  ");
    ui_write(out, UI_PLAIN, "%s  ", access->arithmetic);
    ui_write(out, access->rule ? UI_ERROR : UI_GOOD, "%s\n", access->rule ? access->rule : "in bounds");
    for (uint32_t k = 0; access->kind != SM5_ACCESS_LOAD && k < 4; k++) {
        if (access->performed >> k & 1) {
            ui_write(out, UI_LABEL, "  word %" PRIu32 "   ", k);
            ui_write_word(out, UI_PLAIN, access->before[k], type, 0);
            ui_write(out, UI_LABEL, " -> ");
            ui_write_word(out, UI_CHANGED, access->after[k], type, 0);
            ui_write(out, UI_PLAIN, "\n");
        }
    }
}

static void show_result(ui_writer *out, const sm5_effect *effect, const sm5_effect_result *result, sm5_type type)
{
    for (uint32_t c = 0; c < 4; c++) {
        if (!(result->mask >> c & 1)) {
            continue;
        }
        ui_write(out, UI_STRONG, "  %s.%c", result->name, letters[c]);
        if (effect->has_access && effect->access.kind == SM5_ACCESS_LOAD) {
            ui_write(out, UI_LABEL, " <- %c", letters[effect->access.swizzle[c]]);
        }
        ui_write(out, UI_PLAIN, "  ");
        ui_write_word(out, UI_PLAIN, result->before[c], type, 0);
        ui_write(out, UI_LABEL, " -> ");
        ui_write_word(out, UI_CHANGED, result->after[c], type, 0);
        ui_write(out, UI_LABEL, "%s\n", effect->saturated ? "  saturated" : "");
    }
    for (uint32_t c = 0; result->mask != 0xf && c < 4; c++) {
        if (!(result->mask >> c & 1)) {
            ui_write(out, UI_LABEL, "  %s.%c kept", result->name, letters[c]);
        }
    }
    ui_write(out, UI_PLAIN, "%s", result->mask != 0xf ? "\n" : "");
}

void ui_show_effect(ui_writer *out, const sm5_program *program, const sm5_effect *effect, sm5_type type)
{
    ui_write(out, UI_STRONG, "%" PRIu32 "  %s\n", effect->instruction,
             sm5_program_instruction(program, effect->instruction)->brief);
    for (uint32_t i = 0; i < effect->source_count; i++) {
        if (strncmp(effect->sources[i].text, "l(", 2) != 0) {
            show_source(out, &effect->sources[i], type);
        }
    }
    if (effect->has_access) {
        show_access(out, &effect->access, type);
    }
    for (uint32_t i = 0; i < effect->result_count; i++) {
        show_result(out, effect, &effect->results[i], type);
    }
    for (uint32_t i = 0; i < effect->finding_count; i++) {
        const sm5_finding *finding = &effect->findings[i];
        ui_write(out, finding->severity == SM5_SEVERITY_ERROR ? UI_ERROR : UI_NOTE, "  %s", finding->rule);
        ui_write(out, UI_PLAIN, ": %s\n", finding->outcome);
    }
    if (effect->next == SM5_NONE) {
        ui_write(out, UI_LABEL, "  the thread returns\n");
    } else if (effect->next != effect->instruction + 1) {
        ui_write(out, UI_LABEL, "  goes to %" PRIu32 "\n", effect->next);
    }
}

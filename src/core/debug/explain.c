#include "debug/examples.h"

#include <inttypes.h>
#include <sm5dbg/sm5dbg.h>

static sm5_status bind_all(sm5_session *session, const char *bindings, sm5_text *setup, sm5_error *err)
{
    char copy[128];
    sm5_text text = SM5_TEXT_OVER(copy);
    sm5_text_add(&text, bindings ? bindings : "");
    sm5_status status = SM5_OK;
    for (char *rest = bindings ? copy : NULL; status == SM5_OK && rest;) {
        char *spec = strsep(&rest, " ");
        sm5_text_printf(setup, "%s--bind %s", setup->length ? " " : "", spec);
        const char *slot = strsep(&spec, "=");
        status = sm5_session_bind(session, slot, spec, NULL, err);
    }
    return status;
}

static sm5_status open_example(sm5_example example, sm5_explanation *out, sm5_error *err)
{
    char listing[sizeof out->example + 128];
    sm5_text text = SM5_TEXT_OVER(listing);
    sm5_text setup = SM5_TEXT_OVER(out->setup);
    if (!example.stage) {
        sm5_text_printf(&text, "cs_5_0\ndcl_input vThreadID.x\ndcl_temps 4\n%s",
                        example.threads > 1 ? "" : "dcl_thread_group 1, 1, 1\n");
    }
    sm5_text_printf(&text, "%s\nret", out->example);
    sm5_program *program = NULL;
    sm5_status status = sm5_program_load(listing, text.length, "example", &program, err);
    if (status == SM5_OK) {
        status = sm5_session_open(program, &out->session, err);
        sm5_program_free(program);
    }
    if (status == SM5_OK) {
        status = bind_all(out->session, example.bindings, &setup, err);
    }
    if (status == SM5_OK) {
        status = bind_all(out->session, example.input, &setup, err);
    }
    if (status == SM5_OK && out->rule && !out->rule->by_default) {
        sm5_text_printf(&setup, "%s--checks %s", setup.length ? " " : "", out->name);
        status = sm5_session_set_option(out->session, "checks", out->name, err);
    }
    if (example.groups > 1) {
        sm5_text_printf(&setup, "%s--dispatch %" PRIu32, setup.length ? " " : "", example.groups);
    }
    return status == SM5_OK ? sm5_session_dispatch(out->session, (sm5_id){sm5_max(example.groups, 1), 1, 1}, err)
                            : status;
}

static sm5_status add_example(sm5_example example, bool runs, sm5_explanation *out, sm5_error *err)
{
    sm5_text text = SM5_TEXT_OVER(out->example);
    if (!example.code) {
        return SM5_OK;
    }
    if (example.threads > 1) {
        sm5_text_printf(&text, "dcl_thread_group %" PRIu32 ", 1, 1\n", example.threads);
    }
    sm5_text_printf(&text, "%s%s", example.stage ? example.stage : "", example.code);
    const sm5_status status = runs ? open_example(example, out, err) : SM5_OK;
    if (status != SM5_OK) {
        sm5_session_free(out->session);
        out->session = NULL;
    }
    return status;
}

static sm5_status explain_opcode(const sm5_opcode_info *info, sm5_explanation *out, sm5_error *err)
{
    char code[sizeof out->example];
    sm5_text text = SM5_TEXT_OVER(code);
    *out = (sm5_explanation){.name = info->mnemonic, .meaning = info->effect};
    const bool runs = info->code != SM5_OP_FCALL;
    const sm5_status status = add_example(sm5_opcode_example(info, &text), runs, out, err);
    const sm5_program *program = out->session ? sm5_session_program(out->session) : NULL;
    while (program && program->instructions.items[out->instruction]->info != info) {
        out->instruction++;
    }
    return status;
}

sm5_status sm5_explain(const char *term, sm5_explanation *out, sm5_error *err)
{
    for (sm5_rule rule = 0; rule < SM5_RULE_NONE; rule++) {
        const sm5_rule_info *info = sm5_rule_at(rule);
        if (strcmp(term, info->id) == 0) {
            *out = (sm5_explanation){.name = info->id, .rule = info, .meaning = sm5_rule_outcome(rule)};
            return add_example(sm5_rule_example(rule), true, out, err);
        }
    }
    const char *suffixes = NULL;
    const sm5_opcode_info *info = sm5_opcode_by_name(term, &suffixes);
    if (!info || !sm5_takes_suffixes(info, suffixes)) {
        return sm5_fail(err, SM5_ERR_NOT_FOUND,
                        "'%s' is neither a rule, such as oob-read, nor an instruction, such as ld_raw", term);
    }
    return explain_opcode(info, out, err);
}

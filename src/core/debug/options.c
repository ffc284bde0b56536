/* The options of a session. The command line, the prompt and Lua all set them through this table. */
#include "base/scan.h"
#include "debug/session.h"

static sm5_status set_checks(sm5_settings *settings, const char *value, sm5_error *err)
{
    return sm5_parse_rules(value, &settings->checks, err);
}

static sm5_status set_max_steps(sm5_settings *settings, const char *value, sm5_error *err)
{
    const sm5_status status = sm5_parse_u64(value, &settings->max_steps, err);
    if (status == SM5_OK && settings->max_steps == 0) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "expected at least 1, found 0");
    }
    return status;
}

static sm5_status set_history(sm5_settings *settings, const char *value, sm5_error *err)
{
    uint64_t mebibytes = 0;
    const sm5_status status = sm5_parse_u64(value, &mebibytes, err);
    settings->history_bytes = sm5_min64(mebibytes, UINT32_MAX) << 20;
    return status;
}

static sm5_status set_cpu(sm5_settings *settings, const char *value, sm5_error *err)
{
    char known[64];
    sm5_text list = SM5_TEXT_OVER(known);
    const sm5_cpu_path *path = NULL;
    for (uint32_t i = 0; (path = sm5_cpu_path_at(i)); i++) {
        if (path->available() && strcmp(value, path->name) == 0) {
            settings->cpu = path;
            return SM5_OK;
        }
        if (path->available()) {
            sm5_text_join(&list, ", ", path->name);
        }
    }
    return sm5_fail(err, SM5_ERR_ARGUMENT, "this machine runs %s; found '%s'", known, value);
}

static const struct {
    sm5_option_help help;
    sm5_status (*set)(sm5_settings *settings, const char *value, sm5_error *err);
} options[] = {
    {{"checks", "all|none|LIST", "The rules to check, with commas between (default: all)"}, set_checks},
    {{"max-steps", "N", "The most instructions that one thread may execute (default: 10000000)"}, set_max_steps},
    {{"history", "MIB", "Memory for checkpoints; with 0, going back starts over (default: 256)"}, set_history},
    {{"cpu", "portable|avx2|avx512", "The vector code to use; all give the same bits (default: the fastest)"}, set_cpu},
};

const sm5_option_help *sm5_option_at(uint32_t index)
{
    return index < SM5_COUNT(options) ? &options[index].help : NULL;
}

sm5_status sm5_session_set_option(sm5_session *session, const char *name, const char *value, sm5_error *err)
{
    char known[256];
    sm5_text list = SM5_TEXT_OVER(known);
    for (size_t i = 0; i < SM5_COUNT(options); i++) {
        sm5_text_join(&list, ", ", options[i].help.name);
        if (strcmp(name, options[i].help.name) != 0) {
            continue;
        }
        const sm5_settings before = session->options;
        sm5_status status = options[i].set(&session->options, value, err);
        if (status == SM5_OK && session->timeline.machine) {
            status = sm5_session_dispatch(session, session->timeline.groups, err);
        }
        if (status != SM5_OK) {
            session->options = before;
            sm5_error_prefix(err, "%s: ", name);
        }
        return status;
    }
    return sm5_fail(err, SM5_ERR_ARGUMENT, "unknown option '%s'; expected one of %s", name, known);
}

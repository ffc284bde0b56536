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

static sm5_status set_schedule(sm5_settings *settings, const char *value, sm5_error *err)
{
    static const char seeded[] = "seed:";
    if (strncmp(value, seeded, strlen(seeded)) == 0) {
        settings->schedule.kind = SM5_SCHEDULE_SEEDED;
        return sm5_parse_u64(value + strlen(seeded), &settings->schedule.seed, err);
    }
    if (strcmp(value, "forward") != 0 && strcmp(value, "reverse") != 0) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "expected forward, reverse or seed:N, found '%s'", value);
    }
    settings->schedule = (sm5_schedule){value[0] == 'f' ? SM5_SCHEDULE_FORWARD : SM5_SCHEDULE_REVERSE, 0};
    return SM5_OK;
}

/* Reads "RULE" or "RULE:INSTRUCTION". "none" starts the list afresh. */
static sm5_status add_waiver(sm5_waivers *waivers, const char *text, size_t length, sm5_error *err)
{
    char item[64];
    sm5_text copy = SM5_TEXT_OVER(item);
    sm5_text_printf(&copy, "%.*s", (int)length, text);
    char *number = item;
    sm5_waiver waiver = {.instruction = SM5_NONE};
    const sm5_status status = sm5_parse_rules(strsep(&number, ":"), &waiver.rules, err);
    sm5_scanner scan = {number, err};
    if (status != SM5_OK || (number && !(sm5_scan_u32(&scan, &waiver.instruction) && sm5_scan_end(&scan)))) {
        return SM5_ERR_ARGUMENT;
    }
    if (!waiver.rules) {
        waivers->count = 0;
    } else if (waivers->count == SM5_COUNT(waivers->items)) {
        return sm5_fail(err, SM5_ERR_LIMIT, "more than %zu findings are accepted", SM5_COUNT(waivers->items));
    } else {
        waivers->items[waivers->count++] = waiver;
    }
    return SM5_OK;
}

static sm5_status set_accept(sm5_settings *settings, const char *value, sm5_error *err)
{
    sm5_status status = SM5_OK;
    do {
        const size_t length = strcspn(value, ",");
        status = add_waiver(&settings->waivers, value, length, err);
        value += length + (value[length] == ',');
    } while (status == SM5_OK && *value);
    return status;
}

static sm5_status set_jobs(sm5_settings *settings, const char *value, sm5_error *err)
{
    uint64_t jobs = 0;
    const sm5_status status = sm5_parse_u64(value, &jobs, err);
    if (status == SM5_OK && (jobs == 0 || jobs > SM5_MAX_JOBS)) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "expected 1 to %u, found %" PRIu64, SM5_MAX_JOBS, jobs);
    }
    settings->jobs = (uint32_t)jobs;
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

static void show_rules(sm5_rule_set rules, const char *suffix, sm5_text *text)
{
    char item[64];
    SM5_EACH_BIT (rule, rules) {
        sm5_text named = SM5_TEXT_OVER(item);
        sm5_text_printf(&named, "%s%s", sm5_rule_at(rule)->id, suffix);
        sm5_text_join(text, ",", item);
    }
}

static void show_checks(const sm5_settings *settings, sm5_text *text)
{
    const sm5_rule_set all = sm5_default_rules();
    const bool has_all = (settings->checks & all) == all;
    sm5_text_add(text, has_all ? "all" : settings->checks ? "" : "none");
    show_rules(has_all ? settings->checks & ~all : settings->checks, "", text);
}

static void show_accept(const sm5_settings *settings, sm5_text *text)
{
    sm5_text_add(text, "none");
    for (uint32_t i = 0; i < settings->waivers.count; i++) {
        const sm5_waiver *waiver = &settings->waivers.items[i];
        char suffix[16];
        sm5_text number = SM5_TEXT_OVER(suffix);
        if (waiver->instruction != SM5_NONE) {
            sm5_text_printf(&number, ":%" PRIu32, waiver->instruction);
        }
        show_rules(waiver->rules, suffix, text);
    }
}

static void show_schedule(const sm5_settings *settings, sm5_text *text)
{
    if (settings->schedule.kind == SM5_SCHEDULE_SEEDED) {
        sm5_text_printf(text, "seed:%" PRIu64, settings->schedule.seed);
    } else {
        sm5_text_add(text, settings->schedule.kind == SM5_SCHEDULE_FORWARD ? "forward" : "reverse");
    }
}

static void show_max_steps(const sm5_settings *settings, sm5_text *text)
{
    sm5_text_printf(text, "%" PRIu64, settings->max_steps);
}

static void show_jobs(const sm5_settings *settings, sm5_text *text)
{
    sm5_text_printf(text, "%" PRIu32, settings->jobs);
}

static void show_history(const sm5_settings *settings, sm5_text *text)
{
    sm5_text_printf(text, "%" PRIu64, settings->history_bytes >> 20);
}

static void show_cpu(const sm5_settings *settings, sm5_text *text)
{
    sm5_text_add(text, settings->cpu->name);
}

static const struct {
    sm5_option_help help;
    sm5_status (*set)(sm5_settings *settings, const char *value, sm5_error *err);
    void (*show)(const sm5_settings *settings, sm5_text *text);
} options[] = {
    {{"checks", "all|none|LIST", "The rules to check, with commas between (default: all)"}, set_checks, show_checks},
    {{"accept", "RULE[:N],...", "Known findings to leave out, by rule and instruction; it adds up"},
     set_accept,
     show_accept},
    {{"schedule", "forward|reverse|seed:N", "The order in which groups and threads run (default: forward)"},
     set_schedule,
     show_schedule},
    {{"max-steps", "N", "The most instructions that one thread may execute (default: 10000000)"},
     set_max_steps,
     show_max_steps},
    {{"jobs", "N", "Host threads for a run with no history; no result depends on it (default: all cores)"},
     set_jobs,
     show_jobs},
    {{"history", "MIB", "Memory for checkpoints; with 0, going back starts over (default: 256)"},
     set_history,
     show_history},
    {{"cpu", "portable|avx2|avx512", "The vector code to use; all give the same bits (default: the fastest)"},
     set_cpu,
     show_cpu},
};

const sm5_option_help *sm5_option_at(uint32_t index)
{
    return index < SM5_COUNT(options) ? &options[index].help : NULL;
}

static sm5_status find_option(const char *name, uint32_t *index, sm5_error *err)
{
    char known[256];
    sm5_text list = SM5_TEXT_OVER(known);
    for (*index = 0; *index < SM5_COUNT(options); ++*index) {
        if (strcmp(name, options[*index].help.name) == 0) {
            return SM5_OK;
        }
        sm5_text_join(&list, ", ", options[*index].help.name);
    }
    return sm5_fail(err, SM5_ERR_ARGUMENT, "unknown option '%s'; expected one of %s", name, known);
}

sm5_status sm5_session_set_option(sm5_session *session, const char *name, const char *value, sm5_error *err)
{
    uint32_t index = 0;
    sm5_status status = find_option(name, &index, err);
    if (status != SM5_OK) {
        return status;
    }
    const sm5_settings before = session->options;
    session->options.given |= 1U << index;
    status = options[index].set(&session->options, value, err);
    if (status == SM5_OK && session->timeline.machine) {
        status = sm5_session_dispatch(session, session->timeline.groups, err);
    }
    if (status != SM5_OK) {
        session->options = before;
        sm5_error_prefix(err, "%s: ", name);
    }
    return status;
}

sm5_status sm5_session_option(const sm5_session *session, const char *name, char **out, sm5_error *err)
{
    uint32_t index = 0;
    const sm5_status status = find_option(name, &index, err);
    *out = NULL;
    if (status != SM5_OK || !sm5_has_bit(session->options.given, index)) {
        return status;
    }
    sm5_text text = {0};
    options[index].show(&session->options, &text);
    *out = sm5_text_take(&text);
    return *out ? SM5_OK : sm5_fail_memory(err);
}

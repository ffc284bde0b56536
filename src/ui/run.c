/* sm5dbg run */
#include "ui/report.h"
#include "ui/setup.h"
#include "ui/show/loops.h"
#include "ui/show/messages.h"
#include "ui/show/profile.h"
#include "ui/show/show.h"

#include <stdlib.h>
#include <time.h>

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* With `write` false this only makes sure that each can be dumped, before the time is spent on a run. */
static sm5_status dump_all(sm5_session *session, const ui_arguments *arguments, bool write, sm5_error *err)
{
    sm5_status status = SM5_OK;
    for (int i = 0; status == SM5_OK && i < arguments->count; i++) {
        uint32_t resource = 0;
        const char *path = NULL;
        if (arguments->items[i].flag != UI_FLAG_DUMP) {
            continue;
        }
        status = ui_parse_slot(session, arguments->items[i].value, &resource, &path, err);
        if (status == SM5_OK) {
            status = write ? sm5_session_dump(session, resource, path, err)
                           : sm5_session_check_dump(session, resource, path, err);
        }
        if (status != SM5_OK) {
            ui_fail(err, "--dump: %s", err->message);
        }
    }
    return status;
}

static void show_outcome(sm5_session *session, const sm5_instruction_profile *profile)
{
    ui_file_writer out = ui_writer_to(stdout);
    const sm5_finding *findings = NULL;
    uint32_t count = 0;
    ui_show_messages(&out.writer, session, &(uint32_t){0});
    if (profile) {
        ui_show_profile(&out.writer, sm5_session_program(session), profile);
    }
    sm5_session_findings(session, &findings, &count, NULL);
    for (uint32_t i = 0; i < count; i++) {
        ui_show_finding(&out.writer, sm5_session_program(session), &findings[i]);
    }
    ui_show_stop_reason(&out.writer, session);
    if (sm5_session_stop(session)->reason == SM5_STOP_LIMIT) {
        ui_show_loops(&out.writer, session);
    }
}

static sm5_status run_and_write(sm5_session *session, const ui_arguments *arguments, sm5_error *err)
{
    const char *report = ui_argument_of(arguments, UI_FLAG_REPORT);
    sm5_status status = dump_all(session, arguments, false, err);
    sm5_instruction_profile *profile = NULL;
    const double start = seconds_now();
    if (status == SM5_OK) {
        status = ui_argument_of(arguments, UI_FLAG_PROFILE) ? sm5_session_profile(session, &profile, err)
                                                            : sm5_session_run(session, err);
    }
    const double seconds = seconds_now() - start;
    if (status == SM5_OK) {
        show_outcome(session, profile);
        free(profile);
        status = dump_all(session, arguments, true, err);
    }
    return status == SM5_OK && report ? ui_write_report(session, seconds, report, err) : status;
}

int ui_run(const ui_arguments *arguments)
{
    static const char *const defaults[] = {"history", "0", NULL}; /* a run never goes back */
    ui_target target = {0};
    sm5_error err;
    const bool ran = ui_target_open(&target, arguments, defaults, &err) == SM5_OK &&
                     run_and_write(target.session, arguments, &err) == SM5_OK;
    const int status =
        ran ? ui_exit_status(target.session, ui_argument_of(arguments, UI_FLAG_STRICT)) : ui_complain(&err);
    ui_target_close(&target);
    return status;
}

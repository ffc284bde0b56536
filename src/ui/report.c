#include "ui/report.h"

#include "ui/writer.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

enum { REPORT_VERSION = 1 };

/* Like all of Jansson's constructors these give NULL when out of memory, and accept it. */

static json_t *json_of_finding(const sm5_finding *finding)
{
    char message[SM5_FINDING_TEXT_SIZE];
    const sm5_id thread = finding->thread;
    return json_pack("{s:s, s:s, s:I, s:s, s:[I,I,I], s:I, s:s}", "rule", finding->rule, "severity",
                     sm5_severity_name(finding->severity), "instruction", (json_int_t)finding->instruction, "resource",
                     finding->resource, "thread", (json_int_t)thread.x, (json_int_t)thread.y, (json_int_t)thread.z,
                     "count", (json_int_t)finding->count, "message", sm5_finding_format(finding, message));
}

static json_t *json_of_findings(sm5_session *session)
{
    const sm5_finding *findings = NULL;
    uint32_t count = 0;
    json_t *list = sm5_session_findings(session, &findings, &count, NULL) == SM5_OK ? json_array() : NULL;
    for (uint32_t i = 0; list && i < count; i++) {
        if (json_array_append_new(list, json_of_finding(&findings[i])) != 0) {
            json_decref(list);
            return NULL;
        }
    }
    return list;
}

sm5_status ui_write_report(sm5_session *session, double seconds, const char *path, sm5_error *err)
{
    const bool limited = sm5_session_stop(session)->reason == SM5_STOP_LIMIT;
    json_t *report =
        json_pack("{s:i, s:s, s:I, s:f, s:o}", "version", REPORT_VERSION, "status", limited ? "limit" : "completed",
                  "instructions", (json_int_t)sm5_session_progress(session).instructions, "seconds", seconds,
                  "findings", json_of_findings(session));
    char *text = json_dumps(report, JSON_INDENT(2) | JSON_REAL_PRECISION(6));
    json_decref(report);
    if (!text) {
        return ui_fail(err, "%s: out of memory", path);
    }
    const size_t length = strlen(text);
    text[length] = '\n';
    const sm5_status status = sm5_write_file(path, text, length + 1, err);
    free(text);
    return status;
}

/* The JSON report of `sm5dbg run`. docs/command-line.md describes its fields. */
#ifndef SM5_UI_REPORT_H
#define SM5_UI_REPORT_H

#include <sm5dbg/sm5dbg.h>

sm5_status ui_write_report(sm5_session *session, double seconds, const char *path, sm5_error *err);

#endif

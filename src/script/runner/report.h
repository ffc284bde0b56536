/* How results reach the report. All text is untrusted. */
#ifndef SM5_SCRIPT_RUNNER_REPORT_H
#define SM5_SCRIPT_RUNNER_REPORT_H

#include "script/runner/runner.h"

typedef struct runner_result {
    const char *path;
    const char *name;    /* NULL for the file as a whole */
    const char *failure; /* NULL if it passed */
    const char *output;  /* what it printed */
    double seconds;
} runner_result;

void runner_report_result(runner_report *report, const runner_result *result);

/* Ends the results of a file. `output` is what it printed after the last. */
void runner_report_file(runner_report *report, const char *path, const char *output);

#endif

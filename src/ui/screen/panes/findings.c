/* What the checks have found, errors first. */
#include "ui/screen/panes/panes.h"

#include <string.h>

static void measure(ui_pane *pane, const ui_scene *scene)
{
    if (scene->finding_count == 0) {
        ui_write(ui_pane_start_text(pane), UI_LABEL, "Nothing has been found so far.");
    } else {
        ui_pane_set_rows(pane, scene->finding_count, 0);
    }
}

static void title(const ui_pane *pane, const ui_scene *scene, ui_writer *out)
{
    (void)pane;
    if (scene->finding_count > 0) {
        ui_write(out, scene->findings[0].severity == SM5_SEVERITY_ERROR ? UI_ERROR : UI_NOTE, " (%" PRIu32 ")",
                 scene->finding_count);
    }
}

static void draw_row(const ui_pane *pane, const ui_scene *scene, int64_t row, ui_pen *pen)
{
    const sm5_finding *finding = &scene->findings[row];
    const bool error = finding->severity == SM5_SEVERITY_ERROR;
    int longest = 0;
    for (int64_t i = pane->list.rows.first; i < ui_axis_end(&pane->list.rows); i++) {
        longest = ui_max(longest, (int)strlen(scene->findings[i].rule));
    }
    pen->skip = pane->list.pan;
    ui_write(&pen->writer, error ? UI_ERROR : UI_NOTE, " %s %-*s", error ? "!" : "i", longest, finding->rule);
    ui_write(&pen->writer, UI_LABEL, " at %-3" PRIu32 " ×%-3" PRIu64, finding->instruction, finding->count);
    ui_write(&pen->writer, UI_PLAIN, " " UI_ID " %s", UI_XYZ(finding->thread), finding->message);
}

static bool subject(const ui_pane *pane, const ui_scene *scene, char text[UI_SUBJECT_SIZE])
{
    (void)scene;
    return snprintf(text, UI_SUBJECT_SIZE, "%" PRId64, pane->list.rows.cursor + 1) > 0;
}

static void describe(const ui_pane *pane, const ui_scene *scene, ui_writer *out)
{
    const sm5_finding *finding = &scene->findings[pane->list.rows.cursor];
    ui_write(out, UI_PLAIN, "%s: %s", sm5_severity_name(finding->severity), finding->outcome);
}

const ui_key ui_finding_keys[] = {
    {{UI_ENTER}, "Go to the moment at which it first happened", "Go there", 1, .command = "goto finding %s"},
    {.help = NULL},
};

const ui_pane_class ui_findings_pane = {
    "Findings",     sizeof(ui_pane),      {ui_finding_keys},  .measure = measure,
    .title = title, .draw_row = draw_row, .subject = subject, .describe = describe,
};

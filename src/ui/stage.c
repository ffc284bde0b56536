#include "ui/stage.h"

#include <string.h>

static const ui_stage stages[] = {
    {"cs", NULL, {1, 1, 1}},         {"vs", "vertices, instances", {3, 1, 1}},
    {"hs", "patches", {1, 1, 1}},    {"ds", "domain points, patches", {1, 1, 1}},
    {"gs", "primitives", {1, 1, 1}}, {"ps", "width, height, samples", {8, 8, 1}},
};

const ui_stage *ui_stage_of(const sm5_program *program)
{
    const ui_stage *stage = &stages[UI_COUNT(stages) - 1];
    while (stage > stages && strncmp(sm5_program_profile(program), stage->prefix, strlen(stage->prefix)) != 0) {
        stage--;
    }
    return stage;
}

sm5_id ui_group_counts(const sm5_session *session)
{
    const sm5_program *program = sm5_session_program(session);
    sm5_id counts = {0};
    if (!sm5_session_dispatched(session, &counts) || !ui_stage_of(program)->counts) {
        return counts;
    }
    /* The last axis that is used takes the rest, because the shader may decide its length: instances, or samples. */
    const sm5_id size = sm5_program_group_size(program);
    const uint64_t total = sm5_session_progress(session).groups;
    const uint32_t x = (counts.x + size.x - 1) / size.x;
    const uint32_t y = size.y > 1 ? (counts.y + size.y - 1) / size.y : x ? (uint32_t)(total / x) : 0;
    return (sm5_id){x, y, x && y ? (uint32_t)(total / x / y) : 0};
}

#include "ui/show/profile.h"

#include "ui/show/show.h"

static void show_bytes(ui_writer *out, uint64_t bytes)
{
    if (bytes) {
        ui_write(out, UI_PLAIN, " %12" PRIu64, bytes);
    } else {
        ui_write(out, UI_LABEL, " %12s", "-");
    }
}

void ui_show_profile(ui_writer *out, const sm5_program *program, const sm5_instruction_profile *rows)
{
    const uint32_t count = sm5_program_instruction_count(program);
    uint64_t total = 0;
    for (uint32_t i = 0; i < count; i++) {
        total += rows[i].executions;
    }
    ui_write(out, UI_STRONG, "%12s %6s %6s %12s %12s\n", "executions", "share", "idle", "bytes read", "written");
    for (uint32_t i = 0; i < count; i++) {
        const sm5_instruction_profile *row = &rows[i];
        const double idle = row->slots ? 100 * (double)(row->slots - row->executions) / (double)row->slots : 0;
        ui_write(out, UI_PLAIN, "%12" PRIu64 " %5.1f%%", row->executions,
                 total ? 100 * (double)row->executions / (double)total : 0);
        ui_write(out, idle >= 50 ? UI_CHANGED : idle > 0 ? UI_PLAIN : UI_LABEL, " %5.1f%%", idle);
        show_bytes(out, row->bytes_read);
        show_bytes(out, row->bytes_written);
        ui_show_instruction(out, program, i, " ");
    }
    ui_write(out, UI_LABEL, "idle: the threads of a wave that sat the instruction out, because of divergence\n");
}

#include "ui/show/loops.h"

#include "ui/show/show.h"

#include <string.h>

enum { MOST_LINES = 24 };

static bool is(const sm5_program *program, uint32_t instruction, const char *mnemonic, uint32_t nesting)
{
    const sm5_instruction_info *info = sm5_program_instruction(program, instruction);
    return info->nesting == nesting && strcmp(info->mnemonic, mnemonic) == 0;
}

/* The loop at this nesting that holds the instruction, if the block there is a loop. */
static bool loop_at(const sm5_program *program, uint32_t instruction, uint32_t nesting, ui_loop *out)
{
    *out = (ui_loop){instruction, instruction};
    while (sm5_program_instruction(program, out->last)->nesting > nesting) {
        out->last++;
    }
    if (!is(program, out->last, "endloop", nesting)) {
        return false;
    }
    while (!is(program, out->first, "loop", nesting)) {
        out->first--;
    }
    return true;
}

bool ui_loop_around_focus(const sm5_session *session, uint32_t index, ui_loop *out)
{
    const sm5_program *program = sm5_session_program(session);
    const sm5_thread_info thread = ui_focused_thread(session);
    if (thread.instruction == SM5_NONE) {
        return false;
    }
    for (uint32_t frame = 0; frame <= thread.depth; frame++) {
        const uint32_t instruction = frame ? thread.calls[thread.depth - frame] : thread.instruction;
        for (uint32_t nesting = sm5_program_instruction(program, instruction)->nesting + 1; nesting-- > 0;) {
            if (loop_at(program, instruction, nesting, out) && index-- == 0) {
                return true;
            }
        }
    }
    return false;
}

void ui_show_loops(ui_writer *out, const sm5_session *session)
{
    ui_loop loop;
    ui_loop outermost = {0};
    uint32_t count = 0;
    for (; ui_loop_around_focus(session, count, &loop); count++) {
        ui_write(out, UI_PLAIN,
                 count ? ", inside that at %" PRIu32 "-%" PRIu32
                       : "It is in the loop at instructions %" PRIu32 "-%" PRIu32,
                 loop.first, loop.last);
        outermost = loop;
    }
    const bool listed = count > 0 && outermost.last - outermost.first < MOST_LINES;
    ui_write(out, UI_PLAIN, "%s", listed ? ":\n" : count ? ".\n" : "");
    for (uint32_t i = outermost.first; listed && i <= outermost.last; i++) {
        ui_show_instruction(out, sm5_session_program(session), i, "  ");
    }
}

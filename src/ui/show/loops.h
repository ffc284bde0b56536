/* The loops that a thread is in, which is what there is to say about one that never ends. */
#ifndef SM5_UI_SHOW_LOOPS_H
#define SM5_UI_SHOW_LOOPS_H

#include "ui/writer.h"

typedef struct ui_loop {
    uint32_t first, last; /* its loop and its endloop */
} ui_loop;

/* Loop number `index` around the focused thread, from the innermost out and through its calls. False past the last. */
bool ui_loop_around_focus(const sm5_session *session, uint32_t index, ui_loop *out);

/* Names them, and lists the outermost if it is short. */
void ui_show_loops(ui_writer *out, const sm5_session *session);

#endif

/* The vertices that a geometry shader has emitted. */
#ifndef SM5_UI_SHOW_EMITTED_H
#define SM5_UI_SHOW_EMITTED_H

#include "ui/writer.h"

/* Lists up to `limit` vertices of each stream, strip by strip. Returns how many there are in all. */
uint64_t ui_show_emitted(ui_writer *out, sm5_session *session, uint32_t limit, sm5_type type);

#endif

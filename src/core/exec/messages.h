/* printf and errorf. */
#ifndef SM5_EXEC_MESSAGES_H
#define SM5_EXEC_MESSAGES_H

#include "exec/lower.h"

#include <sm5dbg/messages.h>

void sm5_lower_message(sm5_lowering *l);

#endif

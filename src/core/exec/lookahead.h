/* Whether a value is about to be thrown away. HLSL evaluates both sides of ?:, && and ||, and fxc flattens short
 * branches, so correct code such as `i > 0 ? tile[i - 1] : 0` reads out of bounds and only then looks at its guard. */
#ifndef SM5_EXEC_LOOKAHEAD_H
#define SM5_EXEC_LOOKAHEAD_H

#include "exec/machine.h"

sm5_lanes sm5_look_ahead(const sm5_machine *machine, uint32_t instruction, sm5_lanes lanes);

/* Those of `lanes` in which the code between the running instruction and the next flow control discards its result,
 * as a movc or an `and` with 0 does, and does not use it. Later code still may, so leave its origin unreported. */
static inline sm5_lanes sm5_lanes_discarding(const sm5_machine *machine, uint32_t instruction, sm5_lanes lanes)
{
    return lanes && machine->checker.enabled ? sm5_look_ahead(machine, instruction, lanes) : 0;
}

#endif

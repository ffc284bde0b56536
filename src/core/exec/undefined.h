/* The slow side of undefined values. Handlers carry one bit for each lane, and come here only when one is set. */
#ifndef SM5_EXEC_UNDEFINED_H
#define SM5_EXEC_UNDEFINED_H

#include "exec/machine.h"

/* Why a lane is undefined, in a row of any wave or of the running one. */
sm5_origin sm5_origin_in_row(const sm5_machine *machine, const sm5_row *row, uint32_t lane);
sm5_origin sm5_origin_of(const sm5_machine *machine, sm5_ref ref, uint32_t lane);

/* Notes why a lane is about to become undefined. The caller sets its bit. */
void sm5_set_origin(sm5_machine *machine, sm5_ref ref, uint32_t lane, sm5_origin origin);

/* Writes one lane, which is undefined unless `origin` is NULL. */
void sm5_put_lane(sm5_machine *machine, sm5_ref ref, uint32_t lane, uint32_t bits, const sm5_origin *origin);

/* Sets lanes to 0, likewise. */
void sm5_blank_lanes(sm5_machine *machine, sm5_ref ref, sm5_lanes lanes, const sm5_origin *origin);

/* Makes lanes of `count` rows undefined, and leaves their bits. One that has an origin already keeps it. */
void sm5_spoil_rows(sm5_machine *machine, sm5_ref first, uint32_t count, sm5_lanes lanes, sm5_origin origin);

/* Copies one lane, with its origin if it is undefined. */
void sm5_copy_lane(sm5_machine *machine, sm5_ref to, sm5_ref from, uint32_t lane);

/* The origin of what depends on an undefined lane whose use has been reported, and so need not be again. */
sm5_origin sm5_after_use(const sm5_machine *machine, sm5_ref used, uint32_t lane);

/* sm5_copy_lane() where row `index` has chosen one of the two rows. An undefined index makes the copy undefined. */
void sm5_copy_indexed_lane(sm5_machine *machine, sm5_ref to, sm5_ref from, sm5_ref index, uint32_t lane);

/* The origin of a word of a slot once loaded: one that nothing wrote gets its place and its loader. */
sm5_origin sm5_as_loaded(const sm5_slot *slot, uint32_t instruction, uint32_t byte, sm5_origin origin);

/* Gives lanes of row `to` the origins that they have in row `from`. */
void sm5_copy_origins(sm5_machine *machine, sm5_ref to, sm5_ref from, sm5_lanes lanes);

/* Gives the undefined lanes of an op's result the origin of their first undefined source. */
void sm5_inherit_origins(sm5_machine *machine, const sm5_op *op, sm5_lanes undefined);

/* The origin of a value that breaking a rule has made undefined. */
sm5_origin sm5_broken_rule(const sm5_machine *machine, sm5_rule rule, uint32_t instruction, sm5_name name);

void sm5_spoil_shared_memory(const sm5_machine *machine, sm5_origin cause);

/* A thread's first use of an undefined value is its finding, and its other uses of the same are left out. These set up
 * what remembers that, for the dispatch and for each group. The first is false when out of memory. */
bool sm5_open_uses(sm5_machine *machine);
void sm5_forget_uses(const sm5_machine *machine);

/* Reports `uninit` for those of `lanes` in which the row is undefined. `how` reads like "branches on". */
void sm5_report_use(sm5_machine *machine, uint32_t instruction, sm5_ref ref, sm5_lanes lanes, const char *how);

/* The same for one lane and a value that is in no register. `how` then names the value too. */
void sm5_report_origin(sm5_machine *machine, uint32_t instruction, uint32_t lane, sm5_origin origin, const char *how);

#endif

/* What the five stages other than compute add to the executor: invocations start with inputs, end with outputs, and in
 * a hull shader come in phases. Thread ids are
 *
 *   vertex    vertex, instance        hull     patch, instance of the phase       geometry   primitive, instance
 *   pixel     x, y, sample            domain   point, patch */
#ifndef SM5_EXEC_STAGE_H
#define SM5_EXEC_STAGE_H

#include "exec/machine.h"
#include "program/io.h"

/* The groups of a dispatch. For compute, `dispatch` counts them; otherwise it counts invocations. */
sm5_grid sm5_grid_of(const sm5_program *program, sm5_id dispatch, sm5_schedule schedule);

/* Holds a dispatch to what its stage allows. */
sm5_status sm5_check_dispatch(const sm5_program *program, sm5_id dispatch, sm5_error *err);

/* Gives the output ports their memory, and checks that the input ports have enough. */
sm5_status sm5_open_ports(sm5_machine *machine, sm5_error *err);

/* The row of a component of an input or an output; SM5_NO_REF past those that the shader declares. */
sm5_ref sm5_stage_row(const sm5_machine *machine, sm5_file file, uint32_t vertex, uint32_t number, uint32_t component);

/* The lanes of a wave of the running group that run its present phase. */
sm5_lanes sm5_lanes_of_phase(const sm5_machine *machine, uint32_t wave);

/* Fills the registers for the present phase of the running group. */
void sm5_enter_phase(sm5_machine *machine);

/* Sends the outputs of lanes of the running wave, which have ended at this instruction, to their ports. */
void sm5_end_invocations(sm5_machine *machine, uint32_t instruction, sm5_lanes lanes);

/* A register on its way to its port, for the observer. */
typedef struct sm5_output {
    sm5_name name; /* of the register; its number is SM5_NONE for oDepth and the like */
    uint32_t port, mask;
    sm5_lanes lanes; /* of the running wave, even those whose register is undefined */
    uint32_t element[SM5_LANES];
} sm5_output;

/* Where an invocation gets a component of an input register from. */
typedef struct sm5_input_source {
    uint32_t port;    /* SM5_NONE for a system value; an output port for a hull shader's vocp and vpc */
    uint32_t element; /* of the port's view; SM5_NONE if it is empty, or linear over the rectangle */
    uint32_t component;
} sm5_input_source;

sm5_input_source sm5_source_of_input(const sm5_machine *machine, sm5_id id, sm5_file file, uint32_t vertex,
                                     uint32_t number, uint32_t component);

/* The rest is shared by the files that do the above. */

static inline sm5_id sm5_id_of_lane(const sm5_machine *machine, uint32_t wave, uint32_t lane)
{
    const sm5_row *ids = sm5_row_of_wave(machine, wave, SM5_REF(SM5_ROW_THREAD_ID));
    return (sm5_id){ids[0].lane[lane], ids[1].lane[lane], ids[2].lane[lane]};
}

/* How many samples the render target has. */
static inline uint32_t sm5_target_samples(const sm5_machine *machine)
{
    return machine->dispatch.z;
}

/* Makes some lanes of rows unwritten. */
void sm5_clear_rows(sm5_row *rows, uint32_t count, sm5_lanes lanes);

/* A point in a pixel, from its centre. */
typedef struct sm5_offset {
    float x, y;
} sm5_offset;

sm5_offset sm5_sample_offset(const sm5_machine *machine, uint32_t sample);

/* A component of a v# of an invocation. `offset` matters only to an input that varies within a pixel. */
sm5_word sm5_input_word(const sm5_machine *machine, sm5_id id, uint32_t vertex, uint32_t number, uint32_t component,
                        sm5_offset offset);

/* Whether an input port has enough for the dispatch. */
sm5_status sm5_check_input(const sm5_machine *machine, const sm5_slot *slot, sm5_error *err);

void sm5_load_inputs(sm5_machine *machine, uint32_t wave);

/* Writes one component of an element of an output port. */
void sm5_write_port(const sm5_machine *machine, uint32_t port, uint32_t element, uint32_t component, sm5_word word);

/* emit and cut, whose detail is the stream as a uint32_t, and the check of a value that goes to source 0, an output. */
sm5_handler sm5_emit_vertex /* its result is not 0 where it has no room */, sm5_cut_strip, sm5_check_output;

#endif

/* The inputs and outputs of the five stages other than compute.
 *
 * An invocation has its own registers, such as v0 and o0. A port is a resource that holds one such register for all the
 * invocations of a dispatch: an input port is bound like a buffer, and an output port is dumped like one. */
#ifndef SM5_PROGRAM_IO_H
#define SM5_PROGRAM_IO_H

#include "program/program.h"

enum { SM5_IO_REGISTERS = 32, SM5_STREAMS = 4 };

/* Those that the pipeline fills in. The values are those of the bytecode. */
typedef enum sm5_generated {
    SM5_SV_NONE,
    SM5_SV_POSITION,
    SM5_SV_VERTEX_ID = 6,
    SM5_SV_PRIMITIVE_ID,
    SM5_SV_INSTANCE_ID,
    SM5_SV_FRONT_FACE,
    SM5_SV_SAMPLE_INDEX,
} sm5_generated;

/* The registers of one file. Most have no vertices to tell apart, and many are a single register. */
typedef struct sm5_bank {
    uint32_t vertices, registers; /* 0 if nothing of the file is declared */
    uint32_t first;               /* counted in components, over all the banks */
    uint8_t masks[SM5_IO_REGISTERS];
} sm5_bank;

/* Code that runs once for each instance. A hull shader has several, and any other shader is one. */
typedef struct sm5_io_phase {
    uint32_t start, end; /* instructions */
    uint32_t first_statement, instances;
    bool patch_constants;                           /* its o# are those, and not control points */
    uint8_t outputs[SM5_STREAMS][SM5_IO_REGISTERS]; /* the components of each o# that it declares */
} sm5_io_phase;

/* One component of a v#. */
typedef struct sm5_io_input {
    sm5_generated generated;
    bool at_sample;      /* it is interpolated at the sample, and not at the centre of the pixel */
    uint32_t packed;     /* the port of its semantic, if that shares the register; otherwise SM5_NONE */
    uint32_t packed_lag; /* the component at which that semantic starts */
} sm5_io_input;

typedef struct sm5_io {
    sm5_bank banks[SM5_FILE_LIMIT];
    uint32_t components; /* of all the banks */
    sm5_io_input inputs[SM5_IO_REGISTERS][4];
    sm5_io_phase *phases;
    uint32_t phase_count;
    bool passes_through; /* a hull shader whose control point phase is missing, or has no outputs */
    bool per_sample;
    uint32_t most_vertices; /* that one invocation of a geometry shader may emit */
} sm5_io;

/* A step of loading. It sets program->io and the group size, and adds the ports. */
sm5_status sm5_gather_io(sm5_program *program, sm5_error *err);

/* The part of that step that adds the ports. */
sm5_status sm5_add_ports(sm5_program *program, sm5_io *io, sm5_error *err);

/* Whether a file is one of these stages' inputs or outputs, and whether it is an output. */
bool sm5_is_io_file(sm5_file file);
bool sm5_is_output_file(sm5_file file);

/* Whether its registers are named with a vertex, as in v[2][0]. */
bool sm5_has_vertices(const sm5_program *program, sm5_file file);

/* The resource that holds a register of a stream, or SM5_NONE. `number` is 0 for a file such as oDepth. */
uint32_t sm5_port_of(const sm5_program *program, sm5_file file, uint32_t number, uint32_t stream);

/* The components of a pixel shader's output that no instruction writes; 0 for any other resource. */
uint32_t sm5_unwritten_components(const sm5_program *program, uint32_t resource);

const sm5_io_phase *sm5_phase_of(const sm5_io *io, uint32_t instruction);

/* The number of the first statement after those of a phase. */
uint32_t sm5_end_statement(const sm5_program *program, const sm5_io_phase *phase);

#endif

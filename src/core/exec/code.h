/* A program lowered for one dispatch: registers resolved to rows, literals and constants broadcast, swizzles and
 * masks gone. An instruction becomes a few ops, most of which compute one component for a whole wave. */
#ifndef SM5_EXEC_CODE_H
#define SM5_EXEC_CODE_H

#include "check/shadow.h"

typedef struct sm5_machine sm5_machine;

/* One component of one register, for every lane of a wave. */
typedef struct sm5_row {
    _Alignas(64) uint32_t lane[SM5_LANES];
    sm5_lanes undefined;
    sm5_lanes traced;     /* the lanes with an entry in the machine's origins; the others were never written */
    sm5_origin unwritten; /* which register this is; SM5_NO_NAME for a scratch row */
} sm5_row;

/* Those of `lanes`, of which there is at least one, that have the same value as the first of them. */
static inline sm5_lanes sm5_lanes_like_first(const sm5_row *row, sm5_lanes lanes)
{
    const uint32_t first = row->lane[sm5_lowest_bit(lanes)];
    sm5_lanes alike = 0;
    SM5_EACH_BIT (lane, lanes) {
        alike |= row->lane[lane] == first ? sm5_lane_bit(lane) : 0;
    }
    return alike;
}

/* A row, as a byte offset: from the wave's first row, or if negative from the end of the constant rows. */
typedef int32_t sm5_ref;

#define SM5_NO_REF INT32_MIN
#define SM5_REF(row_number) ((sm5_ref)((row_number) * sizeof(sm5_row)))

/* A wave's rows are these, then four for each r#, then four for each entry of each x# and for each input
 * and output, then scratch. */
enum {
    SM5_ROW_THREAD_ID = 0,
    SM5_ROW_GROUP_ID = 3,
    SM5_ROW_ID_IN_GROUP = 6,
    SM5_ROW_INDEX_IN_GROUP = 9,
    SM5_ROW_TEMPS = 10,
};

typedef struct sm5_op sm5_op;

/* Runs an op for the machine's active lanes. It reads all its sources before it writes. */
typedef void sm5_handler(sm5_machine *machine, const sm5_op *op);

struct sm5_op {
    sm5_handler *run;
    sm5_ref result;
    sm5_ref sources[4]; /* the unused ones are SM5_NO_REF */
    uint32_t instruction;
    const void *detail; /* whatever else its handler needs */
};

/* What happens to a thread's position after an instruction's ops. */
typedef enum sm5_flow {
    SM5_FLOW_NEXT,
    SM5_FLOW_JUMP,   /* forwards, to `target` */
    SM5_FLOW_REPEAT, /* back to `target` */
    SM5_FLOW_SWITCH,
    SM5_FLOW_CALL,
    SM5_FLOW_RETURN,
    SM5_FLOW_END, /* of the invocation, however deep in calls it is */
    SM5_FLOW_BARRIER,
    SM5_FLOW_ABORT,
} sm5_flow;

typedef struct sm5_step {
    uint32_t first_op;
    sm5_flow flow;
    uint32_t target;
    sm5_ref condition; /* SM5_NO_REF if the flow applies to every lane */
    bool if_zero;      /* it applies where the condition is zero, rather than where it is not */
    bool joins;        /* lanes can arrive here from elsewhere than the instruction before */
    bool laps;         /* a repeat of a loop that holds a barrier */
    uint32_t scopes;   /* of a sync: what its fences cover */
    uint32_t weight;   /* of a repeat: how much of the wave's time slice it uses up */
} sm5_step;

/* A wave lets others run once its repeats weigh this much, so that a lock which they hold gets released. */
#define SM5_TIME_SLICE 1024U

typedef struct sm5_code {
    SM5_ARRAY(sm5_op) ops;
    sm5_step *steps;       /* one for each instruction, and one more that ends the last one's ops */
    uint32_t *run_lengths; /* see sm5_measure_runs() */

    sm5_row *constants; /* in reverse order */
    uint32_t constant_count;
    uint32_t *array_rows;  /* for each resource that is an x#, its first row */
    uint32_t stage_rows;   /* the first for inputs and outputs */
    uint32_t scratch_rows; /* the first of them */
    uint32_t wave_rows;
    bool has_calls;
    sm5_arena details;
} sm5_code;

/* For each instruction, how many can run from there with no flow control and no join between them. A trapped
 * instruction gets 0 and ends the run before it. `traps` may be NULL. */
void sm5_measure_runs(const sm5_code *code, uint32_t count, const bool *traps, uint32_t *lengths);

/* The row of a component of an r# or of a compute input; SM5_NO_REF for anything else. */
sm5_ref sm5_register_row(sm5_file file, uint32_t number, uint32_t component);

void sm5_code_free(sm5_code *code);

#endif

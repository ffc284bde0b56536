/* A place is a register or an element of a resource, or some of its words. */
#ifndef SM5_DEBUG_PLACE_H
#define SM5_DEBUG_PLACE_H

#include "exec/stage.h"

typedef struct sm5_place {
    sm5_file file;
    uint32_t number;   /* of an r#, an input or an output */
    uint32_t resource; /* or SM5_NONE */
    uint32_t element;  /* in the resource or in icb, or the vertex of an input */
    uint32_t count;    /* words, or channels of a texel */
    bool picked;       /* then word i is picks[i] of the whole, and otherwise just word i */
    uint16_t picks[4];
} sm5_place;

/* A whole register, or a whole element. It need not exist. */
sm5_place sm5_whole_place(const sm5_machine *machine, sm5_file file, uint32_t number, uint32_t element);

/* A whole element of a resource. */
sm5_place sm5_element_place(const sm5_machine *machine, uint32_t resource, uint32_t element);

/* A thread's own input or output, rather than the port of the same name. */
sm5_place sm5_io_place(const sm5_machine *machine, sm5_file file, uint32_t number, uint32_t vertex);

/* What the relative part of an index is for a thread of the running group. */
sm5_word sm5_relative_word(const sm5_machine *machine, uint32_t thread, const sm5_operand *relative);

/* The whole register that an operand names for a thread of the running group, with its indices as they are now. */
sm5_place sm5_operand_place(const sm5_machine *machine, uint32_t thread, const sm5_operand *operand);

static inline uint32_t sm5_place_pick(const sm5_place *place, uint32_t i)
{
    return place->picked ? place->picks[i] : i;
}

static inline sm5_name sm5_place_name(const sm5_place *place)
{
    return (sm5_name){place->file, place->number};
}

/* Word i alone. */
sm5_place sm5_narrow_place(const sm5_place *place, uint32_t i);

/* Whether it lies in an r#, an x# or an output register, which instructions write. */
static inline bool sm5_place_is_register(const sm5_place *place)
{
    return place->file == SM5_FILE_TEMP || place->file == SM5_FILE_ARRAY ||
           (place->resource == SM5_NONE && sm5_is_output_file(place->file));
}

/* Whether each group starts with its own. */
static inline bool sm5_place_is_of_group(const sm5_place *place)
{
    return sm5_place_is_register(place) || place->file == SM5_FILE_SHARED;
}

/* Whether it lies in a resource that holds an input or an output for the whole dispatch. */
static inline bool sm5_place_is_port(const sm5_place *place)
{
    return place->resource != SM5_NONE && (sm5_is_io_file(place->file) || place->file == SM5_FILE_STREAM);
}

/* Whether it lies in a port to which threads send a register. */
bool sm5_place_is_output(const sm5_machine *machine, const sm5_place *place);

/* False if an operand's indices have led outside what the shader declares, or outside the constants that are bound. */
bool sm5_place_exists(const sm5_machine *machine, const sm5_place *place);

/* Of a typed view; otherwise NULL. */
static inline const sm5_format *sm5_place_format(const sm5_machine *machine, const sm5_place *place)
{
    return place->resource == SM5_NONE ? NULL : machine->slots[place->resource].view.format;
}

/* Whether it lies in a t#, u# or g#. */
bool sm5_place_is_memory(const sm5_place *place);

/* A place counts the texels in the gaps between a view's layers, and the public API does not. These convert. */
static inline uint32_t sm5_packed_element(const sm5_view *view, uint32_t element)
{
    return view->gap ? element - element / view->layer_size * view->gap : element;
}

static inline uint32_t sm5_unpacked_element(const sm5_view *view, uint32_t element)
{
    return view->gap ? element + element / (view->layer_size - view->gap) * view->gap : element;
}

/* Where its element starts in the slot's memory. */
uint32_t sm5_place_byte(const sm5_machine *machine, const sm5_place *place);

/* Where word i is there; for a channel, the word of the texel that holds it. */
uint32_t sm5_place_word_byte(const sm5_machine *machine, const sm5_place *place, uint32_t i);

/* The row of word i of a register, an input or an x# entry that exists. */
sm5_ref sm5_place_row(const sm5_machine *machine, const sm5_place *place, uint32_t i);

/* Word i, as a thread of the running group sees it. An x#, cb# or icb may be indexed out of range, as by a shader;
 * other elements must exist. A register's type is left as SM5_TYPE_AUTO. */
sm5_word sm5_place_word(const sm5_machine *machine, uint32_t thread, const sm5_place *place, uint32_t i);

/* The place as an expression, such as "r0.xy" or "u0[3]". */
void sm5_describe_place(const sm5_machine *machine, const sm5_place *place, sm5_text *text);

#endif

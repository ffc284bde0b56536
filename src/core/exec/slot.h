/* The resources of a running dispatch. */
#ifndef SM5_EXEC_SLOT_H
#define SM5_EXEC_SLOT_H

#include "check/shadow.h"
#include "resource/binding.h"

/* The bytes behind one or more views. */
typedef struct sm5_memory {
    uint8_t *bytes;
    sm5_store *store; /* touch it before using the bytes; NULL if they need no touching */
    bool writable;
    sm5_shadow shadow;
} sm5_memory;

typedef struct sm5_slot {
    const sm5_resource *resource;
    sm5_name name;
    sm5_view view;
    sm5_sampler sampler;   /* of an s# */
    sm5_instance instance; /* of an fp# */
    sm5_memory *memory;    /* never NULL, though an empty slot's has no bytes to speak of */
    uint32_t first_alias;  /* the first resource that has this memory: mostly its own */
    uint32_t *counter;     /* of a view that has one */
    sm5_store *owners;     /* of an append or consume buffer: who got each element from the counter */
} sm5_slot;

/* Makes a slot for each resource of the program. The history owns the memory. */
sm5_status sm5_open_slots(const sm5_program *program, const sm5_binding *bindings, bool shadowed, sm5_history *history,
                          sm5_arena *arena, sm5_slot **out, sm5_error *err);

/* The bytes at an offset in the memory, brought up to date. */
static inline const uint8_t *sm5_memory_read(const sm5_memory *memory, size_t byte, size_t size)
{
    return memory->store ? sm5_store_read(memory->store, byte, size) : memory->bytes + byte;
}

/* One word, or the four channels of the texel, at an offset in the memory. */
sm5_word sm5_slot_word(const sm5_slot *slot, uint32_t byte);
void sm5_slot_texel(const sm5_slot *slot, uint32_t byte, sm5_word channels[4]);

/* Bit c: channel c of the texel at `byte` is undefined. `origins`, which may be NULL, then says why. */
uint32_t sm5_undefined_channels(const sm5_slot *slot, uint32_t byte, sm5_origin origins[4]);

#endif

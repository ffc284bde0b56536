/* Reading and writing the inside of a chunk. Both keep going after a fault, so that a caller checks once. */
#ifndef SM5_PROGRAM_CHUNK_H
#define SM5_PROGRAM_CHUNK_H

#include <sm5dbg/base.h>

typedef struct sm5_chunk_reader {
    const uint8_t *bytes;
    uint32_t size;
    bool damaged;
} sm5_chunk_reader;

/* Whether `count` records of `size` bytes lie at `offset`. */
bool sm5_chunk_holds(sm5_chunk_reader *in, uint64_t offset, uint64_t count, uint32_t size);

/* Word `index` of the record at `offset`, or 0. */
uint32_t sm5_chunk_word(sm5_chunk_reader *in, uint64_t offset, uint32_t index);

/* A name that is fit to print on one line, or "". */
const char *sm5_chunk_string(sm5_chunk_reader *in, uint32_t offset);

/* A zeroed one is empty, and free(bytes) releases it. */
typedef struct sm5_chunk_writer {
    uint8_t *bytes;
    uint32_t size, capacity;
    uint32_t base; /* where the chunk's contents start; the offsets below count from here */
    bool failed;   /* out of memory */
} sm5_chunk_writer;

/* Each appends, and returns the offset. Null `bytes` stands for zeros. */
uint32_t sm5_chunk_add(sm5_chunk_writer *out, const void *bytes, uint64_t size);
uint32_t sm5_chunk_add_string(sm5_chunk_writer *out, const char *string);

/* Pads to a whole word first. */
uint32_t sm5_chunk_add_words(sm5_chunk_writer *out, const void *words, uint64_t count);

/* Overwrites `count` words that have been added. */
void sm5_chunk_set(sm5_chunk_writer *out, uint32_t offset, const uint32_t *words, uint32_t count);

#endif

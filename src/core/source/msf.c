/* The multi-stream file: a header, and blocks of one size. The header names a block that lists the blocks of the
 * directory. That holds a count of streams, the size of each, and then the blocks of each. */
#include "source/pdb.h"

static const char magic[32] = "Microsoft C/C++ MSF 7.00\r\n\032DS\0\0";

typedef struct msf {
    sm5_reader file;
    uint32_t block_size;
    size_t unclaimed; /* no two streams share a block, so together they cannot outgrow the file */
} msf;

/* Joins the blocks that `blocks` lists next. */
static sm5_reader gather(sm5_pdb *pdb, msf *from, sm5_reader *blocks, uint32_t size)
{
    uint8_t *joined = sm5_pdb_check(pdb, size <= from->unclaimed, "directory") ? sm5_pdb_scratch(pdb, size) : NULL;
    if (!joined) {
        return (sm5_reader){.overrun = true};
    }
    from->unclaimed -= size;
    for (uint64_t done = 0; done < size; done += from->block_size) {
        sm5_reader rest = sm5_reader_from(from->file, (uint64_t)sm5_read32(blocks) * from->block_size);
        const sm5_reader block = sm5_read_part(&rest, sm5_min64(size - done, from->block_size));
        if (!sm5_pdb_check(pdb, !block.overrun && !blocks->overrun, "directory") || !block.at) {
            break;
        }
        memcpy(joined + done, block.at, block.left);
    }
    return (sm5_reader){.at = joined, .left = size};
}

void sm5_read_msf(sm5_pdb *pdb, const uint8_t *bytes, size_t size)
{
    if (size < sizeof magic || memcmp(bytes, magic, sizeof magic) != 0) {
        sm5_build_fail(pdb->builder, SM5_ERR_FORMAT, "it is not a PDB");
        return;
    }
    msf from = {.file = {.at = bytes, .left = size}, .unclaimed = size};
    sm5_reader header = sm5_reader_from(from.file, sizeof magic);
    from.block_size = sm5_read32(&header);
    sm5_read_skip(&header, 8); /* the map of free blocks, and the count of blocks */
    const uint32_t directory_size = sm5_read32(&header);
    sm5_read_skip(&header, 4);
    sm5_reader blocks = sm5_reader_from(from.file, (uint64_t)sm5_read32(&header) * from.block_size);
    if (!sm5_pdb_check(pdb, !header.overrun && from.block_size >= 512, "header")) {
        return;
    }
    sm5_reader directory = gather(pdb, &from, &blocks, directory_size);
    const uint32_t count = sm5_read32(&directory);
    sm5_reader sizes = sm5_read_part(&directory, 4 * (uint64_t)count);
    if (sm5_pdb_check(pdb, !sizes.overrun, "directory")) {
        pdb->streams = sm5_pdb_scratch(pdb, count * sizeof *pdb->streams);
    }
    for (; pdb->streams && pdb->stream_count < count; pdb->stream_count++) {
        const uint32_t stream_size = sm5_read32(&sizes); /* all ones for a deleted stream */
        pdb->streams[pdb->stream_count] = gather(pdb, &from, &directory, stream_size == UINT32_MAX ? 0 : stream_size);
    }
}

sm5_reader sm5_pdb_stream(const sm5_pdb *pdb, uint32_t number)
{
    return number < pdb->stream_count ? pdb->streams[number] : (sm5_reader){.overrun = true};
}

#include "resource/reflected.h"

#include "base/limits.h"
#include "program/io.h"

#include <sm5dbg/program.h>

/* A constant buffer that a shader can see has no more. */
enum { MAX_COLUMNS = 4096 * 4 };

static sm5_cell cell_of(sm5_scalar scalar)
{
    switch (scalar) {
    case SM5_SCALAR_FLOAT:
        return SM5_CELL_F32;
    case SM5_SCALAR_INT:
        return SM5_CELL_I32;
    case SM5_SCALAR_DOUBLE:
        return SM5_CELL_F64;
    default:
        return SM5_CELL_U32;
    }
}

sm5_status sm5_member_columns(const sm5_program *program, const sm5_member *member, sm5_columns *out, sm5_error *err)
{
    const bool structured = sm5_program_resource(program, member->resource)->dimension == SM5_DIM_STRUCTURED;
    if (member->count > MAX_COLUMNS) {
        return sm5_fail(err, SM5_ERR_LIMIT, "the HLSL type has more than %d numbers", MAX_COLUMNS);
    }
    for (uint32_t i = 0; i < member->count; i++) {
        char path[256];
        uint32_t offset = 0;
        const sm5_scalar scalar = sm5_member_scalar(member, i, &offset);
        if (offset >= SM5_MAX_RESOURCE_BYTES) {
            return sm5_fail(err, SM5_ERR_FORMAT, "the reflection data puts a member outside any buffer");
        }
        sm5_program_member_at(program, member->resource, offset, path, sizeof path);
        const char *bracket = structured ? strchr(path, ']') : NULL; /* leaves out "particles[0]." */
        if (!sm5_columns_add(out, bracket ? bracket + 1 + (bracket[1] == '.') : path, cell_of(scalar), offset)) {
            return sm5_fail_memory(err);
        }
    }
    return SM5_OK;
}

/* Four components, each of the type of its semantic. */
static sm5_status input_columns(const sm5_program *program, const sm5_resource *port, sm5_columns *out, sm5_error *err)
{
    const bool whole_register = port->file == SM5_FILE_INPUT && port->number < SM5_IO_REGISTERS;
    for (uint32_t c = 0; c < 4; c++) {
        const uint32_t packed = whole_register ? program->io->inputs[port->number][c].packed : SM5_NONE;
        const sm5_type type = (packed == SM5_NONE ? port : &program->resources.items[packed])->info.type;
        const sm5_scalar scalar = type == SM5_TYPE_F32   ? SM5_SCALAR_FLOAT
                                  : type == SM5_TYPE_I32 ? SM5_SCALAR_INT
                                                         : SM5_SCALAR_UINT;
        if (!sm5_columns_add(out, (const char[]){"xyzw"[c], 0}, cell_of(scalar), 4 * c)) {
            return sm5_fail_memory(err);
        }
    }
    return SM5_OK;
}

sm5_status sm5_reflected_columns(const sm5_program *program, uint32_t resource, sm5_columns *out, sm5_error *err)
{
    const sm5_resource_info *declared = sm5_program_resource(program, resource);
    const sm5_layout *layout = sm5_program_layout(program, resource);
    sm5_member whole;
    if (declared->kind == SM5_RESOURCE_INPUT && sm5_program_parameter(program, SM5_SIGNATURE_INPUT, 0)) {
        return input_columns(program, &program->resources.items[resource], out, err);
    }
    if (!layout || sm5_program_find_member(program, resource, "", &whole, NULL) != SM5_OK ||
        whole.count > MAX_COLUMNS) {
        return SM5_OK;
    }
    const sm5_status status = sm5_member_columns(program, &whole, out, err);
    const bool structured = declared->dimension == SM5_DIM_STRUCTURED;
    if (structured && out->stride > declared->stride) { /* an edited listing can contradict its comments */
        out->list.count = 0;
    }
    out->stride = structured ? declared->stride : (out->stride + 15) / 16 * 16;
    return status;
}

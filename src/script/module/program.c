/* What a session's shader declares, and the library's tables. */
#include "script/module/module.h"

static const sm5_program *program_argument(lua_State *lua)
{
    return sm5_session_program(module_session_argument(lua));
}

static void set_strings(lua_State *lua, const char *key, const sm5_program *program,
                        const char *(*at)(const sm5_program *, uint32_t))
{
    lua_newtable(lua);
    for (uint32_t i = 0; at(program, i); i++) {
        lua_pushstring(lua, at(program, i));
        module_append(lua);
    }
    lua_setfield(lua, -2, key);
}

static const char *const scalars[] = {
    [SM5_SCALAR_FLOAT] = "float", [SM5_SCALAR_INT] = "int",       [SM5_SCALAR_UINT] = "uint",
    [SM5_SCALAR_BOOL] = "bool",   [SM5_SCALAR_DOUBLE] = "double",
};

static void push_variable(lua_State *lua, const sm5_layout *variable)
{
    luaL_checkstack(lua, 4, "the structs nest too deep");
    lua_newtable(lua);
    module_set_string(lua, "name", variable->name);
    module_set_string(lua, "type", variable->type_name);
    module_set_string(lua, "scalar", MODULE_NAME(scalars, variable->scalar));
    module_set_integer(lua, "rows", variable->rows);
    module_set_integer(lua, "columns", variable->columns);
    module_set_boolean(lua, "row_major", variable->row_major);
    module_set_integer(lua, "elements", variable->elements);
    module_set_integer(lua, "offset", variable->offset);
    module_set_integer(lua, "size", variable->size);
    lua_newtable(lua);
    for (const sm5_layout *member = variable->members; member; member = member->next) {
        push_variable(lua, member);
        module_append(lua);
    }
    lua_setfield(lua, -2, "members");
}

static int layout(lua_State *lua)
{
    const sm5_session *session = module_session_argument(lua);
    const sm5_layout *variable =
        sm5_program_layout(sm5_session_program(session), module_check_resource(lua, session, 2));
    if (variable) {
        push_variable(lua, variable);
    } else {
        lua_pushnil(lua);
    }
    return 1;
}

/* array_length(s, path) gives 0 unless the path names a whole array. */
static int array_length(lua_State *lua)
{
    const char *path = module_check_text(lua, 2);
    sm5_member member;
    sm5_error err;
    const bool found = sm5_program_find_member(program_argument(lua), SM5_NONE, path, &member, &err) == SM5_OK;
    lua_pushinteger(lua, found && member.whole_array ? member.variable->elements : 0);
    return 1;
}

static void set_signature(lua_State *lua, const char *key, const sm5_program *program, sm5_signature signature)
{
    const sm5_parameter *parameter = NULL;
    lua_newtable(lua);
    for (uint32_t i = 0; (parameter = sm5_program_parameter(program, signature, i)); i++) {
        lua_newtable(lua);
        module_set_string(lua, "semantic", parameter->semantic);
        module_set_integer(lua, "index", parameter->index);
        module_set_integer(lua, "stream", parameter->stream);
        module_set_number_or_nil(lua, "register", parameter->number);
        module_set_integer(lua, "mask", parameter->mask);
        module_set_string(lua, "scalar", MODULE_NAME(scalars, parameter->scalar));
        module_append(lua);
    }
    lua_setfield(lua, -2, key);
}

static void push_resource(lua_State *lua, const sm5_resource_info *resource)
{
    static const char *const kinds[] = {
        [SM5_RESOURCE_SRV] = "srv",
        [SM5_RESOURCE_UAV] = "uav",
        [SM5_RESOURCE_SHARED] = "shared",
        [SM5_RESOURCE_CONSTANTS] = "constants",
        [SM5_RESOURCE_SAMPLER] = "sampler",
        [SM5_RESOURCE_ARRAY] = "array",
        [SM5_RESOURCE_INPUT] = "input",
        [SM5_RESOURCE_OUTPUT] = "output",
        [SM5_RESOURCE_INTERFACE] = "interface",
    };
    static const char *const dimensions[] = {
        [SM5_DIM_BUFFER] = "buffer",
        [SM5_DIM_1D] = "1d",
        [SM5_DIM_2D] = "2d",
        [SM5_DIM_2D_MS] = "2dms",
        [SM5_DIM_3D] = "3d",
        [SM5_DIM_CUBE] = "cube",
        [SM5_DIM_1D_ARRAY] = "1darray",
        [SM5_DIM_2D_ARRAY] = "2darray",
        [SM5_DIM_2D_MS_ARRAY] = "2dmsarray",
        [SM5_DIM_CUBE_ARRAY] = "cubearray",
        [SM5_DIM_RAW] = "raw",
        [SM5_DIM_STRUCTURED] = "structured",
    };
    lua_newtable(lua);
    module_set_string(lua, "slot", resource->slot);
    module_set_string(lua, "name", resource->name);
    module_set_string(lua, "declaration", resource->declaration);
    module_set_string(lua, "kind", MODULE_NAME(kinds, resource->kind));
    module_set_string(lua, "dimension", MODULE_NAME(dimensions, resource->dimension));
    module_set_string(lua, "type", resource->type == SM5_TYPE_AUTO ? NULL : sm5_type_name(resource->type));
    module_set_integer(lua, "stride", resource->stride);
    module_set_integer(lua, "count", resource->count);
    module_set_integer(lua, "samples", resource->samples);
    module_set_boolean(lua, "globally_coherent", resource->globally_coherent);
    module_set_boolean(lua, "generated", resource->generated);
}

static int describe_program(lua_State *lua)
{
    const sm5_program *program = program_argument(lua);
    lua_newtable(lua);
    module_set_string(lua, "name", sm5_program_name(program));
    module_set_string(lua, "profile", sm5_program_profile(program));
    module_set_id(lua, "group_size", sm5_program_group_size(program));
    module_set_integer(lua, "temps", sm5_program_temp_count(program));
    set_strings(lua, "registers", program, sm5_program_io_register);
    set_signature(lua, "inputs", program, SM5_SIGNATURE_INPUT);
    set_signature(lua, "outputs", program, SM5_SIGNATURE_OUTPUT);
    set_signature(lua, "patch_constants", program, SM5_SIGNATURE_PATCH_CONSTANT);
    set_strings(lua, "warnings", program, sm5_program_warning);
    lua_newtable(lua);
    for (uint32_t i = 0; i < sm5_program_resource_count(program); i++) {
        push_resource(lua, sm5_program_resource(program, i));
        module_append(lua);
    }
    lua_setfield(lua, -2, "resources");
    return 1;
}

static int describe_resource(lua_State *lua)
{
    const sm5_session *session = module_session_argument(lua);
    push_resource(lua, sm5_program_resource(sm5_session_program(session), module_check_resource(lua, session, 2)));
    return 1;
}

static int instructions(lua_State *lua)
{
    const sm5_program *program = program_argument(lua);
    lua_newtable(lua);
    for (uint32_t i = 0; i < sm5_program_instruction_count(program); i++) {
        const sm5_instruction_info *instruction = sm5_program_instruction(program, i);
        lua_newtable(lua);
        module_set_integer(lua, "number", i);
        module_set_string(lua, "text", instruction->text);
        module_set_string(lua, "brief", instruction->brief);
        module_set_string(lua, "mnemonic", instruction->mnemonic);
        module_set_integer(lua, "nesting", instruction->nesting);
        module_append(lua);
    }
    return 1;
}

static int disassemble(lua_State *lua)
{
    const sm5_program *program = program_argument(lua);
    char **text = module_push_owner(lua);
    sm5_error err;
    module_check(lua, sm5_program_disassemble(program, text, &err), &err);
    lua_pushstring(lua, *text);
    return 1;
}

static int program_bytes(lua_State *lua)
{
    size_t size = 0;
    const char *bytes = sm5_program_bytes(program_argument(lua), &size);
    lua_pushlstring(lua, bytes, size);
    return 1;
}

static int explain(lua_State *lua)
{
    sm5_explanation explanation;
    sm5_error err;
    module_check(lua, sm5_explain(module_check_text(lua, 1), &explanation, &err), &err);
    sm5_session_free(explanation.session);
    lua_newtable(lua);
    module_set_string(lua, "name", explanation.name);
    module_set_string(lua, "meaning", explanation.meaning);
    module_set_string(lua, "example", explanation.example);
    module_set_string(lua, "setup", explanation.setup);
    return 1;
}

static int rules(lua_State *lua)
{
    lua_newtable(lua);
    const sm5_rule_info *rule = NULL;
    for (uint32_t i = 0; (rule = sm5_rule_at(i)); i++) {
        lua_newtable(lua);
        module_set_string(lua, "id", rule->id);
        module_set_string(lua, "severity", sm5_severity_name(rule->severity));
        module_set_boolean(lua, "by_default", rule->by_default);
        module_set_string(lua, "summary", rule->summary);
        module_append(lua);
    }
    return 1;
}

static const luaL_Reg methods[] = {
    {"program", describe_program},
    {"instructions", instructions},
    {"disassemble", disassemble},
    {"layout", layout},
    {NULL, NULL},
};

static const luaL_Reg functions[] = {{"resource", describe_resource},  {"rules", rules},
                                     {"array_length", array_length},   {"explain", explain},
                                     {"program_bytes", program_bytes}, {NULL, NULL}};

const module_chapter module_program = {methods, functions};

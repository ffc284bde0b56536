/* The HLSL behind a session's shader. */
#include "script/module/module.h"

static void set_variables(lua_State *lua, const sm5_program *program, uint32_t instruction, uint32_t frame)
{
    const sm5_variable_info *variable = NULL;
    lua_newtable(lua);
    for (uint32_t i = 0; (variable = sm5_source_variable_at(program, instruction, frame, i)); i++) {
        lua_newtable(lua);
        module_set_string(lua, "name", variable->name);
        module_set_string(lua, "type", variable->type);
        module_append(lua);
    }
    lua_setfield(lua, -2, "variables");
}

static int frames(lua_State *lua)
{
    const uint32_t instruction = module_check_u32(lua, 2);
    const sm5_program *program = sm5_session_program(module_session_argument(lua));
    const sm5_source_frame *frame = NULL;
    lua_newtable(lua);
    for (uint32_t i = 0; (frame = sm5_source_frame_at(program, instruction, i)); i++) {
        lua_newtable(lua);
        module_set_string(lua, "file", frame->file->name);
        module_set_integer(lua, "line", frame->statement.line);
        module_set_string(lua, "name", frame->function);
        module_set_string(lua, "text", frame->text);
        set_variables(lua, program, instruction, i);
        module_append(lua);
    }
    return 1;
}

static int pdb_path(lua_State *lua)
{
    lua_pushstring(lua, sm5_source_pdb_path(sm5_session_program(module_session_argument(lua))));
    return 1;
}

/* The text of each HLSL file that has any, by name. */
static int source_texts(lua_State *lua)
{
    const sm5_program *program = sm5_session_program(module_session_argument(lua));
    const sm5_source_file *file = NULL;
    lua_newtable(lua);
    for (uint32_t i = 0; (file = sm5_source_file_at(program, i)); i++) {
        if (file->line_count == 0) {
            continue;
        }
        luaL_Buffer text;
        luaL_buffinit(lua, &text);
        for (uint32_t line = 0; line < file->line_count; line++) {
            luaL_addstring(&text, file->lines[line]);
            luaL_addstring(&text, "\n");
        }
        luaL_pushresult(&text);
        lua_setfield(lua, -2, file->name);
    }
    return 1;
}

static const luaL_Reg methods[] = {{"source", frames}, {NULL, NULL}};

static const luaL_Reg functions[] = {{"pdb_path", pdb_path}, {"source_texts", source_texts}, {NULL, NULL}};

const module_chapter module_source = {methods, functions};

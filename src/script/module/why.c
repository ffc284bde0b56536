/* Explaining and changing values. */
#include "script/module/module.h"

static void push_cause(lua_State *lua, const sm5_program *program, const sm5_cause *cause)
{
    static const char *const kinds[] = {
        [SM5_CAUSE_WRITTEN] = "written", [SM5_CAUSE_BINDING] = "binding",     [SM5_CAUSE_LITERAL] = "literal",
        [SM5_CAUSE_INPUT] = "input",     [SM5_CAUSE_UNWRITTEN] = "unwritten", [SM5_CAUSE_SPOILED] = "spoiled",
        [SM5_CAUSE_EDIT] = "edit",       [SM5_CAUSE_SAME] = "same",
    };
    static const char *const roles[] = {
        [SM5_CAUSE_AS_VALUE] = "value",
        [SM5_CAUSE_AS_ADDRESS] = "address",
        [SM5_CAUSE_AS_CONDITION] = "condition",
    };
    lua_newtable(lua);
    module_set_integer(lua, "depth", cause->depth);
    module_set_string(lua, "kind", MODULE_NAME(kinds, cause->kind));
    module_set_string(lua, "role", MODULE_NAME(roles, cause->role));
    module_set_text_or_nil(lua, "place", cause->place);
    module_set_text_or_nil(lua, "member", cause->member);
    module_set_text_or_nil(lua, "input", cause->input);
    if (cause->weight != 0) {
        module_set_real(lua, "weight", cause->weight);
    }
    if (cause->word_count > 0) {
        module_push_number(lua, cause->words, cause->word_count, SM5_TYPE_AUTO);
        lua_setfield(lua, -2, "value");
    }
    if (cause->resource != SM5_NONE) {
        module_set_string(lua, "resource", sm5_program_resource(program, cause->resource)->slot);
    }
    if (cause->kind == SM5_CAUSE_WRITTEN || cause->kind == SM5_CAUSE_SPOILED) {
        module_set_number_or_nil(lua, "instruction", cause->instruction);
        module_set_id(lua, "thread", cause->when.thread);
    } else if (cause->kind == SM5_CAUSE_SAME) {
        module_set_integer(lua, "same", (uint64_t)cause->same + 1);
    }
    module_set_string(lua, "rule", cause->rule);
    module_set_boolean(lua, "cut", cause->cut);
    module_push_instant(lua, cause->when);
    lua_setfield(lua, -2, "when");
}

/* causes(s, place, limit) gives them in reading order, each with its depth. */
static int causes(lua_State *lua)
{
    const char *place = module_check_text(lua, 2);
    const uint32_t limit = module_check_u32(lua, 3);
    sm5_session *session = module_running_session(lua);
    const sm5_cause *found = NULL;
    uint32_t count = 0;
    sm5_error err;
    module_check(lua, sm5_session_why(session, place, limit, &found, &count, &err), &err);
    lua_createtable(lua, (int)count, 0);
    for (uint32_t i = 0; i < count; i++) {
        push_cause(lua, sm5_session_program(session), &found[i]);
        module_append(lua);
    }
    return 1;
}

/* set(s, place, expression) */
static int set(lua_State *lua)
{
    const char *place = module_check_text(lua, 2);
    const char *value = module_check_text(lua, 3);
    sm5_error err;
    sm5_session *session = module_running_session(lua);
    module_check(lua, sm5_session_set(session, place, value, &err), &err);
    module_commit(lua, session);
    return 0;
}

static int edits(lua_State *lua)
{
    const sm5_session *session = module_session_argument(lua);
    const sm5_edit *edit = NULL;
    lua_newtable(lua);
    for (uint32_t i = 0; (edit = sm5_session_edit(session, i)); i++) {
        lua_newtable(lua);
        module_set_string(lua, "place", edit->place);
        module_set_word(lua, "value", edit->value);
        module_set_integer(lua, "bits", edit->value.bits);
        module_push_instant(lua, edit->when);
        lua_setfield(lua, -2, "when");
        module_append(lua);
    }
    return 1;
}

static const luaL_Reg methods[] = {{"edits", edits}, {NULL, NULL}};

static const luaL_Reg functions[] = {{"causes", causes}, {"set", set}, {NULL, NULL}};

const module_chapter module_why = {methods, functions};

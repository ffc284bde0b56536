/* Effect records as tables. */
#include "script/module/module.h"

/* The components in `mask`, as a table with the keys x, y, z and w. */
static void set_components(lua_State *lua, const char *key, const sm5_word words[4], uint8_t mask, sm5_type type)
{
    lua_newtable(lua);
    for (int c = 0; c < 4; c++) {
        if (mask >> c & 1) {
            module_push_word(lua, words[c], type);
            lua_setfield(lua, -2, (const char[]){"xyzw"[c], '\0'});
        }
    }
    lua_setfield(lua, -2, key);
}

static void set_sources(lua_State *lua, const sm5_effect *effect, sm5_type type)
{
    lua_newtable(lua);
    for (const sm5_effect_source *source = effect->sources; source < effect->sources + effect->source_count; source++) {
        lua_newtable(lua);
        module_set_string(lua, "text", source->text);
        module_set_text_or_nil(lua, "name", source->name);
        module_set_text_or_nil(lua, "arithmetic", source->arithmetic);
        module_set_boolean(lua, "absolute", source->absolute);
        module_set_boolean(lua, "negated", source->negated);
        set_components(lua, "stored", source->stored, 0xf, type);
        set_components(lua, "value", source->value, source->used, type);
        module_append(lua);
    }
    lua_setfield(lua, -2, "sources");
}

static void set_results(lua_State *lua, const sm5_effect *effect, sm5_type type)
{
    lua_newtable(lua);
    for (const sm5_effect_result *result = effect->results; result < effect->results + effect->result_count; result++) {
        lua_newtable(lua);
        module_set_string(lua, "name", result->name);
        set_components(lua, "before", result->before, result->mask, type);
        set_components(lua, "after", result->after, result->mask, type);
        module_set_text_or_nil(lua, "arithmetic", result->arithmetic);
        if (effect->saturated) {
            set_components(lua, "unsaturated", result->unsaturated, result->mask, type);
        }
        module_append(lua);
    }
    lua_setfield(lua, -2, "results");
}

static void set_access(lua_State *lua, const sm5_program *program, const sm5_effect_access *access, sm5_type type)
{
    static const char *const kinds[] = {
        [SM5_ACCESS_LOAD] = "load", [SM5_ACCESS_STORE] = "store", [SM5_ACCESS_ATOMIC] = "atomic"};
    lua_newtable(lua);
    module_set_string(lua, "resource", sm5_program_resource(program, access->resource)->slot);
    module_set_string(lua, "kind", MODULE_NAME(kinds, access->kind));
    module_set_string(lua, "arithmetic", access->arithmetic);
    module_set_string(lua, "rule", access->rule);
    if (access->element != UINT64_MAX) {
        module_set_integer(lua, "element", access->element);
    }
    module_set_integer(lua, "offset", access->offset);
    set_components(lua, "before", access->before, access->performed, type);
    set_components(lua, "after", access->after, access->performed, type);
    lua_setfield(lua, -2, "access");
}

static void set_sampling(lua_State *lua, const sm5_program *program, const sm5_effect_sampling *sampling, sm5_type type)
{
    lua_newtable(lua);
    module_set_string(lua, "resource", sm5_program_resource(program, sampling->resource)->slot);
    module_set_string(lua, "sampler", sm5_program_resource(program, sampling->sampler)->slot);
    lua_newtable(lua);
    for (const sm5_effect_texel *texel = sampling->texels; texel < sampling->texels + sampling->texel_count; texel++) {
        lua_newtable(lua);
        module_set_text_or_nil(lua, "place", texel->place);
        module_set_real(lua, "weight", texel->weight);
        set_components(lua, "value", texel->channels, sampling->channels, type);
        module_append(lua);
    }
    lua_setfield(lua, -2, "texels");
    lua_setfield(lua, -2, "sampling");
}

static void push_effect(lua_State *lua, const sm5_program *program, const sm5_effect *effect, sm5_type type)
{
    lua_newtable(lua);
    module_set_integer(lua, "instruction", effect->instruction);
    module_set_string(lua, "text", sm5_program_instruction(program, effect->instruction)->brief);
    module_set_id(lua, "thread", effect->thread);
    module_set_boolean(lua, "saturated", effect->saturated);
    module_set_number_or_nil(lua, "next", effect->next);
    set_sources(lua, effect, type);
    set_results(lua, effect, type);
    if (effect->has_access) {
        set_access(lua, program, &effect->access, type);
    }
    if (effect->has_sampling) {
        set_sampling(lua, program, &effect->sampling, type);
    }
    lua_newtable(lua);
    for (uint32_t i = 0; i < effect->finding_count; i++) {
        module_push_finding(lua, &effect->findings[i]);
        module_append(lua);
    }
    lua_setfield(lua, -2, "findings");
}

/* s:effect("next" | "last" | instruction, type) gives nil and a message if there is no such execution. */
static int describe_effect(lua_State *lua)
{
    static const char *const times[] = {[SM5_EFFECT_NEXT] = "next", [SM5_EFFECT_LAST] = "last", NULL};
    const sm5_type type = module_check_type(lua, 3);
    sm5_session *session = module_running_session(lua);
    sm5_effect effect;
    sm5_error err;
    const sm5_status status =
        lua_type(lua, 2) == LUA_TNUMBER
            ? sm5_session_effect_at(session, module_check_u32(lua, 2), &effect, &err)
            : sm5_session_effect(session, (sm5_effect_time)luaL_checkoption(lua, 2, "next", times), &effect, &err);
    if (status == SM5_ERR_NOT_FOUND) {
        luaL_pushfail(lua);
        lua_pushstring(lua, err.message);
        return 2;
    }
    module_check(lua, status, &err);
    push_effect(lua, sm5_session_program(session), &effect, type);
    return 1;
}

static const luaL_Reg methods[] = {{"effect", describe_effect}, {NULL, NULL}};

const module_chapter module_effects = {methods, NULL};

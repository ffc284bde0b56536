/* Hosts a Lua state. All work on it happens inside one protected call, so no Lua error can end the process. */
#include "script/script.h"

#include "script/module.h"

#include <lualib.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

struct script {
    lua_State *lua;
    script_printer *printer;
    void *context;
    sm5_session *global_session; /* what `s` stands for */
};

/* The arguments and results of a protected call. */
typedef struct job {
    script *script;
    const char *path, *code;
    int argc;
    char *const *argv;
    sm5_session *session;
    sm5_status failure; /* what an error at this point means */
} job;

static sm5_status run_protected(lua_CFunction work, job *j, sm5_error *err)
{
    lua_State *lua = j->script->lua;
    const int top = lua_gettop(lua);
    j->failure = SM5_ERR_FORMAT;
    lua_pushcfunction(lua, work);
    lua_pushlightuserdata(lua, j);
    const bool failed = lua_pcall(lua, 1, 0, 0) != LUA_OK;
    if (failed && err) {
        const char *message =
            lua_type(lua, -1) == LUA_TSTRING ? lua_tostring(lua, -1) : "the script raised a value that is no string";
        (void)snprintf(err->message, sizeof err->message, "%s", message);
        err->status = j->failure;
    }
    lua_settop(lua, top);
    return failed ? j->failure : SM5_OK;
}

static int print_to_host(lua_State *lua)
{
    const script *s = lua_touserdata(lua, lua_upvalueindex(1));
    const int count = lua_gettop(lua);
    for (int i = 1; i <= count; i++) {
        s->printer(s->context, i > 1 ? "\t" : "");
        s->printer(s->context, luaL_tolstring(lua, i, NULL));
        lua_pop(lua, 1);
    }
    s->printer(s->context, "\n");
    return 0;
}

static int prepare(lua_State *lua)
{
    const job *j = lua_touserdata(lua, 1);
    luaL_openlibs(lua);
    luaL_requiref(lua, "sm5dbg", luaopen_sm5dbg, 0);
    if (j->script->printer) {
        lua_pushlightuserdata(lua, j->script);
        lua_pushcclosure(lua, print_to_host, 1);
        lua_setglobal(lua, "print");
    }
    return 0;
}

script *script_create(script_printer *printer, void *context)
{
    script *s = malloc(sizeof *s);
    if (!s) {
        return NULL;
    }
    *s = (script){.lua = luaL_newstate(), .printer = printer, .context = context};
    if (!s->lua || run_protected(prepare, &(job){.script = s}, NULL) != SM5_OK) {
        script_free(s);
        return NULL;
    }
    return s;
}

void script_free(script *s)
{
    if (s && s->lua) {
        lua_close(s->lua);
    }
    free(s);
}

/* Leaves the file's first result on the stack. */
static int call_file(lua_State *lua)
{
    job *j = lua_touserdata(lua, 1);
    const char *code = j->code + (j->code[0] == '#' ? strcspn(j->code, "\n") : 0);
    if (luaL_loadbufferx(lua, code, strlen(code), lua_pushfstring(lua, "@%s", j->path), "t") != LUA_OK) {
        return lua_error(lua);
    }
    luaL_checkstack(lua, j->argc + 2, "too many arguments");
    lua_newtable(lua);
    for (int i = 0; i <= j->argc; i++) {
        lua_pushstring(lua, i ? j->argv[i - 1] : j->path);
        lua_seti(lua, -2, i);
    }
    lua_setglobal(lua, "arg");
    for (int i = 0; i < j->argc; i++) {
        lua_pushstring(lua, j->argv[i]);
    }
    j->failure = SM5_ERR_STATE;
    lua_call(lua, j->argc, 1);
    return 0;
}

static int call_session_file(lua_State *lua)
{
    job *j = lua_touserdata(lua, 1);
    call_file(lua);
    j->session = module_to_session(lua, -1);
    if (!j->session) {
        return luaL_error(lua, "%s: expected it to end with `return s`, a session; it returned %s", j->path,
                          luaL_typename(lua, -1));
    }
    /* From here on the host owns the session, and Lua cannot close it. */
    module_session *owner = module_push_session(lua);
    module_session *handle = lua_touserdata(lua, -2);
    *owner = *handle;
    handle->owned = false;
    luaL_ref(lua, LUA_REGISTRYINDEX);
    return 0;
}

static sm5_status run_file(lua_CFunction work, job *j, sm5_error *err)
{
    char *code = NULL;
    sm5_status status = sm5_read_text_file(j->path, &code, err);
    j->code = code;
    if (status == SM5_OK) {
        status = run_protected(work, j, err);
    }
    free(code);
    return status;
}

sm5_status script_run_file(script *s, const char *path, int argc, char *const *argv, sm5_error *err)
{
    return run_file(call_file, &(job){.script = s, .path = path, .argc = argc, .argv = argv}, err);
}

sm5_status script_open_session(script *s, const char *path, sm5_session **out, sm5_error *err)
{
    job j = {.script = s, .path = path};
    const sm5_status status = run_file(call_session_file, &j, err);
    *out = status == SM5_OK ? j.session : NULL;
    return status;
}

static int call_line(lua_State *lua)
{
    job *j = lua_touserdata(lua, 1);
    if (j->script->global_session != j->session) {
        module_push_session(lua)->session = j->session;
        lua_setglobal(lua, "s");
        luaL_requiref(lua, "sm5dbg", luaopen_sm5dbg, 0);
        lua_setglobal(lua, "sm5");
        j->script->global_session = j->session;
    }
    const char *expression = lua_pushfstring(lua, "return %s", j->code);
    lua_getglobal(lua, "print");
    const int base = lua_gettop(lua);
    if (luaL_loadbufferx(lua, expression, strlen(expression), "=lua", "t") != LUA_OK) {
        lua_pop(lua, 1);
        if (luaL_loadbufferx(lua, j->code, strlen(j->code), "=lua", "t") != LUA_OK) {
            return lua_error(lua);
        }
    }
    j->failure = SM5_ERR_STATE;
    lua_call(lua, 0, LUA_MULTRET);
    if (lua_gettop(lua) > base) {
        lua_call(lua, lua_gettop(lua) - base, 0);
    }
    return 0;
}

sm5_status script_run_line(script *s, sm5_session *session, const char *code, sm5_error *err)
{
    return run_protected(call_line, &(job){.script = s, .code = code, .session = session}, err);
}

bool script_is_lua_file(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, ".lua") == 0;
}

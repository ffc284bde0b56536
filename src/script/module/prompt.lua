-- Lua and the prompt, each running the other.
local sm5, Session, core = ...

---@type table<string, fun(s: sm5dbg.Session, text: string)>
local commands = {}

function Session:command(line)
    core.check_session(self)
    core.check(line, "string", "the command")
    if not core.execute then
        error("prompt commands need the sm5dbg program; run this file with `sm5dbg script`")
    end
    return (core.execute(self, line))
end

function sm5.command(name, run, options)
    core.check(name, "string", "the command's name")
    core.check(run, "function", "the command")
    options = core.check_options(options, { usage = "string", summary = "string" })
    if #name > 31 or not name:match("^%l[%l%d_-]*$") then
        error(("a command's name has up to 31 small letters, digits, '-' and '_'; found '%s'"):format(name))
    end
    if core.define_command then
        core.define_command(name, options.usage or "[TEXT]", options.summary or "A command defined in Lua")
    end
    commands[name] = run
end

---@param s sm5dbg.Session
---@param name string
---@param text string
function core.run_command(s, name, text)
    commands[name](s, text)
end

---@param session sm5dbg.Session
---@param code string
function core.run_line(session, code)
    session:stop() -- a dispatch that the prompt has ended passes its writes on
    rawset(_G, "s", session)
    rawset(_G, "sm5", sm5)
    local chunk, problem = load("return " .. code, "=lua", "t")
    if not chunk then
        chunk, problem = load(code, "=lua", "t")
    end
    local results = table.pack((chunk or error(problem, 0))())
    for i = 1, results.n do
        results[i] = type(results[i]) == "table" and core.show(results[i]) or results[i]
    end
    if results.n > 0 then
        print(table.unpack(results, 1, results.n))
    end
end

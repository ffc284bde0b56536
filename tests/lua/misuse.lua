-- Whatever a script does wrong, it gets an error and the process lives. These mean most under a sanitizer.
local sm5 = require "sm5dbg"
local common = require "_common"

local fails = common.fails

sm5.test("every function survives every kind of wrong argument", function()
    local s, closed = common.double(), common.double()
    closed:close()
    local hostile = setmetatable({}, { __index = function() error("index") end, __tostring = function() return 1 end })
    local values = table.pack(nil, false, -1, 2, 0 / 0, math.mininteger, "", "u0", "r0.x\0", { {} }, hostile, type,
        closed, sm5.undefined, io.stdout, coroutine.create(print))
    local calls = 0
    for _, functions in ipairs({ sm5, getmetatable(s), getmetatable(s:breakpoint(0)) }) do
        for name, f in pairs(functions) do
            for i = 1, type(f) == "function" and name ~= "dump" and name ~= "test" and values.n or 0 do
                for j = 1, values.n do
                    s = name == "close" and common.double() or s
                    pcall(f, values[i], values[j])
                    pcall(f, s, values[i], values[j], values[j])
                    calls = calls + 2
                end
            end
        end
        s = common.double()
    end
    assert(calls > 20000 and s:run().reason == "done")
end)

sm5.test("a likely mistake says what would do", function()
    local s = common.double()
    fails("takes no count", s.step, s, 3)
    fails("takes no count", s.reverse_step, s, 3)
    fails('"read" or "any", not "r"', s.watch, s, "u0[1]", { access = "r" })
    fails('a finding or "start"', s.go_to, s, "end")
    fails("a SPEC, a table or a buffer, not nil", s.bind, s, "t0")
end)

sm5.test("a callback may close, move or rebind its session", function()
    local s = common.reduce(128)
    s:breakpoint(1, function() s:close() end)
    fails("the session is closed", s.continue, s)

    s = common.reduce(128)
    s:breakpoint(1, { temporary = true, callback = function() s:bind("t0", { u32 = { 7 } }) end })
    assert(s:continue().reason == "done" and s:read("u0")[1] == 7)

    s = common.reduce(128)
    s:breakpoint(1, function() return s:run() end)
    assert(s:continue().reason == "done")
end)

sm5.test("a callback may fail or yield", function()
    local s = common.reduce(128)
    local b = s:breakpoint(1, function() error("mine") end)
    assert(fails("mine", s.continue, s):match("misuse.lua:%d+: mine"))
    b:delete()
    s:breakpoint(2, function(_, stop) coroutine.yield(stop.thread[1]) end)
    local threads = coroutine.wrap(s.continue)
    assert(threads(s) == 0 and threads() == 1)
    s:close()
    fails("the session is closed", threads)
end)

sm5.test("a command cannot close its session, or recur for ever", function()
    local s = common.double()
    fails("while the debugger is using it", s.command, s, "lua s:close()")
    sm5.command("again", function() s:command("again") end)
    fails("16 deep", s.command, s, "again")
    s:close()
end)

sm5.test("a finalizer cannot use a session", function()
    local s, message = common.double(), nil
    setmetatable({}, { __gc = function() message = select(2, pcall(s.close, s)) end })
    collectgarbage()
    assert(message:find("finalizer") and s:run().reason == "done")
end)

sm5.test("a session that a finalizer brings back is closed", function()
    local back
    setmetatable({ common.double() }, { __gc = function(holder) back = holder[1] end })
    collectgarbage()
    fails("the session is closed", back.run, back)
end)

sm5.test("a point and a trace keep their session alive", function()
    local b, trace = common.double():breakpoint(1), common.double():trace(0)
    collectgarbage()
    assert(b.instruction == 1 and trace().instruction == 0)
end)

sm5.test("errors name the script's line", function()
    local s = common.double()
    for _, wrong in ipairs({
        function() s:bind("t9", "zero") end,
        function() s:eval("r0.") end,
        function() s:breakpoint(0, { thread = -1 }) end,
        function() s:command("frob") end,
    }) do
        local line = debug.getinfo(wrong, "S").linedefined
        fails(("misuse.lua:%d: "):format(line), wrong)
    end
end)

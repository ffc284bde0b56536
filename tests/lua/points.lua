local sm5 = require "sm5dbg"
local common = require "_common"

sm5.test("a callback sees every thread, and stops the session by returning true", function()
    local s, seen = common.reduce(128), {}
    s:breakpoint(3, function(session, stop)
        seen[#seen + 1] = session:eval("r0.x", "u32")
        return stop.thread[1] == 100
    end)
    assert(s:continue().thread[1] == 100 and #seen == 101 and seen[101] == 100)
    assert(s:continue().reason == "done" and #seen == 128)
    assert(s:reverse_continue().thread[1] == 100 and seen[129] == 127)
end)

sm5.test("a callback on findings", function()
    local s, threads = common.reduce(125), {}
    s:catch("oob", { callback = function(_, stop)
        threads[#threads + 1] = stop.finding.thread[1]
    end })
    assert(s:continue().reason == "done")
    sm5.expect_equal(threads, { 125, 126, 127 })
end)

sm5.test("ranges, groups, ignore counts and changes", function()
    local s = common.reduce(128)
    local b = s:breakpoint(3, { thread = 10, last_thread = 20, ignore = 2 })
    assert(s:continue().thread[1] == 12 and b.hits == 3 and b.kind == "breakpoint")
    b:set({ when = "r0.x == 19" })
    assert(s:continue().thread[1] == 19)
    b:set({ when = false, enabled = false })
    s:breakpoint(0, { group = 1, temporary = true })
    assert(s:continue().thread[1] == 64 and #s:points() == 1 and b.enabled == false and b.when == nil)
    b:delete()
    assert(b.kind == nil)
end)

sm5.test("log points print", function()
    local s, printed, real = common.reduce(128), {}, print
    s:breakpoint(3, { thread = 5, last_thread = 6, log = "has {r0.x:u}" })
    rawset(_G, "print", function(text) printed[#printed + 1] = text end)
    local stop = s:continue()
    rawset(_G, "print", real)
    assert(stop.reason == "done" and table.concat(printed, "\n"):match("has 5.*\n.*has 6$"))
end)

sm5.test("prompt commands run, and Lua defines more", function()
    local s, given = common.reduce(128), nil
    s:command("break 3 thread 70")
    assert(s:command("continue"):find("70,0,0") and s:stop().instruction == 3)
    assert(s:command("print/u r0.x + 1"):find("71"))
    common.fails("unknown command 'frob'", s.command, s, "frob")
    sm5.command("twice", function(session, text)
        given = 2 * session:eval(text, "u32")
    end, { usage = "EXPR", summary = "Double a value" })
    s:command("twice r0.x")
    assert(given == 140 and s:command("help twice"):find("Double a value"))
    common.fails("already has a command 'break'", sm5.command, "break", print)
end)

local sm5 = require "sm5dbg"

-- Each group of 64 sums its inputs into u0[group].
local REDUCE = [[
cs_5_0
dcl_resource_structured t0, 4
dcl_uav_structured u0, 4
dcl_input vThreadID.x
dcl_input vThreadGroupID.x
dcl_temps 2
dcl_thread_group 64, 1, 1
ld_structured r0.x, vThreadID.x, l(0), t0.xxxx
mov r1.x, vThreadGroupID.x
mov r1.y, l(0)
atomic_iadd u0, r1.xyxx, r0.x
ret
]]

local function open(count)
    local numbers = {}
    for i = 1, count do
        numbers[i] = i - 1
    end
    local s = sm5.assemble(REDUCE)
    s:bind("t0", { u32 = numbers })
    s:bind("u0", { u32 = { 0, 0 } })
    s:dispatch(2, 1, 1)
    return s
end

local function fails(part, ...)
    local ok, message = pcall(...)
    assert(not ok and message:find(part, 1, true), message)
end

sm5.test("stops come with their reason, instruction and thread", function()
    local s = open(127)
    local b = s:breakpoint(3, { thread = { 70, 0, 0 }, when = "r0.x == 70" })
    local w = s:watch("u0[1]")
    s:catch("oob")

    local stop = s:continue()
    assert(stop.reason == "finding" and stop.instruction == 0 and stop.thread[1] == 127)
    assert(stop.finding.rule == "oob-read" and s:eval("r0.x", "f32") == sm5.undefined)
    stop = s:continue()
    assert(stop.reason == "breakpoint" and stop.point == b.id and s:eval("r0.x", "u32") == 70)
    stop = s:continue()
    assert(stop.reason == "watchpoint" and stop.instruction == 3 and stop.before == 0 and stop.after == 64)
    b:delete()
    w:delete()
    assert(s:continue().reason == "done")

    local sums = s:read("u0", "u32")
    assert(#sums == 2 and sums[1] == 63 * 64 // 2 and sums[2] == (64 + 126) * 63 // 2)
    local findings = s:findings()
    assert(#findings == 1 and findings[1].severity == "note" and findings[1].resource == "t0")
end)

sm5.test("focus and step", function()
    local s = open(128)
    s:focus(70, 0, 0)
    assert(s:step().instruction == 1 and s:eval("r0.x", "i32") == 70)
    assert(s:focus(3).reason == "start" and s:read("u0", "u32")[1] == 0)
end)

sm5.test("files are found beside the script", function()
    local s = sm5.open("../cases/rules/ld_structured-index-past-end/shader.asm")
    s:bind("t0", "../cases/rules/ld_structured-index-past-end/t0.bin")
    s:bind("u0", { size = 64 })
    s:run()
    assert(s:read("u0", "u32")[12] == 111)
end)

sm5.test("wrong arguments and closed sessions raise errors", function()
    local s = open(1)
    local b = s:breakpoint(0)
    fails("u32[2] is 1.5", s.bind, s, "t0", { u32 = { 1, 1.5 } })
    fails("found 'widht'", s.bind, s, "t0", { u32 = { 1 }, widht = 2 })
    fails("there is no instruction 99", s.breakpoint, s, 99)
    fails("bad option 'condition'", s.breakpoint, s, 0, { condition = "1" })
    s:close()
    b:delete()
    fails("the session is closed", s.continue, s)
end)

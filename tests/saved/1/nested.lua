-- Saved by sm5dbg. Open this file with `sm5dbg` to return to the stop, or check it with `sm5dbg test`.
local sm5 = require "sm5dbg"
sm5.require_format(1)

local function open()
    sm5.raise_limit("max-nesting", 100)
    local s = sm5.open("nested.asm")
    s:bind("u0", "zero,size=8,count=2")
    s:dispatch(1, 1, 1)
    s:catch("error")
    s:breakpoint(2, { log = "thread {vThreadID.x} has {r0.x}" })
    return s
end

sm5.test("the findings and the outputs are as saved", function()
    local s = open()
    sm5.expect_equal(s:run().reason, "done")
    sm5.expect_findings(s, {})
    sm5.expect_golden(s, "u0", "nested.u0.expected")
end)

local s = open()
s:go_to({ turn = 0, tick = 1, thread = { 0, 0, 0 }, reason = "step" })
s:command("display /x r0.x")
return s

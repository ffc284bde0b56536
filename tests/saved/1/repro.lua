-- Saved by sm5dbg. Open this file with `sm5dbg` to return to the stop, or check it with `sm5dbg test`.
local sm5 = require "sm5dbg"
sm5.require_format(1)

local function open()
    local s = sm5.open("repro.dxbc")
    s:option("schedule", "reverse")
    s:bind("t0", "repro.t0.bin")
    s:bind("u0", "zero,size=128,count=32")
    s:dispatch(2, 1, 1)
    s:breakpoint(5, { thread = { 20, 0, 0 } })
    s:watch("u0[3]")
    s:go_to({ turn = 0, tick = 0, thread = { 16, 0, 0 }, reason = "step" })
    s:set("t0[1]", "0x42480000") -- 50
    return s
end

sm5.test("the findings and the outputs are as saved", function()
    local s = open()
    sm5.expect_equal(s:run().reason, "done")
    sm5.expect_findings(s, {
        { rule = "tgsm-oob-read", instruction = 4, resource = "g0", thread = { 15, 0, 0 }, count = 2 },
    })
    sm5.expect_golden(s, "u0", "repro.u0.expected")
end)

local s = open()
s:go_to({ turn = 0, tick = 116, thread = { 20, 0, 0 }, reason = "breakpoint" })
return s

local sm5 = require "sm5dbg"
local common = require "_common"

sm5.test("steps go both ways, and an instant can be returned to", function()
    local s = common.double()
    s:focus(2)
    assert(s:step_to(2).instruction == 2 and s:eval("r0.y") == 6)
    local instant = s:now()
    assert(s:reverse_step().instruction == 1 and s:eval("r0.y") == sm5.undefined)
    s:run()
    assert(s:go_to(instant).instruction == 2 and s:thread().index == 2)
    assert(s:reverse_step_to(0).instruction == 0)
    common.fails("expected an instant", s.go_to, s, {})
end)

sm5.test("a finding can be gone to", function()
    local s = common.reduce(126)
    s:run()
    local stop = s:go_to(s:findings()[1])
    assert(stop.instruction == 0 and stop.thread[1] == 126 and #s:findings() == 0 and #s:known_findings() == 1)
end)

sm5.test("a trace has each instruction's effect, wherever the loop's body goes", function()
    local s, effects = common.double(), {}
    s:run()
    for effect in s:trace(3, "f32") do
        effects[#effects + 1] = effect
        s:run()
    end
    assert(#effects == 4 and effects[4].text == "ret" and effects[4].next == nil)
    sm5.expect_equal(effects[2].results, { { name = "r0", before = { y = sm5.undefined }, after = { y = 8.0 } } })
    sm5.expect_equal(effects[2].sources[1].value, { y = 4.0 })
    local access = effects[3].access
    sm5.expect_equal({ access.kind, access.element, access.after.x }, { "store", 3, 8 })
end)

sm5.test("why gives a tree from the writer down to the binding", function()
    local s = common.double()
    s:run()
    local stored = s:why("u0[2]")
    sm5.expect_equal({ stored.kind, stored.thread, stored.instruction, stored.value }, { "written", { 2, 0, 0 }, 2, 6 })
    local origin = stored.inputs[1].inputs[1].inputs[1]
    sm5.expect_equal({ origin.kind, origin.place, origin.value }, { "binding", "t0[2]", 3 })
    assert(s:go_to(stored.inputs[1]).instruction == 1)
end)

sm5.test("an edit changes the result, and survives going back", function()
    local s = common.double()
    s:step()
    s:set("r0.x", 0.25)
    s:set("u0[3]", -1, "i32")
    assert(s:eval("u0[3]", "u32") == 0xffffffff and #s:edits() == 2)
    s:run()
    s:reverse_continue()
    s:run()
    sm5.expect_buffer(s, "u0", { f32 = { 0.5, 4, 6, 8 } })
end)

local sm5 = require "sm5dbg"
local common = require "_common"

local open, fails = common.reduce, common.fails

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

sm5.test("the program, its threads and its views can be read", function()
    local s = open(128)
    sm5.expect_equal(s:program().group_size, { 64, 1, 1 })
    sm5.expect_equal({ s:program().resources[2].slot, s:program().resources[2].kind }, { "u0", "uav" })
    sm5.expect_equal({ #s:instructions(), s:instructions()[4].mnemonic }, { 5, "atomic_iadd" })
    assert(#sm5.assemble(s:disassemble()):instructions() == 5)
    s:focus(70)
    s:step()
    sm5.expect_equal({ s:thread().index, s:thread().steps, s:thread().group }, { 6, 1, { 1, 0, 0 } })
    assert(#s:threads() == 64 and s:eval("r0.x", "u32", 71) == 71)
    assert(s:view("t0").size == 512 and s:element("t0", 9, "u32") == 9)
    s:run()
    assert(s:progress().instructions == 128 * 5)
end)

sm5.test("halves and doubles read as numbers", function()
    local s = common.double()
    s:bind("t0", { bytes = string.pack("<dI4I4", 0.1, 0xc100, 0x0001) })
    assert(s:read("t0", "f64")[1] == 0.1)
    sm5.expect_equal({ s:element("t0", 2, "f16"), s:element("t0", 3, "f16") }, { -2.5, 2 ^ -24 })
end)

sm5.test("a word of a texture has its coordinates", function()
    local s = sm5.assemble([[cs_5_0
        dcl_resource_texture2darray (uint,uint,uint,uint) t0
        dcl_thread_group 1, 1, 1
        ret]])
    local words = {}
    for i = 1, 2 * (8 + 2) * 2 do
        words[i] = i - 1
    end
    s:bind("t0", { u32 = words, format = "R32G32_UINT", width = 4, height = 2, mips = 2, layers = 2 })
    assert(s:place("t0", 39) == "t0[1,0,1,1].y")
    for word = 0, #words - 1 do
        assert(s:eval(s:place("t0", word), "u32") == word)
    end
end)

sm5.test("an effect has the texels of a sample, and the value before _sat", function()
    local s = common.sample()
    sm5.expect_equal(s:effect("next").sampling, { resource = "t0", sampler = "s0", texels = {
        { place = "t0[0,0]", weight = 0.75, value = { x = 0.5 } },
        { place = "t0[1,0]", weight = 0.25, value = { x = 4.5 } },
    } })
    s:step()
    sm5.expect_equal(s:why("r0.x").inputs[1].weight, 0.75)
    local result = s:effect("next").results[1]
    sm5.expect_equal({ result.name, result.unsaturated, result.after }, { "x0[1]", { x = 1.5 }, { x = 1.0 } })
    assert(result.arithmetic:find("element 1 of 2", 1, true), result.arithmetic)
end)

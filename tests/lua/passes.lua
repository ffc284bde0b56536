local sm5 = require "sm5dbg"
local common = require "_common"

sm5.test("a buffer carries one pass into the next, and each pass can go back", function()
    local a, b = sm5.buffer({ f32 = { 1, 2, 3, 4 } }), sm5.buffer("undefined,size=16")
    local first, second = sm5.assemble(common.DOUBLE), sm5.assemble(common.DOUBLE)
    first:bind("t0", a)
    first:bind("u0", b)
    second:bind("t0", { b, first = 1 })
    second:bind("u0", a)
    assert(b:read("f32")[1] == sm5.undefined and b:size() == 16)
    first:run()
    second:command("run")
    sm5.expect_equal(a:read("f32"), { 8, 12, 16, 0 })
    assert(first:why("u0[0]").inputs[1].inputs[1].inputs[1].value == 1)
    first:reverse_continue()
    first:run()
    sm5.expect_buffer(first, "u0", { f32 = { 2, 4, 6, 8 } })
end)

sm5.test("each dispatch starts from what the last one left", function()
    local s, sums = common.reduce(128), sm5.buffer({ u32 = { 0, 0 } })
    s:bind("u0", sums)
    for _ = 1, 3 do
        s:dispatch(1)
        s:continue()
    end
    sm5.expect_equal(sums:read(), { 3 * 63 * 64 // 2, 0 })
end)

sm5.test("constants are set by name, with HLSL's packing", function()
    local s = sm5.open("../cases/kernels/particles/shader.dxbc")
    s:constants({ gravity = { 0, -9.5, 0 }, particleCount = 7, emitters = { [2] = { tint = { 1, 2, 3, 0.1 } } },
        attractors = { { 1, 1, 1, 1 }, { 2, 2, 2, 2 }, { 3, 3, 3, 3 } } })
    sm5.expect_equal({ s:eval("cb0[4].y", "f32"), s:eval("cb0[7].w", "f32") }, { -9.5, 3 })
    assert(s:eval("cb0[9].y", "u32") == 7)
    sm5.expect_equal(s:eval("cb2[8]", "f32"), { 1, 2, 3, 0.1 })
    assert(s:layout("Frame").members[3].name == "dt" and s:layout("Frame").members[3].offset == 76)
    common.fails("gravty", s.constants, s, { gravty = 1 })
end)

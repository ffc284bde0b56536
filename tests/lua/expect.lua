local sm5 = require "sm5dbg"
local common = require "_common"

local fails = common.fails

local function doubled(numbers)
    local s = common.double(numbers)
    s:run()
    return s
end

sm5.test("a buffer is compared exactly, after rounding to floats", function()
    local s = doubled({ 0.05, 0 / 0, -0.0, math.huge })
    sm5.expect_buffer(s, "u0", { f32 = { 0.1, 0 / 0, 0, math.huge } })
    sm5.expect_buffer(s, "u0", { u32 = { 0x80000000 } }, { first = 2 })
    fails("u0 has 4 words, expected 3", sm5.expect_buffer, s, "u0", { u32 = { 1, 2, 3 } })
    fails("u0 has 4 words, expected 5", sm5.expect_buffer, s, "u0", { u32 = { 1, 2 } }, { first = 3 })
    fails("one of u32", sm5.expect_buffer, s, "u0", { 1, 2, 3, 4 })
end)

sm5.test("a failure shows the first differences and who wrote them", function()
    local wanted = { f32 = { 2, 4.5, 6, 0.1 } }
    local message = fails("u0 differs in 2 of 4 words", sm5.expect_buffer, doubled(), "u0", wanted)
    assert(message:find("u0[1] is 4.0, expected 4.5; written by thread 1,0,0 at instruction 2: st", 1, true), message)
    assert(message:find("u0[3] is 8.0, expected 0.1;", 1, true) and message:match("^[^\n]*_common.lua:%d+: "), message)
end)

sm5.test("margins", function()
    local s = doubled({ 0.5, 0.5, 0.5, 0.5 })
    local wanted = { f32 = { 1, 1 + 2 * 2 ^ -23, 1 - 2 * 2 ^ -24, 1 } }
    sm5.expect_buffer(s, "u0", wanted, { ulp = 2 })
    fails("differs in 2 of", sm5.expect_buffer, s, "u0", wanted, { ulp = 1 })
    fails("differs in 1 of", sm5.expect_buffer, s, "u0", wanted, { tolerance = 2 ^ -23 })
    sm5.expect_equal(1010, 1000, { relative = 0.01 })
    fails("is 1011", sm5.expect_equal, 1011, 1000, { relative = 0.01 })
    sm5.expect_equal(2 ^ -149, -2 ^ -149, { ulp = 2 })
    fails("is inf", sm5.expect_equal, math.huge, 3.4028234e38, { ulp = 5 })
    fails("is nan", sm5.expect_equal, 0 / 0, 1.0, { tolerance = math.huge })
    fails("bad option 'ulps'", sm5.expect_buffer, s, "u0", wanted, { ulps = 2 })
end)

sm5.test("undefined equals only itself", function()
    local s, u = common.double(), sm5.undefined
    sm5.expect_buffer(s, "u0", { u32 = { u, u, u, u } })
    fails("u0[0] is undefined, expected 0; no thread wrote it yet", sm5.expect_buffer, s, "u0",
        { u32 = { 0, u, u, u } })
end)

sm5.test("tables are compared in both directions", function()
    fails("value.a[2] is 3, expected 4", sm5.expect_equal, { a = { 1, 3 } }, { a = { 1, 4 } })
    fails("value[2] is 2, expected nil", sm5.expect_equal, { 1, 2 }, { 1 })
    fails("value[2] is nil, expected 2", sm5.expect_equal, { 1 }, { 1, 2 })
end)

sm5.test("findings", function()
    local s = common.reduce(126)
    fails("has not run", sm5.expect_no_finding, s)
    s:run()
    assert(sm5.expect_finding(s, { rule = "oob-read", thread = 126, message = "t0" }).count == 2)
    assert(sm5.expect_finding(s, { thread = "126,0,0" }).rule == "oob-read")
    sm5.expect_no_finding(s, "error")
    sm5.expect_findings(s, { "note" })
    fails("note oob-read at instruction 0", sm5.expect_no_finding, s)
    fails("expected a finding", sm5.expect_finding, s, { rule = "oob-read", instruction = 1 })
    fails("were not expected", sm5.expect_findings, s, {})
    fails("no rule 'oob-raed'", sm5.expect_no_finding, s, "oob-raed")
end)

sm5.test("a pattern takes an HLSL name, and one that cannot match is refused", function()
    local s = sm5.open("../../examples/slope/slope.dxbc")
    s:bind("heights", "zero,count=15")
    s:bind("slopes", "zero,count=16")
    s:run()
    assert(sm5.expect_finding(s, { resource = "heights" }).rule == "oob-read")
    fails("oob-read", sm5.expect_no_finding, s, { resource = "heights" })
    sm5.expect_no_finding(s, { resource = "slopes" })
    for _, register in ipairs({ "r0", "oDepth", "vicp", "vpc", "rasterizer", "t", "" }) do
        sm5.expect_no_finding(s, { resource = register })
    end
    fails("t0 (heights)", sm5.expect_no_finding, s, { resource = "hieghts" })
    fails('not "warning"', sm5.expect_no_finding, s, { severity = "warning" })
    fails("at instruction 7 (slope.hlsl:14): ", sm5.expect_buffer, s, "slopes", { f32 = { 1 } }, { first = 0 })
end)

sm5.test("a golden file is of a dispatch that has run, and does not pose as another format", function()
    fails("has not run", sm5.expect_golden, common.double(), "u0", "out.bin")
    fails("holds raw bytes", sm5.expect_golden, doubled(), "u0", "out.PNG")
end)

sm5.test("a dispatch that never ends is not clean", function()
    local s = sm5.assemble("cs_5_0\ndcl_thread_group 1, 1, 1\nloop\nendloop\nret")
    s:option("max-steps", 50)
    s:run()
    fails("max-steps", sm5.expect_no_finding, s)
end)

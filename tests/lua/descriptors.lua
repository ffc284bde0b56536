local sm5 = require "sm5dbg"
local common = require "_common"

local U = sm5.undefined

-- Four threads run `code` with their id in r1.x, and store r0.x. The ids of the ranges are none of their slots.
local function shader(declarations, code)
    local s = sm5.assemble(([[
cs_5_1
dcl_uav_structured U7[5:5], 4, space=2
%s
dcl_input vThreadID.x
dcl_temps 2
dcl_thread_group 4, 1, 1
mov r1.x, vThreadID.x
%s
store_structured U7[5].x, vThreadID.x, l(0), r0.x
ret
]]):format(declarations, code))
    s:bind("u5:space2", "zero,count=4")
    return s
end

local function expect(s, values, findings, slot)
    s:run()
    sm5.expect_equal(s:read(slot or "u5:space2", "u32"), values)
    local found = {}
    for i, finding in ipairs(s:findings()) do
        found[i] = ("%s %s x%d"):format(finding.rule, finding.resource, finding.count)
    end
    table.sort(found)
    assert(table.concat(found, "; ") == findings, table.concat(found, "; "))
end

local function bind_words(s, words)
    for slot, word in pairs(words) do
        s:bind(slot, { u32 = { word, 0, 0, 0 } })
    end
    return s
end

local INPUTS = "dcl_resource_raw T0[3:5], space=1"
local LOAD = "ld_raw r0.x, l(0), T0[r1.x + 3].xxxx"

sm5.test("a literal index counts from the start of the space", function()
    local others = "\ndcl_resource_raw T1[4:4], space=0\ndcl_constantbuffer CB0[1:2][1], immediateIndexed, space=0"
    local s = shader(INPUTS .. others,
        "ld_raw r0.x, l(0), T0[4].xxxx\nld_raw r0.y, l(0), T1[4].xxxx\nimad r0.x, r0.x, CB0[2][0].x, r0.y")
    bind_words(s, { ["t3:space1"] = 1, ["t4:space1"] = 20, t4 = 3, cb1 = 4, cb2 = 5 })
    expect(s, { 103, 103, 103, 103 }, "")
    assert(s:eval("u5:space2[1]", "u32") == 103)
    assert(s:effect(3).sources[2].value.x == 5)
    common.fails("does not declare t6:space1", s.bind, s, "t6:space1", "zero,size=4")
end)

sm5.test("a finding names the slot, not the range's id", function()
    local s = bind_words(shader(INPUTS, "ld_raw r0.x, l(16), T0[5].xxxx"), { ["t5:space1"] = 1 })
    expect(s, { 0, 0, 0, 0 }, "oob-read t5:space1 x4")
end)

sm5.test("each thread gets the slot that it picks", function()
    local s = bind_words(shader(INPUTS, LOAD .. " {nonuniform}"), { ["t3:space1"] = 30, ["t5:space1"] = 50 })
    expect(s, { 30, 0, 50, U }, "descriptor-oob t3:space1 x1; unbound t3:space1 x1")
    assert(s:effect(1).access.resource == "t3:space1")
    bind_words(s, { ["t4:space1"] = 40 })
    expect(s, { 30, 40, 50, U }, "descriptor-oob t3:space1 x1")
end)

sm5.test("an index that varies must say so", function()
    local words = { ["t3:space1"] = 30, ["t4:space1"] = 40 }
    expect(bind_words(shader(INPUTS, "and r1.x, r1.x, l(1)\n" .. LOAD), words), { 30, 40, 30, 40 },
        "nonuniform-index t3:space1 x2")
    expect(bind_words(shader(INPUTS, "mov r1.x, l(1)\n" .. LOAD), words), { 40, 40, 40, 40 }, "")
end)

sm5.test("an unbounded range ends at its last bound slot", function()
    local s = shader("dcl_resource_raw T0[3:*], space=1",
        "imul null, r1.x, r1.x, l(500000)\n" .. LOAD .. " {nonuniform}")
    bind_words(s, { ["t3:space1"] = 1, ["t1000003:space1"] = 2 })
    expect(s, { 1, 0, 2, U }, "descriptor-oob t3:space1 x1; unbound t3:space1 x1")
end)

sm5.test("constant buffers are picked too", function()
    local s = shader("dcl_constantbuffer CB0[1:3][1], dynamicIndexed, space=0",
        "mov r0.x, CB0[r1.x + 1][0].x {nonuniform}")
    expect(bind_words(s, { cb1 = 10, cb2 = 20, cb3 = 30 }), { 10, 20, 30, U }, "descriptor-oob cb1 x1")
    assert(s:why("u5:space2[1]") and s:why("u5:space2[3]"))
end)

sm5.test("a texture and a sampler are picked apart", function()
    local s = shader([[
dcl_resource_texture2d (float,float,float,float) T0[0:1], space=0
dcl_sampler S0[0:1], mode_default, space=0]], [[
and r1.y, r1.x, l(1)
ushr r1.x, r1.x, l(1)
sample_l r0.x, l(1.25, 0.5, 0.0, 0.0), T0[r1.x + 0].xyzw {nonuniform}, S0[r1.y + 0] {nonuniform}, l(0.0)
ftou r0.x, r0.x]])
    s:bind("t0", { f32 = { 1, 2 }, format = "R32_FLOAT", width = 2, height = 1 })
    s:bind("t1", { f32 = { 3, 4 }, format = "R32_FLOAT", width = 2, height = 1 })
    s:bind("s0", "point,address=wrap")
    expect(s, { 1, U, 3, U }, "sampler-oob s0 x2")
    s:bind("s1", "point,address=clamp")
    expect(s, { 1, 2, 3, 4 }, "")
end)

local function scatter(suffix)
    local s = shader(("dcl_uav_raw%s U0[0:1], space=0"):format(suffix),
        "umin r1.y, r1.x, l(1)\nstore_raw U0[r1.y + 0].x {nonuniform}, l(0), r1.x\nmov r0.x, l(0)")
    return bind_words(s, { u0 = 9, u1 = 9 })
end

sm5.test("stores to a picked UAV can race, and can be watched", function()
    local s = scatter("")
    s:run()
    assert(#s:findings() == 1 and s:findings()[1].rule == "race" and s:findings()[1].resource == "u1")
    assert(s:read("u0", "u32")[1] == 0)
    s:dispatch(1)
    s:watch("u1[0]")
    assert(s:continue().thread[1] == 1)
end)

local function classes()
    local s = sm5.open("../data/classes.dxbc")
    s:bind("output", "zero,count=4")
    s:bind("Steps", { u32 = { 0, 0, 0, 0, 1, 0, 0, 0, 100, 0, 0, 0 } })
    return s
end

sm5.test("fcall runs the method of the bound instance", function()
    local s = classes()
    s:bind("first", "addFew")
    s:bind("others[1]", "addMany")
    expect(s, { 101, 102, 103, 104 }, "", "u0")
    assert(s:why("u0[2]"))
    s:bind("fp2", "Look,t=7")
    s:bind("t7", { u32 = { 10, 11, 12, 13, 14 }, format = "R32_UINT" })
    expect(s, { 11, 12, 13, 14 }, "", "u0")
    s:bind("fp0", "ft1,cb=4,offset=1")
    s:bind("cb4", { u32 = { 7, 7, 7, 7, 0, 7, 7, 7 } })
    expect(s, { 10, 11, 12, 13 }, "", "u0")
    s:reload("../data/classes.dxbc")
    expect(s, { 10, 11, 12, 13 }, "", "u0")
    expect(classes(), { U, U, U, U }, "interface-oob fp x4; interface-oob fp x4", "u0")
end)

sm5.test("an fcall whose index diverges is skipped", function()
    local s = sm5.assemble([[
cs_5_0
dcl_uav_structured u0, 4
dcl_function_body fb0
dcl_function_table ft0 = {fb0}
dcl_interface_dynamicindexed fp0[2][1] = {ft0}
dcl_input vThreadID.x
dcl_temps 1
dcl_thread_group 2, 1, 1
mov r0.x, vThreadID.x
fcall fp0[r0.x + 0][0]
ret
label fb0
store_structured u0.x, r0.x, l(0), l(1)
ret]])
    s:bind("u0", "zero,count=2")
    s:bind("fp0", "ft0")
    s:bind("fp1", "ft0")
    expect(s, { 0, 0 }, "interface-oob fp x2", "u0")
    assert(s:findings()[1].message:find("calls through another slot"))
end)

sm5.test("what is no instance of the interface is refused", function()
    local s = classes()
    common.fails("it takes addFew, addMany, Look, Add, ft0, ft1", s.bind, s, "fp0", "ft2")
    common.fails("cb, offset, t or s", s.bind, s, "fp0", "Add,u=1")
    common.fails("fp3", s.bind, s, "fp3", "Add")
    common.fails("others[2]", s.bind, s, "others[2]", "Add")
end)

sm5.test("stores through a rasteriser-ordered view do not race", function()
    expect(scatter("_rov"), { 0, 0, 0, 0 }, "")
end)

sm5.test("a pixel shader samples a picked texture with an implicit LOD", function()
    local s = sm5.assemble([[
ps_5_1
dcl_resource_texture2d (float,float,float,float) T0[2:3], space=0
dcl_sampler S0[0:0], mode_default, space=0
dcl_constantbuffer CB0[0:0][1], immediateIndexed, space=0
dcl_output o0.xyzw
dcl_temps 1
mov r0.x, CB0[0][0].x
sample o0.xyzw, l(0.5, 0.5, 0.0, 0.0), T0[r0.x + 2].xyzw, S0[0]
ret
]])
    bind_words(s, { cb0 = 1 })
    s:bind("t3", { f32 = { 1, 2, 3, 4 }, format = "R32G32B32A32_FLOAT", width = 1, height = 1 })
    s:bind("s0", "point")
    expect(s, { 0x3f800000, 0x40000000, 0x40400000, 0x40800000 }, "", "o0")
end)

local sm5 = require "sm5dbg"

local common = {}

-- Each group of 64 sums its inputs into u0[group].
common.REDUCE = [[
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

-- Two groups over 0, 1, ... count - 1.
function common.reduce(count)
    local numbers = {}
    for i = 1, count do
        numbers[i] = i - 1
    end
    local s = sm5.assemble(common.REDUCE)
    s:bind("t0", { u32 = numbers })
    s:bind("u0", { u32 = { 0, 0 } })
    s:dispatch(2, 1, 1)
    return s
end

-- Four threads: u0[i] = t0[i] * 2, in floats.
common.DOUBLE = [[
cs_5_0
dcl_resource_structured t0, 4
dcl_uav_structured u0, 4
dcl_input vThreadID.x
dcl_temps 1
dcl_thread_group 4, 1, 1
ld_structured r0.x, vThreadID.x, l(0), t0.xxxx
mul r0.y, r0.x, l(2.0)
store_structured u0.x, vThreadID.x, l(0), r0.y
ret
]]

function common.double(numbers)
    local s = sm5.assemble(common.DOUBLE)
    s:bind("t0", { f32 = numbers or { 1, 2, 3, 4 } })
    s:bind("u0", "undefined,count=4")
    return s
end

-- Samples a quarter of the way from a texel of 0.5 to one of 4.5, and saturates that into x0[1].
function common.sample()
    local s = sm5.assemble([[
cs_5_0
dcl_sampler s0, mode_default
dcl_resource_texture2d (float,float,float,float) t0
dcl_input vThreadID.x
dcl_temps 1
dcl_indexableTemp x0[2], 4
dcl_thread_group 1, 1, 1
sample_l r0.x, l(0.375, 0.5, 0, 0), t0.xyzw, s0, l(0)
mov_sat x0[vThreadID.x + 1].x, r0.x
ret
]])
    s:bind("t0", { f32 = { 0.5, 4.5 }, format = "R32_FLOAT", width = 2 })
    s:bind("s0", "linear")
    return s
end

function common.fails(part, ...)
    local ok, message = pcall(...)
    assert(not ok, "expected the error: " .. part)
    assert(message:find(part, 1, true), message)
    return message
end

return common

-- Two groups of slope.hlsl over a parabola. Open it with: sm5dbg examples/slope/session.lua
-- slope.dxbc is from: fxc /T cs_5_0 /Zi /Fo slope.dxbc slope.hlsl
local sm5 = require "sm5dbg"

---@type number[]
local heights = {}
for i = 1, 32 do
    heights[i] = (i - 1) ^ 2 / 4
end

local s = sm5.open("slope.dxbc")
s:bind("t0", { f32 = heights })
s:bind("u0", "zero,count=32")
s:dispatch(2)
return s

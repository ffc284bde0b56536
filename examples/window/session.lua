-- Two groups of window.hlsl over 0, 10, 20, ... Open it with: sm5dbg examples/window/session.lua
local sm5 = require "sm5dbg"

---@type integer[]
local samples = {}
for i = 0, 17 do
    samples[i + 1] = 10 * i
end

local s = sm5.open("window.dxbc")
s:bind("t0", { u32 = samples })
s:bind("u0", "zero,count=16")
s:dispatch(2)
return s

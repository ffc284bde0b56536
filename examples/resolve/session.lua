-- resolve.hlsl over a slanted edge with 4 samples in a pixel. Open it with: sm5dbg examples/resolve/session.lua
local sm5 = require "sm5dbg"

local SIZE = 16
local POSITIONS = { { 0.375, 0.125 }, { 0.875, 0.375 }, { 0.125, 0.625 }, { 0.625, 0.875 } }
local ORANGE, BLUE = { 1, 0.5, 0, 1 }, { 0, 0.25, 0.5, 1 }

---@type number[]
local texels = {}
for _, position in ipairs(POSITIONS) do
    for y = 0, SIZE - 1 do
        for x = 0, SIZE - 1 do
            table.move(y + position[2] < 4 + (x + position[1]) / 2 and ORANGE or BLUE, 1, 4, #texels + 1, texels)
        end
    end
end

local s = sm5.open("resolve.dxbc")
s:bind("scene", { f32 = texels, width = SIZE, height = SIZE, samples = #POSITIONS })
s:dispatch(SIZE, SIZE)
return s

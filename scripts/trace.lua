-- Traces one thread to CSV: a row for each word that it writes, and one for each instruction that writes none.
--   sm5dbg script trace.lua X[,Y[,Z]] SHADER|SESSION.lua [SETUP FLAG]... > trace.csv
local sm5 = require "sm5dbg"

assert(#arg >= 2, "usage: trace.lua X[,Y[,Z]] SHADER|SESSION.lua [SETUP FLAG]...")
local s = sm5.launch(table.unpack(arg, 2))

---Nine digits tell any two floats apart. A spreadsheet would run text that starts like a formula.
---@param value number|string|sm5dbg.Undefined
---@return string
local function cell(value)
    if math.type(value) then
        return math.type(value) == "float" and ("%.9g"):format(value) or tostring(value)
    end
    local text = tostring(value):gsub("%c", " "):gsub("^[=+@-]", "'%0")
    return text:find('[",]') and '"' .. text:gsub('"', '""') .. '"' or text
end

---@param ... number|string|sm5dbg.Undefined
local function row(...)
    local cells = {}
    for i, value in ipairs({ ... }) do
        cells[i] = cell(value)
    end
    print(table.concat(cells, ","))
end

---@param effect sm5dbg.Effect
---@return [string, sm5dbg.Number, sm5dbg.Number][] writes each a place, its old value and its new one
local function writes_of(effect)
    local writes, access = {}, effect.access
    for _, result in ipairs(effect.results) do
        for c in ("xyzw"):gmatch(".") do
            writes[#writes + 1] = result.after[c] and { result.name .. "." .. c, result.before[c], result.after[c] }
        end
    end
    for k, c in ipairs(access and access.kind ~= "load" and { "x", "y", "z", "w" } or {}) do
        local offset = access.offset + 4 * (k - 1)
        local place = ("%s[%s]%s"):format(access.resource, access.element, offset > 0 and "+" .. offset or "")
        writes[#writes + 1] = access.after[c] and { place, access.before[c], access.after[c] }
    end
    return writes
end

row("step", "instruction", "text", "place", "before", "after")
local step = 0
for effect in s:trace(arg[1]) do
    local writes = writes_of(effect)
    for _, write in ipairs(#writes > 0 and writes or { { "", "", "" } }) do
        row(step, effect.instruction, effect.text, table.unpack(write))
    end
    step = step + 1
end

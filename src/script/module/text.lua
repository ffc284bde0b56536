-- Values as Lua source text.
local _, _, core = ...

local MAX_DEPTH, MAX_ITEMS = 5, 64

---Whatever is not printable ASCII becomes an escape, so the text can neither end the string nor drive a terminal.
---@param text string
---@return string
function core.quote(text)
    return '"' .. text:gsub('[\\"]', "\\%0"):gsub("[^ -~]", function(byte)
        return ("\\%03d"):format(byte:byte())
    end) .. '"'
end

---The shortest text that reads back as the same float, or the same double if it is no float.
---@param number number
---@return string
function core.number_text(number)
    if math.type(number) == "integer" or number ~= number or math.abs(number) == math.huge then
        return number ~= number and "nan" or tostring(number)
    end
    local is_float = core.to_float(number) == number
    local read
    for digits = 0, 16 do
        read = tonumber(("%." .. digits .. "e"):format(number))
        if (is_float and core.to_float(read) or read) == number then
            break
        end
    end
    local text = ("%.15g"):format(read)
    text = tonumber(text) == read and text or ("%.17g"):format(read)
    return text:find("[.e]") and text or text .. ".0"
end

---@param number number
---@return number
function core.to_float(number)
    return (string.unpack("<f", string.pack("<f", number)))
end

---A table shows its contents, up to a limit.
---@param value any
---@param depth integer?
---@return string
function core.show(value, depth)
    depth = depth or 0
    local meta = getmetatable(value)
    if type(value) == "string" then
        return core.quote(value)
    elseif type(value) == "number" then
        return core.number_text(value)
    elseif type(value) ~= "table" or type(meta) == "table" and meta.__tostring then
        return tostring(value)
    elseif depth == MAX_DEPTH or next(value) == nil then
        return next(value) == nil and "{}" or "{ ... }"
    end
    local items, fields = {}, {}
    for key, field in pairs(value) do
        if math.type(key) ~= "integer" or key < 1 or key > #value then
            fields[#fields + 1] = tostring(key) .. " = " .. core.show(field, depth + 1)
        end
    end
    for i = 1, math.min(#value, MAX_ITEMS) do
        items[i] = core.show(value[i], depth + 1)
    end
    items[#items + 1] = #value > MAX_ITEMS and ("... %d more"):format(#value - MAX_ITEMS) or nil
    table.sort(fields)
    return "{ " .. table.concat(table.move(fields, 1, #fields, #items + 1, items), ", ") .. " }"
end

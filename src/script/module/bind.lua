-- Tables as bindings, buffers and constants.
local sm5, Session, core = ...

local WORD_TYPES = { u32 = true, i32 = true, f32 = true, hex = true }
local MAX_NESTING = 32

---@param source string
---@param keys string
---@return string
function core.spec(source, keys)
    return keys == "" and source or source .. "," .. keys
end

---Joins the numbers of a value, and of any arrays in it, with commas.
---@param value any
---@param depth integer?
---@return string? text nil if there is a table with named fields in it
local function flatten(value, depth)
    if type(value) ~= "table" then
        local whole = math.type(value) and (value ~= 0 or 1 / value > 0) and math.tointeger(value)
        return math.type(value) and not whole and ("%.17g"):format(value) or tostring(whole or value)
    elseif depth == MAX_NESTING then
        error("the tables nest too deep")
    end
    local items = {}
    for key in pairs(value) do
        if math.type(key) ~= "integer" or key < 1 or key > #value then
            return nil
        end
        items[key] = flatten(value[key], (depth or 0) + 1)
        if not items[key] then
            return nil
        end
    end
    return table.concat(items, ",")
end

---@param source string|table|sm5dbg.Buffer
---@return string|sm5dbg.Buffer origin the start of a SPEC, or a buffer
---@return string keys
---@return string? bytes instead of the origin
local function split_source(source)
    if type(source) == "string" or type(source) == "userdata" then
        return source, ""
    elseif type(source) ~= "table" then
        error(("the source must be a SPEC, a table or a buffer, not %s"):format(type(source)))
    end
    local bytes, keys = nil, {}
    for _, key in ipairs(core.sorted_keys(source)) do
        local value = source[key]
        if WORD_TYPES[key] or key == "bytes" then
            if bytes or source[1] then
                error("a binding takes only one of u32, i32, f32, bytes and a source")
            end
            bytes = WORD_TYPES[key] and core.pack(value, key) or value
            core.check(bytes, "string", "bytes")
        elseif type(key) == "string" then
            keys[#keys + 1] = ("%s=%s"):format(key, flatten(value))
        elseif key ~= 1 or type(value) ~= "string" and type(value) ~= "userdata" then
            error("numbers need a type, as in { u32 = { 1, 2, 3 } }")
        end
    end
    return source[1] or "zero", table.concat(keys, ","), bytes
end

function Session:bind(slot, source)
    core.check_session(self)
    core.check(slot, "string", "the slot")
    local origin, keys, bytes = split_source(source)
    if bytes then
        core.bind_bytes(self, slot, bytes, keys)
    elseif type(origin) == "userdata" then
        core.bind_buffer(self, slot, origin, keys)
    else
        core.bind_spec(self, slot, core.spec(origin, keys), core.folder())
    end
end

function sm5.buffer(source)
    local origin, keys, bytes = split_source(source)
    if bytes then
        return (core.buffer_from_bytes(bytes, keys))
    end
    core.check(origin, "string", "the source of a buffer")
    return (core.buffer_from_spec(core.spec(origin, keys), core.folder()))
end

---@param s sm5dbg.Session
---@param path string of the struct or array that `values` is; "" for all constants
---@param values table
---@param depth integer
local function set_members(s, path, values, depth)
    if depth == MAX_NESTING then
        error("the tables nest too deep")
    end
    for _, key in ipairs(core.sorted_keys(values)) do
        local name = math.type(key) and ("%s[%s]"):format(path, key - 1) or (path == "" and "" or path .. ".") .. key
        local is_part = type(values[key]) == "table" and #values[key] < core.array_length(s, name)
        local text = not is_part and flatten(values[key])
        if text then
            core.set_constant(s, name, text)
        else
            set_members(s, name, values[key], depth + 1)
        end
    end
end

function Session:constants(values)
    core.check_session(self)
    core.check(values, "table", "the constants")
    set_members(self, "", values, 0)
end

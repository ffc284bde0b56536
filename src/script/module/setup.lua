-- Opening sessions and binding their slots.
local sm5, Session, core = ...

---@param name string
---@return string
function sm5.path(name)
    core.check(name, "string", "a file name")
    return name:sub(1, 1) == "/" and name or core.folder() .. name
end

---@param message string
local function warn(message)
    if core.warn then
        core.warn(message)
    else
        io.stderr:write("sm5dbg: warning: ", message:gsub("%c", "?"), "\n")
    end
end

---@param s sm5dbg.Session
---@return sm5dbg.Session
local function with_warnings(s)
    for _, message in ipairs(s:program().warnings) do
        warn(message)
    end
    return s
end

-- While this is above zero, tests are left out: a session must open even if, and above all when, they fail.
core.opening = 0

---@param chunk function
---@param path string
---@return sm5dbg.Session
function core.run_session_file(chunk, path)
    core.opening = core.opening + 1
    local _ <close> = setmetatable({}, {
        __close = function()
            core.opening = core.opening - 1
        end,
    })
    local s = chunk()
    if not core.is_session(s) then
        error(("%s: expected it to end with `return s`, an open session; it returned %s"):format(path, type(s)))
    end
    return s
end

---@param path string from the working folder
---@return sm5dbg.Session
local function open(path)
    if path:lower():match("%.lua$") then
        return core.run_session_file(core.load_file(path), path)
    end
    return with_warnings(core.open(path))
end

function sm5.open(path)
    return open(sm5.path(path))
end

function sm5.assemble(text)
    core.check(text, "string", "a listing")
    return with_warnings(core.assemble(text))
end

function sm5.rules()
    return core.rules()
end

---@param s sm5dbg.Session
---@param flag string without its dashes
---@param value string
local function apply_flag(s, flag, value)
    if flag == "bind" then
        local slot, spec = value:match("^([^=]+)=(.+)$")
        core.bind_spec(s, slot or error(("--bind: expected SLOT=SPEC, found '%s'"):format(value)), spec, "")
    elseif flag == "dispatch" then
        s:dispatch(value)
    else
        s:option(flag, value)
    end
end

function sm5.launch(path, ...)
    core.check(path, "string", "the shader's file name")
    local s, words, at = open(path), { ... }, 1
    while words[at] do
        local flag, value = tostring(words[at]):match("^%-%-([^=]+)=?(.*)$")
        if not flag then
            error(("expected a flag such as --bind, found '%s'"):format(words[at]))
        elseif value == "" then
            at = at + 1
            value = words[at] or error(("--%s needs a value"):format(flag))
        end
        apply_flag(s, flag, tostring(value))
        at = at + 1
    end
    return s
end

local WORD_TYPES = { u32 = true, i32 = true, f32 = true, hex = true }

---Splits a table into the bytes that it gives, if any, and the keys of a SPEC.
---@param source table
---@return string? bytes
---@return string keys
local function split_source(source)
    local bytes, keys = nil, {}
    for _, key in ipairs(core.sorted_keys(source)) do
        local value = source[key]
        if WORD_TYPES[key] or key == "bytes" then
            if bytes then
                error("a binding takes only one of u32, i32, f32 and bytes")
            end
            bytes = WORD_TYPES[key] and core.pack(value, key) or value
            core.check(bytes, "string", "bytes")
        elseif type(key) == "string" then
            keys[#keys + 1] = ("%s=%s"):format(key, math.type(value) and math.tointeger(value) or value)
        elseif key ~= 1 or type(value) ~= "string" then
            error("numbers need a type, as in { u32 = { 1, 2, 3 } }")
        end
    end
    return bytes, table.concat(keys, ",")
end

function Session:bind(slot, source)
    core.check_session(self)
    core.check(slot, "string", "the slot")
    core.check(source, "string or table", "the binding")
    if type(source) == "string" then
        return core.bind_spec(self, slot, source, core.folder())
    end
    local bytes, keys = split_source(source)
    if bytes then
        return core.bind_bytes(self, slot, bytes, keys)
    end
    core.bind_spec(self, slot, (source[1] or "zero") .. (keys == "" and "" or "," .. keys), core.folder())
end

function Session:dump(slot, path)
    core.check_session(self)
    core.dump(self, slot, sm5.path(path))
end

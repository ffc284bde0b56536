-- Checks of arguments, and small helpers that the other parts share.
local _, _, core = ...

---Raises an error unless the value is of one of the types.
---@param value any
---@param types string such as "string or table"; a "?" at the end allows nil
---@param what string
function core.check(value, types, what)
    if not (types:find(type(value), 1, true) or value == nil and types:sub(-1) == "?") then
        error(("%s must be a %s, not %s"):format(what, (types:gsub("%?", "")), type(value)))
    end
end

---@param t table
---@return any[] keys in the order of their text
function core.sorted_keys(t)
    local keys = {}
    for key in pairs(t) do
        keys[#keys + 1] = key
    end
    table.sort(keys, function(a, b)
        return tostring(a) < tostring(b)
    end)
    return keys
end

---A misspelt option is an error, or it would be ignored in silence.
---@param options table?
---@param known table<string, string> the types of each option
---@return table
function core.check_options(options, known)
    core.check(options, "table?", "the options")
    for key, value in pairs(options or {}) do
        if not known[key] then
            error(("bad option '%s'; expected one of %s"):format(key, table.concat(core.sorted_keys(known), ", ")))
        end
        core.check(value, known[key], "the option " .. key)
    end
    return options or {}
end

---Raises an error unless `s` is an open session.
---@param s any
function core.check_session(s)
    if type(s) ~= "userdata" then
        error(("expected a session, found %s; a method is called with a colon, as in s:run()"):format(type(s)))
    end
    core.state(s)
end

---@param id integer[]
---@return string
function core.id_text(id)
    return table.concat(id, ",")
end

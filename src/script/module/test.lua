-- sm5.test, and the expectations about findings.
local sm5, _, core = ...

local in_test = false

function sm5.test(name, body)
    core.check(name, "string", "the test's name")
    core.check(body, "function", "the test")
    local reported = core.begin_test and not in_test
    if core.opening > 0 or reported and not core.begin_test(name) then
        return
    end
    local outer = in_test
    in_test = true
    local passed, failure = xpcall(body, core.describe_error)
    in_test = outer
    if reported then
        core.end_test(not passed and tostring(failure) or nil)
    elseif not passed then
        error(("%s\n  in the test '%s'"):format(failure, name), 0)
    end
end

local FIELDS = {
    rule = "string", severity = "string", instruction = "number", resource = "string",
    thread = "table or number or string", count = "number", message = "string",
}

---@param id string
local function check_rule(id)
    for _, rule in ipairs(sm5.rules()) do
        if rule.id == id then
            return
        end
    end
    error(("there is no rule '%s'"):format(id))
end

-- How the name of a register, or of a whole register file, looks.
local REGISTER_FORMS = { "^%l?%l?$", "^%l+%d", "^[ov]%u", "^v[io]?[cp][cp]$", "^icb$", "^this$", "^rasterizer$" }

---A finding names a slot, a register, a register file or nothing.
---@param s sm5dbg.Session
---@param name string that, or the HLSL name of a slot
---@return string
local function finding_resource(s, name)
    for _, finding in ipairs(s:findings()) do
        if finding.resource == name then
            return name
        end
    end
    local found, resource = pcall(core.resource, s, name)
    if found then
        return resource.slot
    end
    for _, form in ipairs(REGISTER_FORMS) do
        if name:match(form) then
            return name
        end
    end
    error(resource, 0)
end

---A pattern that can never match is refused, or sm5.expect_no_finding() would pass in silence.
---@param s sm5dbg.Session
---@param pattern string|table a rule, "error", "note" or "all", or the fields that a finding must have
---@return table
local function check_pattern(s, pattern)
    core.check(pattern, "string or table", "what to find")
    if pattern == "all" then
        return {}
    elseif pattern == "error" or pattern == "note" then
        return { severity = pattern }
    end
    local fields = {}
    for key, value in pairs(core.check_options(type(pattern) == "string" and { rule = pattern } or pattern, FIELDS)) do
        fields[key] = key == "resource" and finding_resource(s, value) or value
    end
    if fields.severity and fields.severity ~= "error" and fields.severity ~= "note" then
        error(('a severity is "error" or "note", not %s'):format(core.show(fields.severity)))
    elseif fields.rule then
        check_rule(fields.rule)
    end
    return fields
end

---@param finding sm5dbg.Finding
---@param pattern table
---@return boolean
local function matches(finding, pattern)
    for key, wanted in pairs(pattern) do
        local found = finding[key]
        if key == "thread" then
            found, wanted = core.id_text(found), core.id_text(core.thread_id(wanted))
        elseif key == "message" then
            found = found:find(wanted, 1, true) and wanted
        end
        if found ~= wanted then
            return false
        end
    end
    return true
end

---@param findings sm5dbg.Finding[]
---@return string
local function list(findings)
    local lines = {}
    for i, f in ipairs(findings) do
        lines[i] = ("\n  %s %s at instruction %d, count %d: %s"):format(f.severity, f.rule, f.instruction, f.count,
            f.message)
    end
    return #lines == 0 and " none" or table.concat(lines)
end

---@param s sm5dbg.Session
---@param pattern table
---@return sm5dbg.Finding[]
local function matching(s, pattern)
    local found = {}
    for _, finding in ipairs(s:findings()) do
        found[#found + 1] = matches(finding, pattern) and finding or nil
    end
    return found
end

---What the dispatch has not begun to change or to find must not pass for its result.
---@param s sm5dbg.Session
function core.require_a_run(s)
    if s:progress().instructions == 0 and s:stop().reason ~= "done" then
        error("the dispatch has not run; call s:run() first")
    end
end

function sm5.expect_finding(s, pattern)
    core.check_session(s)
    return matching(s, check_pattern(s, pattern))[1]
        or error(("expected a finding %s; found:%s"):format(core.show(pattern), list(s:findings())))
end

function sm5.expect_no_finding(s, pattern)
    core.check_session(s)
    core.require_a_run(s)
    local found = matching(s, check_pattern(s, pattern or "all"))
    if #found > 0 then
        error(("expected no finding%s; found:%s"):format(pattern and " " .. core.show(pattern) or "", list(found)))
    elseif s:stop().reason == "limit" then
        error(("thread %s reached max-steps, so the dispatch has not ended"):format(core.id_text(s:stop().thread)))
    end
end

function sm5.expect_findings(s, patterns)
    core.check_session(s)
    core.check(patterns, "table", "the list of findings")
    core.require_a_run(s)
    local others = s:findings()
    for _, pattern in ipairs(patterns) do
        local fields, at = check_pattern(s, pattern), 1
        while others[at] and not matches(others[at], fields) do
            at = at + 1
        end
        if not table.remove(others, at) then
            error(("expected a finding %s; found:%s"):format(core.show(pattern), list(s:findings())))
        end
    end
    if #others > 0 then
        error("these findings were not expected:" .. list(others))
    end
end

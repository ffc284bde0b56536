-- Jumps, traces, edits and the causes of values.
local _, Session, core = ...

function Session:go_to(where)
    core.check_session(self)
    if where == "start" then
        return core.go_to_start(self)
    end
    where = type(where) == "table" and (where.when or where) or {}
    if where.rule then
        return core.go_to_finding(self, where.rule, where.instruction, where.resource or "")
    elseif not (math.type(where.turn) and math.type(where.tick)) then
        error('expected an instant from s:now(), a cause, an edit, a finding or "start"')
    end
    return core.go_to_instant(self, where.turn, where.tick, where.reason, where.thread or 0)
end

function Session:trace(thread, word_type)
    core.check_session(self)
    if thread then
        self:focus(thread)
    end
    local at = self:now()
    at.tick, at.reason = 0, "step"
    self:go_to(at)
    local function next_effect()
        local now = self:now()
        if now.turn ~= at.turn or now.tick ~= at.tick or core.id_text(now.thread) ~= core.id_text(at.thread) then
            self:go_to(at) -- the body of the loop has moved the session
        end
        local effect = self:effect("next", word_type)
        if not effect or self:step().reason == "limit" then
            return nil
        end
        at = self:now()
        return effect
    end
    return core.publish({ next_effect })[1]
end

function Session:set(place, value, word_type)
    core.check_session(self)
    core.check(place, "string", "the place")
    core.check(value, "number or string", "the value")
    if type(value) == "number" and (word_type or math.type(value) == "float") then
        word_type = word_type or "f32"
        local cast = ({ f32 = "asfloat", i32 = "asint", u32 = "asuint" })[word_type]
            or error(("the type is u32, i32 or f32, not '%s'"):format(word_type))
        value = ("%s(0x%x)"):format(cast, string.unpack("<I4", core.pack({ value }, word_type)))
    end
    core.set(self, place, tostring(value))
end

function Session:why(place, limit)
    core.check_session(self)
    core.check(place, "string", "the place")
    core.check(limit, "number?", "the limit")
    local causes, roots = core.causes(self, place, limit or 0), {}
    local inputs_at = { [0] = roots }
    for _, cause in ipairs(causes) do
        cause.inputs, cause.same = {}, causes[cause.same]
        table.insert(inputs_at[cause.depth], cause)
        inputs_at[cause.depth + 1], cause.depth = cause.inputs, nil
    end
    return #roots == 1 and roots[1] or roots
end

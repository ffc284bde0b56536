-- Finds the first instruction at which two shaders, or two schedules of one, part. Exits with 1 if they do.
--   sm5dbg script diverge.lua SHADER|SESSION.lua SHADER|SESSION.lua [SETUP FLAG]...
--   sm5dbg script diverge.lua SHADER|SESSION.lua reverse|seed:N [SETUP FLAG]...
-- A SHADER after a SESSION.lua gets that session's bindings.
-- It starts from the first output that differs, and traces the thread that wrote it through both runs. If that thread
-- only loaded a difference from another, it goes on with the other.
local sm5 = require "sm5dbg"

assert(#arg >= 2, "usage: diverge.lua SHADER|SESSION.lua SHADER|SESSION.lua|reverse|seed:N [SETUP FLAG]...")
local is_schedule = arg[2] == "forward" or arg[2] == "reverse" or arg[2]:match("^seed:%d+$")
local a = sm5.launch(arg[1], table.unpack(arg, 3))
local is_swap = not is_schedule and arg[1]:lower():match("%.lua$") and not arg[2]:lower():match("%.lua$")
local b = sm5.launch((is_schedule or is_swap) and arg[1] or arg[2], table.unpack(arg, 3))
if is_schedule then
    b:option("schedule", arg[2])
elseif is_swap then
    b:command("reload " .. arg[2])
end

-- Instruction n of one means little in the other unless they are as long. Otherwise memory accesses are compared.
local aligned = #a:instructions() == #b:instructions()

---@param components table<string, sm5dbg.Number>
---@return string
local function list(components)
    local items = {}
    for c in ("xyzw"):gmatch(".") do
        local value = components[c]
        items[#items + 1] = value and (math.type(value) == "float" and "%.9g" or "%s"):format(value)
    end
    return table.concat(items, " ")
end

---@param access sm5dbg.Access
---@return string
local function address(access)
    return ("%s[%s]%s"):format(access.resource, access.element, access.offset > 0 and "+" .. access.offset or "")
end

---What an instruction does, as text.
---@param effect sm5dbg.Effect
---@return string
local function outcome(effect)
    local parts, access = {}, effect.access
    for _, result in ipairs(aligned and effect.results or {}) do
        parts[#parts + 1] = ("%s = %s"):format(result.name, list(result.after))
    end
    -- What an atomic leaves in memory depends on the order of the threads, which is no difference yet.
    if access then
        parts[#parts + 1] = ("%s = %s"):format(address(access),
            list(access.kind == "atomic" and effect.sources[#effect.sources].value or access.after))
    end
    return #parts > 0 and table.concat(parts, ", ") or "goes to " .. (effect.next or "its end")
end

---The steps of a thread in order, and by a key that finds the same step in the other run.
---@param s sm5dbg.Session
---@param thread integer[]
---@return table<integer|string, { key: string, outcome: string, after: sm5dbg.Instant }>
local function steps_of(s, thread)
    local steps, counts = {}, {}
    for effect in s:trace(thread, "u32") do
        local access = effect.access
        local kind = aligned and "step" or access and (access.kind == "load" and address(access) or access.resource)
        if kind then
            counts[kind] = (counts[kind] or 0) + 1
            local step = { key = kind .. " " .. counts[kind], outcome = outcome(effect), after = s:now() }
            steps[#steps + 1], steps[step.key] = step, step
        end
    end
    return steps
end

---Leaves both sessions just after the first step of the thread that differs, if there is one.
---@param thread integer[]
---@return boolean parted
local function find_parting(thread)
    local steps_a, steps_b = steps_of(a, thread), steps_of(b, thread)
    for _, step in ipairs(steps_a) do
        local other = steps_b[step.key]
        if other and other.outcome ~= step.outcome then
            a:go_to(step.after)
            b:go_to(other.after)
            return true
        end
    end
    return false
end

---The write that the focused thread's last instruction loaded from, if it was a load.
---@param s sm5dbg.Session
---@return sm5dbg.Cause?
local function loaded_from(s)
    local effect = s:effect("last")
    if effect and effect.access and effect.results[1] then
        local component = effect.text:match("^%S+ [^,]-%.([xyzw])") or "x"
        for _, input in ipairs(s:why(effect.results[1].name .. "." .. component, 8).inputs) do
            if input.resource == effect.access.resource then
                return input
            end
        end
    end
end

---@param cause sm5dbg.Cause
---@return string
local function writer(cause)
    return cause.thread and ("thread %s at instruction %d"):format(table.concat(cause.thread, ","), cause.instruction)
        or "no thread"
end

---@return string? place the first word of a UAV that differs
local function first_difference()
    for _, resource in ipairs(a:program().resources) do
        if (resource.kind == "uav" or resource.kind == "output") and a:view(resource.slot).bound then
            local words_a, words_b = a:read(resource.slot), b:read(resource.slot)
            for i = 1, #words_a do
                if words_a[i] ~= words_b[i] then
                    return a:place(resource.slot, i - 1)
                end
            end
        end
    end
end

a:run()
b:run()
local place = first_difference()
if not place then
    print("The outputs are the same.")
    return
end
local cause_a, cause_b = a:why(place, 1), b:why(place, 1)
cause_a, cause_b = cause_a[1] or cause_a, cause_b[1] or cause_b
print(("%s differs. Written by %s in the first, and by %s in the second."):format(place, writer(cause_a),
    writer(cause_b)))

local thread, seen = cause_a.thread or cause_b.thread, {}
while thread and not seen[table.concat(thread, ",")] do
    local name = table.concat(thread, ",")
    seen[name] = true
    if not find_parting(thread) then
        print(("Thread %s agrees in the steps that both runs take: a write is missing, or in another order.")
            :format(name))
        break
    end
    print(("Thread %s parts at"):format(name))
    for _, s in ipairs({ a, b }) do
        local effect, source = s:effect("last"), loaded_from(s)
        print(("  %d: %s  ->  %s%s"):format(effect.instruction, effect.text, outcome(effect),
            source and ", written by " .. writer(source) or ""))
    end
    local writer_a, writer_b = (loaded_from(a) or {}).thread, (loaded_from(b) or {}).thread
    thread = writer_a and writer_b and table.concat(writer_a, ",") == table.concat(writer_b, ",") and writer_a
end
os.exit(1, true)

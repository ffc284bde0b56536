-- Points as objects, and their callbacks. An object holds only an id and its session, so it cannot dangle.
local _, Session, core = ...

local ID = "table or number or string"
local CHANGES = { when = "string or boolean", ignore = "number", enabled = "boolean" }
local OPTIONS = {
    thread = ID, last_thread = ID, group = ID, when = "string", ignore = "number", enabled = "boolean",
    temporary = "boolean", log = "string", access = "string", callback = "function",
}

local Point = {}

---@param point any
local function check_point(point)
    if getmetatable(point) ~= Point then
        error("expected a point; a method is called with a colon, as in b:delete()")
    end
end

---@param options table?
---@param known table<string, string>
---@return table
local function check_options(options, known)
    options = core.check_options(options, known)
    if options.ignore and not (math.tointeger(options.ignore) and options.ignore >= 0) then
        error("the option ignore must be a whole number from 0")
    end
    return options
end

function Point:delete()
    check_point(self)
    if core.is_session(self.session) then
        core.delete_point(self.session, self.id)
        core.state(self.session)[self.id] = nil
    end
end

function Point:set(changes)
    check_point(self)
    changes = check_options(changes, CHANGES)
    core.change_point(self.session, self.id, changes.enabled, changes.ignore, changes.when)
end

core.publish(Point)

local point_meta = { __name = "sm5dbg.point", __metatable = Point }

---Its other fields are asked of the session each time, and are nil once the point has gone.
function point_meta.__index(point, key)
    if Point[key] or not core.is_session(rawget(point, "session")) then
        return Point[key]
    end
    return (core.point(point.session, point.id) or {})[key]
end

function point_meta.__newindex(_, key)
    error(("a point's %s cannot be assigned; use point:set()"):format(key), 2)
end

---@param s sm5dbg.Session
---@param id integer
---@return sm5dbg.Point
local function new_point(s, id)
    return setmetatable({ id = id, session = s }, point_meta)
end

---@param s sm5dbg.Session
---@param kind string
---@param subject integer|string
---@param options sm5dbg.PointOptions|sm5dbg.Callback|nil
---@return sm5dbg.Point
local function add(s, kind, subject, options)
    options = check_options(type(options) == "function" and { callback = options } or options, OPTIONS)
    if options.access and kind ~= "write" then
        error("only a watchpoint has the option access")
    elseif options.access and not ({ write = 1, read = 1, any = 1 })[options.access] then
        error(('the option access is "write", "read" or "any", not %s'):format(core.show(options.access)))
    end
    local id = core.add_point(s, options.access or kind, subject, options)
    core.state(s)[id] = options.callback
    core.change_point(s, id, options.enabled, options.ignore)
    return new_point(s, id)
end

function Session:breakpoint(where, options)
    core.check_session(self)
    core.check(where, "number or string", "the instruction or line")
    return add(self, "breakpoint", where, options)
end

function Session:watch(expression, options)
    core.check_session(self)
    core.check(expression, "string", "what to watch")
    return add(self, "write", expression, options)
end

function Session:catch(what, options)
    core.check_session(self)
    core.check(what, "string", "what to catch")
    return add(self, "catch", what, options)
end

function Session:points()
    core.check_session(self)
    local points = {}
    for i, info in ipairs(core.points(self)) do
        points[i] = new_point(self, info.id)
    end
    return points
end

---Runs the callback of the point at which the session stands.
---@param s sm5dbg.Session
---@return boolean resume
function core.on_stop(s)
    local stop = s:stop()
    local callback = core.state(s)[stop.point]
    return callback ~= nil and not callback(s, stop)
end

---@param move fun(s: sm5dbg.Session): sm5dbg.Stop
---@return fun(s: sm5dbg.Session): sm5dbg.Stop
local function with_callbacks(move)
    return function(s)
        core.check_session(s)
        repeat
            move(s)
        until not core.on_stop(s)
        return s:stop()
    end
end

Session.continue = with_callbacks(core.continue)
Session.reverse_continue = with_callbacks(core.reverse_continue)

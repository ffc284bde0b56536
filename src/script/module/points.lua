-- Points as objects, and their callbacks. An object holds only an id and its session, so it cannot dangle.
local _, Session, core = ...

local Point = {}

function Point:delete()
    if core.is_session(self.session) then
        core.delete_point(self.session, self.id)
        core.state(self.session)[self.id] = nil
    end
end

core.publish(Point)

local point_meta = { __name = "sm5dbg.point", __metatable = Point }

---Its other fields are asked of the session each time, and are nil once the point has gone.
function point_meta.__index(point, key)
    if Point[key] or not core.is_session(rawget(point, "session")) then
        return Point[key]
    end
    for _, info in ipairs(core.points(point.session)) do
        if info.id == point.id then
            return info[key]
        end
    end
end

local OPTIONS = {
    thread = "table or number or string", when = "string", temporary = "boolean",
    callback = "function", access = "string",
}

---@param s sm5dbg.Session
---@param kind string
---@param subject integer|string
---@param options sm5dbg.PointOptions|sm5dbg.Callback|nil
---@return sm5dbg.Point
local function add(s, kind, subject, options)
    core.check_session(s)
    options = core.check_options(type(options) == "function" and { callback = options } or options, OPTIONS)
    if options.access and (kind ~= "write" or not ({ write = 1, read = 1, any = 1 })[options.access]) then
        error('only a watchpoint has the option access, which is "write", "read" or "any"')
    end
    local id = core.add_point(s, options.access or kind, subject, options)
    core.state(s)[id] = options.callback
    return setmetatable({ id = id, session = s }, point_meta)
end

function Session:breakpoint(instruction, options)
    core.check(instruction, "number", "the instruction")
    return add(self, "break", instruction, options)
end

function Session:watch(expression, options)
    core.check(expression, "string", "what to watch")
    return add(self, "write", expression, options)
end

function Session:catch(what, options)
    core.check(what, "string", "what to catch")
    return add(self, "catch", what, options)
end

function Session:points()
    core.check_session(self)
    local points = {}
    for i, info in ipairs(core.points(self)) do
        points[i] = setmetatable({ id = info.id, session = self }, point_meta)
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

local sm5 = require "sm5dbg"
local common = require "_common"

local function read(name)
    local file <close> = assert(io.open(sm5.path(name)))
    return file:read("a")
end

local annotations = read("../../src/script/types/sm5dbg.lua")

local function set_of(...)
    local names = {}
    for name in ... do
        names[name] = true
    end
    return names
end

local function fields(class)
    local parent, text = annotations:match("@class " .. class:gsub("%.", "%%.") .. "%f[:\n]:? ?(%S*)\n(.-)\n[^-]")
    local names = parent ~= "" and fields(parent) or {}
    for name in (text .. "\n"):gmatch("@field (%S+)") do
        names[name] = true
    end
    return names
end

local function functions(owner)
    return set_of(annotations:gmatch("\nfunction " .. owner .. "[.:]([%w_]+)"))
end

sm5.test("the annotations name exactly the module's functions and methods", function()
    local s, expected = common.double(), functions("sm5")
    for name in pairs(fields("sm5dbg")) do
        expected[name] = true
    end
    sm5.expect_equal(set_of(pairs(sm5)), expected)
    sm5.expect_equal(set_of(pairs(getmetatable(s))), functions("Session"))
    sm5.expect_equal(set_of(pairs(getmetatable(s:breakpoint(0)))), functions("Point"))
    sm5.expect_equal(set_of(pairs(getmetatable(sm5.buffer("zero,size=4")))), functions("Buffer"))
end)

sm5.test("the annotations name every field of the records", function()
    local s = common.reduce(127)
    s:set("r1.w", 1)
    s:watch("u0[0]")
    local watched = s:continue()
    s:run()
    local load, sample = s:effect(0), common.sample():effect("next")
    for class, record in pairs({
        Stop = watched, Instant = s:now(), Finding = s:findings()[1], Rule = sm5.rules()[1], Program = s:program(),
        Resource = s:program().resources[1], Instruction = s:instructions()[1], View = s:view("t0"),
        Thread = s:thread(), Progress = s:progress(), Effect = load, Source = load.sources[1],
        Result = load.results[1], Access = load.access, Cause = s:why("u0[1]"), Edit = s:edits()[1],
        Sampling = sample.sampling, Texel = sample.sampling.texels[1],
    }) do
        for name in pairs(record) do
            assert(fields("sm5dbg." .. class)[name], class .. " lacks " .. name)
        end
    end
end)

sm5.test("the manual has every function", function()
    local manual = read("../../docs/lua.md") .. read("../../docs/testing.md")
    for prefix, owner in pairs({ ["sm5."] = "sm5", ["s:"] = "Session", ["p:"] = "Point", ["b:"] = "Buffer" }) do
        for name in pairs(functions(owner)) do
            assert(manual:find("`" .. prefix .. name .. "(", 1, true), "the manual lacks " .. prefix .. name)
        end
    end
end)

-- Lists every out-of-bounds access, thread by thread, where `sm5dbg run` gives the first and a count.
--   sm5dbg script out_of_bounds.lua SHADER|SESSION.lua [SETUP FLAG]...
local sm5 = require "sm5dbg"

assert(#arg >= 1, "usage: out_of_bounds.lua SHADER|SESSION.lua [SETUP FLAG]...")
local s = sm5.launch(table.unpack(arg))

local count = 0
s:catch("oob", function(_, stop)
    count = count + 1
    print(("instruction %d: %s: %s"):format(stop.instruction, stop.finding.rule, stop.finding.message))
end)
local stop = s:continue()
print(("%d out of bounds%s"):format(count, stop.reason == "limit" and ", before a thread reached max-steps" or ""))

-- Counts how many times each instruction is executed, over all threads.
--   sm5dbg script count.lua SHADER|SESSION.lua [SETUP FLAG]...
local sm5 = require "sm5dbg"

assert(#arg >= 1, "usage: count.lua SHADER|SESSION.lua [SETUP FLAG]...")
local s = sm5.launch(table.unpack(arg))

local profile = s:profile()
for i, instruction in ipairs(s:instructions()) do
    print(("%12d %5d  %s%s"):format(profile[i].executions, instruction.number, ("  "):rep(instruction.nesting),
        instruction.brief))
end
print(("%12d in all%s"):format(s:progress().instructions, s:stop().reason == "limit" and ", up to max-steps" or ""))

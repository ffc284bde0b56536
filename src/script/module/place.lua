-- From the index of a word in a resource's bytes to an expression that names it.
local _, Session, core = ...

---The coordinates of a texel, as an expression has them. Each layer holds all its mips, and each mip all its samples.
---@param view sm5dbg.View
---@param dimension string
---@param texel integer
---@return integer[]
local function coordinates(view, dimension, texel)
    local per_layer = view.count // view.layers
    local layer, rest, mip = texel // per_layer, texel % per_layer, 0
    local width, height, depth = view.width, view.height, view.depth
    while rest >= width * height * depth * view.samples do
        rest, mip = rest - width * height * depth * view.samples, mip + 1
        width, height, depth = math.max(width // 2, 1), math.max(height // 2, 1), math.max(depth // 2, 1)
    end
    local found = { rest % width }
    found[#found + 1] = not dimension:match("^1d") and rest // width % height or nil
    found[#found + 1] = dimension == "3d" and rest // (width * height) or nil
    found[#found + 1] = (dimension:match("array") or dimension == "cube") and layer or nil
    found[#found + 1] = view.mips > 1 and mip or nil
    found[#found + 1] = dimension:match("ms") and rest // (width * height) or nil
    return found
end

function Session:place(slot, word)
    core.check_session(self)
    core.check(word, "number", "the word's index")
    local view, dimension = self:view(slot), core.resource(self, slot).dimension or "structured"
    if not math.tointeger(word) or word < 0 or 4 * word >= view.size or word > view.size then
        error(("%s has %d bytes, so it has no word %s"):format(slot, view.size, word))
    end
    local offset = 4 * math.tointeger(word)
    local element, part = offset // view.stride, offset % view.stride // 4
    local index = dimension:match("^[123c]") and coordinates(view, dimension, element) or { element }
    local name = ("%s[%s]"):format(slot, table.concat(index, ","))
    if view.format and not view.format:match("^R32[_G]") or not view.format and view.stride == 4 then
        return name
    end
    return view.stride <= 16 and name .. "." .. ("xyzw"):sub(part + 1, part + 1) or ("%s[%d]"):format(name, part)
end

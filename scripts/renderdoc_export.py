#!/usr/bin/env python3
"""Exports a compute dispatch from a RenderDoc capture as an sm5dbg session. docs/renderdoc.md is the manual.

In RenderDoc, select the dispatch and run this file from the Python shell. With RenderDoc's Python module:

    renderdoc_export.py CAPTURE.rdc EVENT FOLDER

It keeps to Python 3.6, which RenderDoc embeds on Windows.
"""
import sys
from pathlib import Path
from typing import Any, Dict, Iterator, List, NamedTuple, Optional, Tuple

FLOAT_MAX = 3.4028234e38
FIXED_FORMATS = {
    "R11G11B10": "R11G11B10_FLOAT", "R9G9B9E5": "R9G9B9E5_SHAREDEXP", "R5G6B5": "B5G6R5_UNORM",
    "R5G5B5A1": "B5G5R5A1_UNORM", "R4G4B4A4": "B4G4R4A4_UNORM", "A8": "A8_UNORM",
}
DEPTH_AND_STENCIL = {
    "D24S8": ("R24_UNORM_X8_TYPELESS", "X24_TYPELESS_G8_UINT"),
    "D32S8": ("R32_FLOAT_X8X24_TYPELESS", "X32_TYPELESS_G8X24_UINT"),
}
ENCODINGS = {"Float": "FLOAT", "UNorm": "UNORM", "SNorm": "SNORM", "UInt": "UINT", "SInt": "SINT",
             "UNormSRGB": "UNORM_SRGB"}
ADDRESS_MODES = {"Wrap": "wrap", "Mirror": "mirror", "MirrorOnce": "mirror-once", "ClampEdge": "clamp",
                 "ClampBorder": "border"}
COMPARISONS = {"Never": "never", "AlwaysTrue": "always", "Less": "less", "LessEqual": "less-equal", "Equal": "equal",
               "Greater": "greater", "GreaterEqual": "greater-equal", "NotEqual": "not-equal"}


class ExportError(Exception):
    """What cannot be exported, in words for the user."""


class View(NamedTuple):
    """What a t#, u# or cb# holds. A buffer's range is in bytes, and a texture's in (first, count) pairs."""
    resource: Any
    offset: int
    size: int
    stride: int
    format: Any = None
    counter: int = 0
    mips: Tuple[int, int] = (0, 1)
    layers: Tuple[int, int] = (0, 1)


class Pipeline(NamedTuple):
    """The slots that the shader declares and that are not empty. A sampler is its SPEC."""
    views: Dict[str, View]
    samplers: Dict[str, str]


def format_name(rd_format: Any) -> Optional[str]:
    """The DXGI name of a ResourceFormat; None for a raw or structured view."""
    kind, numbers = rd_format.type.name, rd_format.compType.name
    if kind in FIXED_FORMATS:
        return FIXED_FORMATS[kind]
    if kind in DEPTH_AND_STENCIL:
        return DEPTH_AND_STENCIL[kind][numbers == "UInt"]
    if kind == "BC6":
        return "BC6H_SF16" if numbers == "SNorm" else "BC6H_UF16"
    if kind == "Undefined" or numbers == "Typeless":
        return None
    bits = 8 * rd_format.compByteWidth
    encoding = ("FLOAT" if bits == 32 else "UNORM") if numbers == "Depth" else ENCODINGS.get(numbers)
    if encoding and (kind == "R10G10B10A2" or kind.startswith("BC")):
        return f"{kind}_{encoding}"
    if not encoding or kind != "Regular":
        raise ExportError(f"sm5dbg has no view of the format {kind} ({numbers})")
    count = rd_format.compCount
    letters = ("BGRA" if count == 4 else "BGRX") if rd_format.BGRAOrder() else "RGBA"[:count]
    return "".join(f"{letter}{bits}" for letter in letters) + "_" + encoding


def sampler_spec(sampler: Any, bias: float, border: Any) -> str:
    filters = {"min": sampler.filter.minify.name, "mag": sampler.filter.magnify.name, "mip": sampler.filter.mip.name}
    keys = ["linear"] + [f"{key}=point" for key, mode in filters.items() if mode == "Point"]
    if filters["min"] == "Anisotropic":
        keys.append(f"anisotropy={max(int(sampler.maxAnisotropy), 1)}")
    function = sampler.filter.filter.name
    if function == "Comparison":
        keys.append(f"compare={COMPARISONS[sampler.compareFunction.name]}")
    elif function != "Normal":
        keys.append(f"reduction={function.lower()}")
    for axis, mode in zip("uvw", (sampler.addressU, sampler.addressV, sampler.addressW)):
        keys.append(f"address-{axis}={ADDRESS_MODES[mode.name]}")
    keys.append("border=" + ",".join(f"{channel:.9g}" for channel in border))
    keys.append(f"bias={bias:.9g}")
    keys += [f"{key}={lod:.9g}" for key, lod in (("min-lod", sampler.minLOD), ("max-lod", sampler.maxLOD))
             if abs(lod) < FLOAT_MAX]
    return ",".join(keys)


def read_d3d11_state(controller: Any) -> Pipeline:
    """For the versions of RenderDoc that have no descriptors."""
    state = controller.GetD3D11PipelineState()
    if state is None:
        raise ExportError("this version of RenderDoc can export Direct3D 11 captures only")
    stage = state.computeShader
    mapping = stage.bindpointMapping

    def declared(points: Any, bound: Any) -> Iterator[Tuple[int, Any]]:
        for point in points:
            for number in range(point.bind, min(point.bind + point.arraySize, len(bound))):
                yield number, bound[number]

    views = {f"cb{number}": View(block.resourceId, 16 * block.vecOffset, 16 * block.vecCount, 16)
             for number, block in declared(mapping.constantBlocks, stage.constantBuffers)}
    for letter, points, bound in (("t", mapping.readOnlyResources, stage.srvs),
                                  ("u", mapping.readWriteResources, stage.uavs)):
        for number, view in declared(points, bound):
            stride = view.elementByteSize or 4
            views[f"{letter}{number}"] = View(
                view.resourceResourceId, view.firstElement * stride, view.numElements * stride, stride, view.viewFormat,
                view.bufferStructCount, (view.firstMip, view.numMips), (view.firstSlice, view.numSlices))
    samplers = {f"s{number}": sampler_spec(sampler, sampler.mipLODBias, sampler.borderColor)
                for number, sampler in declared(mapping.samplers, stage.samplers) if int(sampler.resourceId)}
    return Pipeline(views, samplers)


def read_descriptors(state: Any, stage: Any) -> Pipeline:
    reflection = state.GetShaderReflection(stage)

    def slot(letter: str, declared: Any, used: Any) -> str:
        return f"{letter}{declared[used.access.index].fixedBindNumber + used.access.arrayElement}"

    views = {}
    for number, declared in enumerate(reflection.constantBlocks):
        block = state.GetConstantBlock(stage, number, 0).descriptor
        views[f"cb{declared.fixedBindNumber}"] = View(block.resource, block.byteOffset, block.byteSize, 16)
    for letter, declared, bound in (("t", reflection.readOnlyResources, state.GetReadOnlyResources(stage)),
                                    ("u", reflection.readWriteResources, state.GetReadWriteResources(stage))):
        for used in bound:
            view = used.descriptor
            views[slot(letter, declared, used)] = View(
                view.resource, view.byteOffset, view.byteSize, view.elementByteSize or 4, view.format,
                view.bufferStructCount, (view.firstMip, view.numMips), (view.firstSlice, view.numSlices))
    samplers = {slot("s", reflection.samplers, used):
                sampler_spec(used.sampler, used.sampler.mipBias, used.sampler.borderColorValue.floatValue)
                for used in state.GetSamplers(stage) if used.sampler.filter.minify.name != "NoFilter"}
    return Pipeline(views, samplers)


def find_action(actions: Any, event: int) -> Any:
    for action in actions:
        found = action if action.eventId == event and not action.children else find_action(action.children, event)
        if found is not None:
            return found
    return None


def within(wanted: Tuple[int, int], total: int) -> range:
    """A count of 0, or one past the end, means the rest."""
    first, count = wanted
    return range(first, min(first + count, total) if count else total)


class Exporter:
    """Collects the files of a session in memory, so that a failure writes nothing."""

    def __init__(self, rd: Any, controller: Any) -> None:
        self.rd = rd
        self.controller = controller
        self.textures = {int(texture.resourceId): texture for texture in controller.GetTextures()}
        self.lengths = {int(buffer.resourceId): buffer.length for buffer in controller.GetBuffers()}
        self.owners: Dict[int, str] = {}
        self.files: Dict[str, bytes] = {}

    def pipeline_at(self, event: int) -> Pipeline:
        self.controller.SetFrameEvent(event, True)
        state = self.controller.GetPipelineState()
        if state.GetShaderReflection(self.rd.ShaderStage.Compute) is None:
            return Pipeline({}, {})
        modern = hasattr(state, "GetConstantBlock")
        found = read_descriptors(state, self.rd.ShaderStage.Compute) if modern else read_d3d11_state(self.controller)
        return Pipeline({slot: view for slot, view in found.views.items() if int(view.resource)}, found.samplers)

    def visible_size(self, view: View) -> int:
        return max(min(view.size, self.lengths[int(view.resource)] - view.offset), 0)

    def read(self, view: View, whole: bool) -> bytes:
        """The bytes of the resource, or of the view alone, in sm5dbg's order."""
        texture = self.textures.get(int(view.resource))
        if texture is None:
            data = bytes(self.controller.GetBufferData(view.resource, 0, 0))
            return data if whole else data[view.offset:view.offset + view.size]
        everything = (0, 0)
        layers = within(everything if whole or texture.depth > 1 else view.layers, texture.arraysize)
        return b"".join(self.controller.GetTextureData(view.resource, self.rd.Subresource(mip, layer, sample))
                        for layer in layers for mip in within(everything if whole else view.mips, texture.mips)
                        for sample in range(max(texture.msSamp, 1)))

    def texture_keys(self, slot: str, view: View, texture: Any) -> List[str]:
        shape = {"width": texture.width, "height": texture.height, "depth": texture.depth, "layers": texture.arraysize,
                 "mips": texture.mips, "samples": texture.msSamp}
        keys = [f"{key}={length}" for key, length in shape.items() if length > 1]
        if texture.depth > 1 and view.layers[0] > 0:
            raise ExportError(f"{slot} is a view of some slices of a volume, which sm5dbg cannot bind")
        for word, wanted, total in (("mip", view.mips, texture.mips), ("layer", view.layers, texture.arraysize)):
            chosen = within(wanted, total)
            if len(chosen) < total:
                keys += [f"first-{word}={chosen.start}", f"{word}-count={len(chosen)}"]
        return keys

    def spec(self, slot: str, view: View, counter: int) -> str:
        """Also keeps the file that the SPEC names."""
        if slot.startswith("cb"):
            self.files[f"{slot}.bin"] = self.read(view, whole=False)
            return f"{slot}.bin"
        owner = self.owners.setdefault(int(view.resource), slot)
        if owner == slot:
            self.files[f"{slot}.bin"] = self.read(view, whole=True)
        keys = [f"{slot}.bin" if owner == slot else f"@{owner}"]
        name = format_name(view.format)
        if name:
            keys.append(f"format={name}")
        texture = self.textures.get(int(view.resource))
        if texture is not None:
            keys += self.texture_keys(slot, view, texture)
        elif view.offset or self.visible_size(view) < self.lengths[int(view.resource)]:
            keys += [f"first={view.offset // view.stride}", f"count={self.visible_size(view) // view.stride}"]
        if counter and slot.startswith("u") and not name and texture is None:
            keys.append(f"counter={counter}")
        return ",".join(keys)

    def collect(self, event: int) -> Dict[str, bytes]:
        action = find_action(self.controller.GetRootActions(), event)
        if action is None or not action.flags & self.rd.ActionFlags.Dispatch:
            raise ExportError(f"event {event} is not a dispatch")
        pipeline = self.pipeline_at(event)
        shader = self.controller.GetPipelineState().GetShaderReflection(self.rd.ShaderStage.Compute)
        if shader is None or shader.encoding != self.rd.ShaderEncoding.DXBC:
            raise ExportError("the dispatch has no DXBC shader; sm5dbg runs shader models 4 and 5 of Direct3D")
        self.files["shader.dxbc"] = bytes(shader.rawBytes)
        for slot, view in pipeline.views.items():
            if slot.startswith("u"):
                self.files[f"{slot}.gpu.bin"] = self.read(view, whole=False)

        before = self.pipeline_at(event - 1).views  # an event's state is the one after it has run
        specs = {slot: self.spec(slot, view, before[slot].counter if slot in before else 0)
                 for slot, view in pipeline.views.items()}
        specs.update(pipeline.samplers)
        lines = [f"-- Event {event} of a RenderDoc capture. Each *.gpu.bin is what the GPU left in that slot.",
                 'local sm5 = require "sm5dbg"', "", 'local s = sm5.open("shader.dxbc")']
        lines += [f's:bind("{slot}", "{spec}")' for slot, spec in specs.items()]
        lines += ["s:dispatch({}, {}, {})".format(*action.dispatchDimension), "return s", ""]
        self.files["session.lua"] = "\n".join(lines).encode()
        return self.files


def export(rd: Any, controller: Any, event: int, folder: Path) -> str:
    """Writes a new or empty folder, leaves the replay at `event`, and says what to do next."""
    if folder.exists() and any(folder.iterdir()):
        raise ExportError(f"{folder} is not empty")
    try:
        files = Exporter(rd, controller).collect(event)
    finally:
        controller.SetFrameEvent(event, True)
    folder.mkdir(parents=True, exist_ok=True)
    for name, data in files.items():
        (folder / name).write_bytes(data)
    return f"Open it with: sm5dbg {folder / 'session.lua'}"


def export_selected(rd: Any, context: Any) -> None:
    parent = context.Extensions().OpenDirectoryName("Export the dispatch into a new folder in")
    event = context.CurEvent()

    def on_replay_thread(controller: Any) -> None:
        try:
            print(export(rd, controller, event, Path(parent) / f"dispatch-{event}"))
        except (ExportError, OSError) as error:
            print(f"Nothing was exported: {error}")

    if parent:
        context.Replay().BlockInvoke(on_replay_thread)


def export_from_file(rd: Any, path: str, event: int, folder: Path) -> str:
    rd.InitialiseReplay(rd.GlobalEnvironment(), [])
    capture = rd.OpenCaptureFile()
    controller = None
    try:
        result = capture.OpenFile(path, "", None)
        if result.OK():
            result, controller = capture.OpenCapture(rd.ReplayOptions(), None)
        if not result.OK():
            raise ExportError(f"{path}: {result.Message()}")
        return export(rd, controller, event, folder)
    finally:
        if controller is not None:
            controller.Shutdown()
        capture.Shutdown()
        rd.ShutdownReplay()


def main(arguments: List[str]) -> int:
    if len(arguments) != 3 or not arguments[1].isdigit():
        print("usage: renderdoc_export.py CAPTURE.rdc EVENT FOLDER", file=sys.stderr)
        return 2
    try:
        import renderdoc
        print(export_from_file(renderdoc, arguments[0], int(arguments[1]), Path(arguments[2])))
    except (ImportError, ExportError, OSError) as error:
        print(f"renderdoc_export.py: {error}", file=sys.stderr)
        return 2
    return 0


if "pyrenderdoc" in globals():
    import renderdoc
    export_selected(renderdoc, globals()["pyrenderdoc"])
elif __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

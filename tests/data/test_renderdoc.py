"""scripts/renderdoc_export.py, with a mock replay controller. Where RenderDoc's module can be imported, its own
classes and enums make up the pipeline state, so a wrong name fails."""
import enum
import runpy
import unittest
from types import SimpleNamespace as Mock

from data_files import DataTest, pack
from product import ROOT

try:
    import renderdoc as rd
except ImportError:
    rd = None
REAL = hasattr(rd, "D3D11View")
if not REAL:
    rd = Mock(Subresource=lambda mip, layer, sample: Mock(mip=mip, slice=layer, sample=sample),
              ActionFlags=enum.IntFlag("ActionFlags", "Drawcall Dispatch"),
              **{name: enum.Enum(name, members) for name, members in dict(
                  ShaderStage="Compute", ShaderEncoding="DXBC DXIL", ResourceFormatType="Undefined Regular BC6 D24S8",
                  CompType="Typeless UInt UNormSRGB SNorm Depth", AddressMode="Wrap ClampBorder",
                  FilterMode="Point Linear", FilterFunction="Normal Comparison", CompareFunction="LessEqual").items()})
SCRIPT = Mock(**runpy.run_path(str(ROOT / "scripts" / "renderdoc_export.py")))

SHADER = """cs_5_0
dcl_constantbuffer cb1[1], immediateIndexed
dcl_sampler s0, mode_comparison
dcl_resource_texture2d (uint,uint,uint,uint) t2
dcl_uav_structured_opc u0, 4
dcl_uav_raw u1
dcl_temps 1
dcl_thread_group 1, 1, 1
ld r0.x, l(0,0,0,0), t2.xyzw
iadd r0.x, r0.x, cb1[0].x
imm_atomic_alloc r0.y, u0
store_structured u0.x, r0.y, l(0), r0.x
ret
"""
EVENT = 20
CONSTANTS, TEXTURE, OUTPUT = 1, 2, 3


def make(kind, **fields):
    """A mock with these fields, all of which RenderDoc's class must have."""
    assert not REAL or all(hasattr(getattr(rd, kind), name) for name in fields), kind
    return Mock(**fields)


def view_format(kind="Regular", numbers="UInt", count=1, width=4, bgra=False):
    return make("ResourceFormat", type=rd.ResourceFormatType[kind], compType=rd.CompType[numbers], compCount=count,
                compByteWidth=width, BGRAOrder=lambda: bgra)


class Controller:
    """Two groups add a constant to a texel of mip 1, layer 1, and append the sum to a view of part of a buffer."""

    def __init__(self, shader, descriptors):
        self.event = 0
        self.descriptors = descriptors
        self.shader = make("ShaderReflection", encoding=rd.ShaderEncoding.DXBC, rawBytes=shader)

    def SetFrameEvent(self, event, force):
        self.event = event

    def GetRootActions(self):
        dispatch = make("ActionDescription", eventId=EVENT, flags=rd.ActionFlags.Dispatch, children=[],
                        dispatchDimension=(2, 1, 1))
        return [Mock(eventId=5, flags=rd.ActionFlags.Drawcall, children=[]), Mock(eventId=9, children=[dispatch])]

    def GetTextures(self):
        return [make("TextureDescription", resourceId=TEXTURE, width=2, height=1, depth=1, arraysize=2, mips=2,
                     msSamp=1)]

    def GetBuffers(self):
        return [make("BufferDescription", resourceId=key, length=size)
                for key, size in [(CONSTANTS, 272), (OUTPUT, 20)]]

    def GetBufferData(self, resource, offset, size):
        if resource == CONSTANTS:
            return bytes(256) + pack("I", 100, 0, 0, 0)
        return pack("I", 9, 8, 111, 111, 5) if self.event >= EVENT else pack("I", 9, 8, 7, 6, 5)

    def GetTextureData(self, resource, part):
        return pack("I", 10 * part.slice + part.mip) * (2 >> part.mip)

    def views(self):
        def view(resource, rd_format, first=0, count=0, counter=0, part=0):
            return make("D3D11View", resourceResourceId=resource, viewFormat=rd_format, firstElement=first,
                        numElements=count, elementByteSize=4, bufferStructCount=counter, firstMip=part, numMips=1,
                        firstSlice=part, numSlices=1)
        untyped = view_format("Undefined", "Typeless")
        return ([None, None, view(TEXTURE, view_format(), part=1)],
                [view(OUTPUT, untyped, 1, 3, counter=3 if self.event >= EVENT else 1), view(OUTPUT, untyped, 4, 1)])

    def sampler(self):
        modes = make("TextureFilter", minify=rd.FilterMode.Linear, magnify=rd.FilterMode.Linear,
                     mip=rd.FilterMode.Point, filter=rd.FilterFunction.Comparison)
        return make("D3D11Sampler", resourceId=4, filter=modes, compareFunction=rd.CompareFunction.LessEqual,
                    addressU=rd.AddressMode.Wrap, addressV=rd.AddressMode.ClampBorder, addressW=rd.AddressMode.Wrap,
                    borderColor=(1, 0, 0, 0.5), mipLODBias=-1, minLOD=0, maxLOD=3.4028234663852886e38, maxAnisotropy=0)

    def GetD3D11PipelineState(self):
        def points(first, count=1):
            return [make("Bindpoint", bind=first, arraySize=count)]
        srvs, uavs = self.views()
        mapping = make("ShaderBindpointMapping", constantBlocks=points(1), readOnlyResources=points(2),
                       readWriteResources=points(0, 2), samplers=points(0))
        constants = [None, make("D3D11ConstantBuffer", resourceId=CONSTANTS, vecOffset=16, vecCount=4096)]
        return Mock(computeShader=make("D3D11Shader", bindpointMapping=mapping, constantBuffers=constants, srvs=srvs,
                                       uavs=uavs, samplers=[self.sampler()]))

    def GetPipelineState(self):
        if not self.descriptors:
            return Mock(GetShaderReflection=lambda stage: self.shader)

        def used(view, element=0):
            return Mock(access=Mock(index=0, arrayElement=element), descriptor=Mock(
                resource=view.resourceResourceId, byteOffset=4 * view.firstElement, byteSize=4 * view.numElements,
                format=view.viewFormat, **vars(view)))
        srvs, uavs = self.views()
        sampler = Mock(mipBias=-1, borderColorValue=Mock(floatValue=(1, 0, 0, 0.5)), **vars(self.sampler()))
        declared = {name: [Mock(fixedBindNumber=number)] for name, number in dict(
            constantBlocks=1, readOnlyResources=2, readWriteResources=0, samplers=0).items()}
        return Mock(
            GetShaderReflection=lambda stage: Mock(**vars(self.shader), **declared),
            GetConstantBlock=lambda *_: Mock(descriptor=Mock(resource=CONSTANTS, byteOffset=256, byteSize=2 ** 64 - 1)),
            GetReadOnlyResources=lambda stage: [used(srvs[2])],
            GetReadWriteResources=lambda stage: [used(view, i) for i, view in enumerate(uavs)],
            GetSamplers=lambda stage: [Mock(access=Mock(index=0, arrayElement=0), sampler=sampler)])


class Export(DataTest):
    def test_the_session_gives_what_the_gpu_gave(self):
        for descriptors in (False, True):
            folder = self.folder / str(descriptors)
            controller = Controller(SHADER.encode(), descriptors)
            SCRIPT.export(rd, controller, EVENT, folder)
            self.assertEqual(controller.event, EVENT)
            self.sm5dbg("run", folder / "session.lua", "--dump", "u0=out.bin")
            self.assertEqual((self.folder / "out.bin").read_bytes(), pack("I", 8, 111, 111))
            self.assertEqual((folder / "u0.gpu.bin").read_bytes(), pack("I", 8, 111, 111))
            session = (folder / "session.lua").read_text()
            self.assertIn('"u1", "@u0,first=4,count=1"', session)
            self.assertIn("linear,mip=point,compare=less-equal,address-u=wrap,address-v=border,address-w=wrap,"
                          'border=1,0,0,0.5,bias=-1,min-lod=0"', session)

    def test_a_refusal_writes_nothing(self):
        controller = Controller(b"", False)
        with self.assertRaisesRegex(SCRIPT.ExportError, "not a dispatch"):
            SCRIPT.export(rd, controller, 5, self.folder)
        controller.shader.encoding = rd.ShaderEncoding.DXIL
        with self.assertRaisesRegex(SCRIPT.ExportError, "no DXBC shader"):
            SCRIPT.export(rd, controller, EVENT, self.folder)
        self.assertEqual(list(self.folder.iterdir()), [])
        self.write("mine.txt", "")
        with self.assertRaisesRegex(SCRIPT.ExportError, "not empty"):
            SCRIPT.export(rd, controller, EVENT, self.folder)

    def test_formats_get_their_dxgi_names(self):
        for rd_format, name in [(view_format("Regular", "UNormSRGB", 4, 1, bgra=True), "B8G8R8A8_UNORM_SRGB"),
                                (view_format("Regular", "Depth", 1, 2), "R16_UNORM"),
                                (view_format("BC6", "SNorm"), "BC6H_SF16"),
                                (view_format("D24S8", "UInt"), "X24_TYPELESS_G8_UINT")]:
            self.assertEqual(SCRIPT.format_name(rd_format), name)


if __name__ == "__main__":
    unittest.main()

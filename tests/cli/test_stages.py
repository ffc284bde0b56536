"""The graphics stages from the command line."""
import struct
import unittest
import zlib

from product import ROOT, ProductTest

FIXTURES = ROOT / "tests" / "core" / "program" / "fixtures"
RESOLVE = ROOT / "examples" / "resolve" / "session.lua"
COPY = "ps_5_0\ndcl_input_ps linear v0.xyzw\ndcl_output o0.xyzw\nmov o0.xyzw, v0.xyzw\nret\n"
POINTS = ("--dispatch", "2", "--input", "v0=values:1.0,2.0,3.0,4.0,5.0,6.0,7.0,8.0", "--input",
          "v1=values:0.5,0.25,0.0,0.0")


class Stages(ProductTest):
    def floats(self, name):
        data = (self.folder / name).read_bytes()
        return list(struct.unpack(f"<{len(data) // 4}f", data))

    def test_a_full_screen_pass_gives_its_picture(self):
        (self.folder / "copy.asm").write_text(COPY)
        self.sm5dbg("run", "copy.asm", "--dispatch", "2,2", "--input", "v0=uv", "--dump", "o0=out.png",
                    "--dump", "o0=out.bin")
        self.assertEqual(self.floats("out.bin"), [n for v in (.25, .75) for u in (.25, .75) for n in (u, v, 0, 1)])
        png = (self.folder / "out.png").read_bytes()
        self.assertEqual(struct.unpack(">IIBB", png[16:26]), (2, 2, 16, 6))
        first_pixel = zlib.decompressobj().decompress(png[png.index(b"IDAT") + 4:])[1:9]  # no filter changes it
        self.assertEqual(struct.unpack(">4H", first_pixel), (16384, 16384, 0, 65535))

    def test_emitted_vertices_are_listed_and_dumped_without_gaps(self):
        said = self.sm5dbg("run", FIXTURES / "gs.dxbc", *POINTS, "--dump", "o0=a.bin", "--dump", "o1:m1=b.bin")
        self.assertEqual(self.floats("a.bin"), [1, 2, 3, 4, 5, 6, 7, 8])
        self.assertEqual(self.floats("b.bin")[::4], [0, 1])
        self.assertRegex(said, r"m0: primitive 1, instance 0, strip 0\n.*o0 = \(5.0, .*, 8.0\)  o1 = \(0.5, 0.25\)")
        said = self.sm5dbg(FIXTURES / "gs.dxbc", *POINTS, "--batch", "-ex", "info emitted", "-ex", "continue",
                           "-ex", "info emitted")
        self.assertRegex(said, r"(?s)No vertices.*m1: primitive 1")

    def test_a_stream_with_no_vertices_dumps_as_an_empty_file(self):
        (self.folder / "none.asm").write_text(
            "gs_5_0\ndcl_inputprimitive point\ndcl_outputtopology pointlist\ndcl_output o0.x\ndcl_maxout 2\nret\n")
        self.sm5dbg("run", "none.asm", "--dump", "o0=a.bin", "--dump", "o0=a.csv", "--dump", "o0=a.npy")
        self.assertEqual(self.floats("a.bin"), [])

    def test_init_and_save_work_for_each_kind_of_input(self):
        (self.folder / "copy.asm").write_text(COPY)
        for stage, shader in (("gs", FIXTURES / "gs.dxbc"), ("hs", FIXTURES / "hs.dxbc"), ("ps", "copy.asm")):
            self.sm5dbg("init", shader, "-o", f"{stage}.lua")
            self.sm5dbg(f"{stage}.lua", "--batch", "-ex", "stepi", "-ex", f"save saved-{stage}.lua")
            self.sm5dbg("test", f"saved-{stage}.lua")

    def test_the_prompt_shows_each_vertex_and_only_the_threads_that_exist(self):
        said = self.sm5dbg(FIXTURES / "gs.dxbc", *POINTS, "--batch", "-ex", "info registers", "-ex", "all vPrim",
                           "-ex", "info threads")
        self.assertRegex(said, r"v\[0\]\[1\].xy +0.5 +0.25")
        self.assertEqual(said.count("o1.xy"), 1)
        self.assertIn("0,0,0: 0\n1,0,0: 1\nGroup 0,0,0\n* 0,0,0 to 1,0,0 (2 threads): running", said)
        self.assertNotIn("63", said)

    def test_numbers_take_the_type_of_their_semantic(self):
        self.sm5dbg("run", FIXTURES / "gs.dxbc", "--input", "SV_Position=values:1,2,0.5,4", "--dump", "o0=a.bin")
        self.assertEqual(self.floats("a.bin"), [1, 2, 0.5, 4])

    def test_init_leaves_system_values_alone(self):
        said = self.sm5dbg("init", RESOLVE.with_name("resolve.dxbc"))
        self.assertEqual(said.count("s:bind("), 1)

    def test_the_resolve_example_reads_a_sample_that_is_not_there(self):
        said = self.sm5dbg("run", RESOLVE, status=1)
        self.assertRegex(said, r"(?s)\[sample-index\].*256 times")


if __name__ == "__main__":
    unittest.main()

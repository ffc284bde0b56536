import os
import re
import signal
import struct
import unittest
from pathlib import Path

from product import EXAMPLE, ROOT
from terminal import TerminalTest

LARGE = (160, 50)
RELEASE, WHEEL_DOWN = 3, 65  # in xterm's mouse reports
WALK = ROOT / "tests" / "data" / "source" / "walk-od.dxbc"

# Thread n loads from element n, whose word k is 100 + 8n + k.
SHADER = """cs_5_0
dcl_resource_structured t0, 32
dcl_uav_structured u0, 4
dcl_input vThreadID.x
dcl_temps 2
dcl_thread_group 4, 1, 1
mov r0.xyzw, l(7, 7, 7, 7)
ld_structured r0.xz, vThreadID.x, l(8), t0.wyxy
mov r1.xyzw, l(0.25, 2.0, -3.0, 0.5)
add_sat r1.xy, -r1.zxzz, r1.wwww
ult r0.w, vThreadID.x, l(1)
if_nz r0.w
  iadd r0.x, r0.x, l(1000)
endif
store_structured u0.x, vThreadID.x, l(0), r0.x
ret
"""

ENDLESS = """cs_5_0
dcl_temps 1
dcl_thread_group 1, 1, 1
mov r0.x, l(0)
loop
  iadd r0.x, r0.x, l(1)
endloop
ret
"""

TEXTURE = """cs_5_0
dcl_resource_texture2darray (float,float,float,float) t0
dcl_temps 1
dcl_thread_group 1, 1, 1
ld r0.xyzw, l(1, 0, 1, 1), t0.xyzw
ld r0.xyzw, l(9, 1, 0, 0), t0.xyzw
ret
"""


def row(text):
    """A pattern for these words on one line, however they are spaced."""
    return re.compile(" +".join(map(re.escape, text.split())))


class ScreenTest(TerminalTest):
    def write(self, name, contents):
        path = self.folder / name
        path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return path

    def open(self, *arguments, output="zero,count=8", **options):
        self.write("in.bin", struct.pack("<24I", *range(100, 124)))
        self.start(self.write("shader.asm", SHADER), "--bind", "t0=in.bin", "--bind", f"u0={output}", "--dispatch", 2,
                   *arguments, **options)
        self.expect("Quit")

    def command(self, line):
        self.press(":")
        self.answer(line)

    def answer(self, line):
        self.tmux("send-keys", "-l", "--", line)
        self.press("Enter")

    def click(self, text, button=0, offset=0):
        lines = self.expect(text).splitlines()
        y = next(y for y, line in enumerate(lines) if text in line)
        for change in [button] if button == WHEEL_DOWN else [button, RELEASE]:
            report = [0x1b, ord("["), ord("M"), 32 + change, 33 + lines[y].index(text) + offset, 33 + y]
            self.tmux("send-keys", "-H", *(f"{byte:x}" for byte in report))

    def quit(self):
        """Under the sanitizers a leak changes the status."""
        self.press("q")
        self.expect("modes kept", "exit 0")


class Example(ScreenTest):
    def find_the_bug(self, size):
        self.start(EXAMPLE, size=size)
        self.expect("Press c", "Registers", "Memory", "Effect")
        self.press("c")
        self.expect("thread 15,0,0 reads g0 at index 16 of 16 elements", "the value is undefined, not 0", "end of g0",
                    row("16 [none]"), row("49.0 56.25 | [none]"))

    def test_one_key_shows_the_bug_on_a_small_terminal(self):
        self.find_the_bug((80, 24))
        self.quit()

    def test_a_large_terminal_shows_every_pane(self):
        self.find_the_bug(LARGE)
        self.expect("Memory g0", "Memory u0", "Threads", "Findings", "Watches", "Console", "1 with an error",
                    "Source slope.hlsl", "uint lane = 15")
        self.assertRegex(self.terminal.capture(styled=True), r"\x1b\[43mtile\[lane \+ 1\]\x1b")
        self.quit()


class Opening(ScreenTest):
    def test_empty_slots_and_warnings_are_shown(self):
        shader = EXAMPLE.with_name("slope.dxbc")
        self.write("a.lua", f'print("from" .. "Lua")\nreturn require("sm5dbg").open([[{shader}]])')
        self.start("a.lua", "--bind", "t9=zero")
        self.expect("Effect", "fromLua", "does not declare t9",
                    "Nothing is bound to t0, u0; try :bind t0=zero,count=16")
        self.press("Escape")
        self.expect("Quit")
        self.quit()

    def test_they_are_printed_if_it_cannot_open(self):
        self.start(EXAMPLE, "--bind", "t9=zero", "--dispatch", "two")
        self.expect("does not declare t9", "found 'two'", "exit 2")


class Panes(ScreenTest):
    def test_effect_of_a_load(self):
        self.open()
        self.press("]", "]", "s")
        self.expect("for thread 2,0,0", "element 2 of 3 x stride 32 + offset 8 = byte 72", "in bounds",
                    row("t0[2] 116 117 [118] 119 120 [121] 122 123 |"),
                    row("r0 7 7 7 7 -> .xz x<-w <121> kept z<-x <118> kept"))
        self.quit()

    def test_effect_of_modifiers_and_of_an_earlier_line(self):
        self.open(size=LARGE)
        self.press("s", "s", "s")
        self.expect(row("r1 [0.25] 2.0 [-3.0] 0.5 -> -.zxzz z 3.0 x -0.25"), row(".xy sat <1.0> <0.25> kept kept"))
        self.press("Up", "Up")
        self.expect(row("ran 1 ld_structured"), row("x<-w <105>"))
        self.press("End")
        self.expect("has not run instruction 9")
        self.quit()

    def test_a_small_terminal_still_shows_a_wide_result(self):
        self.start(self.write("wide.asm", """cs_5_0
dcl_temps 2
dcl_thread_group 1, 1, 1
mov r0.xyzw, l(100.5, 200.5, 300.5, 400.5)
mad r1.xyzw, r0.wzyx, r0.xxxx, -r0.xyzw
ret
"""), "-ex", "stepi")
        self.expect(row("r0.wzyx w 400.5 z 300.5 y 200.5 x 100.5"), row("<40149.75> <29999.75> <19849.75> <9699.75>"))
        self.quit()

    def test_a_small_terminal_shows_a_load_and_a_store_of_four_long_numbers(self):
        shader = self.write("shader.asm", """cs_5_0
            dcl_uav_structured u0, 16
            dcl_input vThreadID.x
            dcl_temps 1
            dcl_thread_group 1, 1, 1
            ld_structured r0.xyzw, vThreadID.x, l(0), u0.wzyx
            store_structured u0.xyzw, vThreadID.x, l(0), r0.xyzw
            ret""")
        self.start(shader, "--bind", "u0=values:-1048571.5,-1048572.5,-1048573.5,-1048574.5")
        self.expect(row("r0.x <- w undef -> <-1048574.5> r0.y <- z undef -> <-1048573.5>"),
                    row("r0.z <- y undef -> <-1048572.5> r0.w <- x undef -> <-1048571.5>"))
        self.press("s")
        self.expect(row("becomes <-1048574.5> <-1048573.5> <-1048572.5> <-1048571.5>"))

    def test_shading_by_what_no_thread_has_gives_no_scale(self):
        self.open()
        self.press("6", "x")
        self.answer("r1.x")
        self.expect("r1.x  ? no number")

    def test_registers_mark_changes_and_cycle_formats(self):
        self.open(size=LARGE)
        self.expect(row("r0 undef undef undef undef"))
        self.press("s", "s")
        self.expect(row("r0 <105> 7 <102> 7"))
        self.press("b", "f", "f", "f", "f")
        self.expect("Registers as hex", row("r0 <0x00000069> 0x00000007 <0x00000066>"))
        self.press("3", "Home", "Down", "Right", "e")
        self.expect(":set r0.y =")
        self.answer("255")
        self.expect(row("<0x000000ff> <0x00000066>"))
        self.quit()

    def test_threads_diverge_shade_and_take_the_focus(self):
        self.open("-ex", "break 6", "-ex", "continue", size=LARGE)
        self.expect("1 active", "3 diverged", "×3")
        self.press("6", "x")
        self.answer("vThreadID.x")
        self.expect("▁ ▃ ▆ █")
        self.press("Right", "Right", "Enter")
        self.expect("for thread 2,0,0")
        self.press("}")
        self.expect("for thread 6,0,0", "Threads of 1,0,0")
        self.quit()

    def test_threads_mark_all_that_have_met_a_finding(self):
        self.open("-ex", "thread 4", size=LARGE)  # t0 has no element for any thread of the second group
        self.expect("Threads of 1,0,0", without=["with a note"])
        self.press("s", "s")
        self.expect("4 with a note", "▶ii●i●i●")
        self.quit()

    def test_a_finding_leads_to_its_moment(self):
        self.open()
        self.press("c")
        self.expect("Done:", "Findings (1)")
        self.press("7")
        self.expect(row("oob-read at 1 ×5 3,0,0"))
        self.press("Enter")
        self.expect("for thread 3,0,0", "element 3 of 3", "end of t0")
        self.quit()

    def test_memory_watches_and_explains_a_word(self):
        self.open(size=LARGE)
        self.press("5", "g")
        self.answer("2")
        self.expect("u0[2] = 0")
        self.press("w", "c")
        self.expect("wrote u0[2]", row("<121>"))
        self.press("y")
        self.expect("u0[2] = 121", "t0[2][5] = 121")
        self.press("Escape")
        self.expect(without=["Output"])
        self.quit()

    def test_a_pinned_pane_stays_put(self):
        self.open(size=LARGE)
        self.press("5", "m", "p")
        self.expect("5 Memory t0 pinned")
        self.command("until 8")
        self.expect("5 Memory t0 pinned", "4 Memory u0")
        self.quit()

    def test_the_end_of_a_gibibyte_is_a_key_away(self):
        self.open(output=f"zero,size={1 << 30}")
        self.press("5", "z", "End")
        self.expect("end of u0", "268435456 × 4 bytes", "268435448")
        self.press("g")
        self.answer("@0x20000000")
        self.expect("u0[134217728] = 0")
        self.quit()

    def test_texture_by_layer_and_mip_and_as_a_picture(self):
        self.write("texels.bin", struct.pack("<40f", *range(40)))  # each layer has 16 texels and then 4
        self.start(self.write("texture.asm", TEXTURE), "--bind",
                   "t0=texels.bin,format=R32_FLOAT,width=4,height=4,layers=2,mips=2", size=LARGE)
        self.expect("layer 1/2 mip 1/2", row("0 36.0 [37.0]"))
        self.press("4", "z")
        self.expect("t0[1,0,1,1].x = 37.0")
        self.press("s")
        self.expect("layer 0/2 mip 0/2", row("1 4.0 5.0 6.0 7.0 ┃ [none]"))
        self.press("a", "v")
        self.expect("black 0, white 35", "▀" * 32)
        self.quit()

    def test_memory_marks_the_texels_of_a_sample(self):
        self.start(self.write("sample.asm", """cs_5_0
dcl_sampler s0, mode_default
dcl_resource_texture2d (float,float,float,float) t0
dcl_temps 1
dcl_thread_group 1, 1, 1
sample_l r0.x, l(0.5, 0.9921875, 0, 0), t0.xyzw, s0, l(0)
ret
"""), "--bind", "t0=ramp,format=R32_FLOAT,width=4,height=64", "--bind", "s0=linear", size=LARGE)
        self.expect(row("63 252.0 [253.0][254.0] 255.0"))
        self.quit()

    def test_members_head_the_columns(self):
        self.write("particles.asm", """//
// Buffer Definitions:
//
// Resource bind info for particles
// {
//
//   struct Particle
//   {
//
//       float2 pos;                    // Offset:    0
//       int age;                       // Offset:    8
//
//   } $Element;                        // Offset:    0 Size:    12
//
// }
//
//
// Resource Bindings:
//
// Name                                 Type  Format         Dim Slot Elements
// ------------------------------ ---------- ------- ----------- ---- --------
// particles                             UAV  struct         r/w    0        1
//
cs_5_0
dcl_uav_structured u0, 12
dcl_thread_group 1, 1, 1
ret
""")
        self.write("in.bin", struct.pack("<ffi", 0, 1.5, -2))
        self.start("particles.asm", "--bind", "u0=in.bin", size=LARGE)
        self.expect("particles 1 × 12 bytes", row("pos.x pos.y age"), row("0 0.0 1.5 -2"))
        self.quit()

    def test_watches_show_a_struct_by_member(self):
        self.start(WALK, "--bind", "t0=zero,count=4", "--bind", "u0=zero,count=8", "-ex", "display particles[1]",
                   size=LARGE)
        self.expect("Source")
        self.press("8", "z")
        self.expect("particles[1] = {pos = (0.0, 0.0, 0.0), ", without=["Source walk"])

    def test_source_has_breakpoints_by_line(self):
        lines = WALK.with_name("walk.hlsl").read_text().splitlines()
        self.start(WALK, size=LARGE)
        screen = self.expect("Source walk.hlsl", "Listing", "Quit")
        number = int(re.search(r"^ +(\d+)▶", screen, re.MULTILINE)[1])
        self.assertIn(lines[number - 1].strip()[:30], screen)
        self.press("b")
        self.expect(re.compile(f"^● +{number}▶", re.MULTILINE))
        self.press("b")
        self.expect("Deleted breakpoint")
        self.press("n")
        self.expect("▶", without=[re.compile(f"^ +{number}▶", re.MULTILINE)])
        self.quit()


class Keys(ScreenTest):
    def test_breakpoints_and_both_directions(self):
        self.open()
        self.expect(without=["Source"])
        self.press("/")
        self.answer("ULT")
        self.press("F9", "F5")
        self.expect("Breakpoint 2: thread 0,0,0 is at instruction 4", row("● 4▶"))
        self.press("c")
        self.expect("thread 1,0,0 is at instruction 4")
        self.press("C")
        self.expect("thread 0,0,0 is at instruction 4")
        self.press("S")
        self.expect("is at instruction 3")
        self.press("F11", "F10")
        self.expect("is at instruction 5")
        self.press("Up", "b", "B")
        self.expect(row("◆ 4"), "thread 0,0,0")
        self.press("8", "End", "Space")
        self.expect(row("○ 4"))
        self.press("x")
        self.expect(without=[row("○ 4")])
        self.quit()

    def test_console_edits_completes_and_remembers(self):
        self.open(size=LARGE)
        self.press(":", "rint ", "Home", "p", "End", "vThr", "Tab", " + 411", "BSpace", "Enter")
        self.expect("vThreadID.x + 41 = 41")
        self.press("]", ":", "Up", "Enter")
        self.expect("vThreadID.x + 41 = 42")
        self.command("lua print('from' .. 'Lua')")
        self.expect("fromLua")
        self.command("nonsense")
        self.expect("unknown command 'nonsense'", "fromLua")
        self.quit()
        self.assertIn("nonsense", (self.folder / "sm5dbg" / "history").read_text())

    def test_long_output_opens_over_the_panes(self):
        self.open()
        self.command("help")
        self.expect("Output", "continue", without=["Effect for"])
        self.press("Escape")
        self.expect("Effect for", without=["Output"])
        self.quit()

    def test_an_unknown_key_is_not_read_as_letters(self):
        self.open()
        self.press("s")
        self.expect("is at instruction 1")
        self.tmux("send-keys", "-l", "\x1b[1;99C")  # C would go back to the start
        self.press("s")
        self.expect("is at instruction 2")
        self.quit()

    def test_mouse(self):
        self.open()
        self.click("add_sat", offset=-5)
        self.expect(row("● 3"))
        self.click("Continue")
        self.expect("Breakpoint 2: thread 0,0,0 is at instruction 3")
        self.click("add_sat", button=WHEEL_DOWN)
        self.expect("store_structured")
        self.click("Watches")
        self.expect("Breakpoint 2 at instruction 3")
        self.quit()

    def test_a_long_run_shows_progress_and_stops(self):
        self.start(self.write("endless.asm", ENDLESS), "--max-steps", 1 << 60)
        self.expect("Quit")
        for key in "Escape", "C-c":
            self.press("c")
            self.expect("Running", "0 of 1 groups")
            self.press(key)
            self.expect("Interrupted", "Quit")
        self.quit()

    def test_reload_keeps_bindings_and_breakpoints(self):
        self.open("-ex", "break 8")
        self.write("shader.asm", SHADER.replace("l(1000)", "l(2000)"))
        self.press("R", "c")
        self.expect("is at instruction 8", "r0.x = 2105")
        self.write("shader.asm", "cs_5_0\nnonsense\n")
        self.press("R")
        self.expect("nonsense")
        self.press("Escape")
        self.expect("r0.x = 2105", without=["nonsense"])
        self.quit()

    def test_the_manual_has_the_keys_of_the_help(self):
        self.open(size=(100, 120))
        self.press("?")
        screen = self.expect("Marks", "Rounded to fit")
        shown = re.findall(r"^ {3}(\S+(?: \S+)?) {2,}(\S.*)$", screen[screen.index("Help"):screen.index("Marks")], re.M)
        manual = (ROOT / "docs" / "screen.md").read_text().split("## Keys")[1]
        written = re.findall(r"^\| (`.*`) \| (.*) \|$", manual, re.MULTILINE)
        self.assertGreater(len(shown), 40)
        self.assertEqual([(keys.replace("` `", " ").strip("`"), text) for keys, text in written], shown)


class Terminals(ScreenTest):
    def is_restored(self):
        self.assertEqual(self.tmux("display", "-p", "#{alternate_on} #{cursor_flag} #{mouse_any_flag}"), "0 1 0\n")

    def test_every_pane_survives_every_size(self):
        self.open("-ex", "stepi")
        for width, height in (200, 60), (131, 20), (75, 40), (30, 8), (2, 2):
            self.tmux("resize-window", "-x", str(width), "-y", str(height))
            self.press(*"123456789", "?", "PgDn", "?")
        self.tmux("resize-window", "-x", "160", "-y", "50")
        self.expect("Memory t0", "Memory u0", "Threads of")
        self.quit()

    def test_ascii_without_colour(self):
        self.open("-ex", "break 6", "-ex", "continue", variables=["LC_ALL=C", "NO_COLOR=1"], size=LARGE)
        self.assertTrue(self.expect(row("* 6> | iadd"), "x3", "+ 3 diverged").isascii())
        self.assertNotRegex(self.terminal.capture(styled=True), r"\x1b\[([\d;]*;)?[34][0-8]")
        self.quit()

    def test_a_name_cannot_send_escape_sequences(self):
        self.start(self.write("a\x1b]2;owned\x07\u009b31m.asm", ENDLESS), size=LARGE)
        self.expect("a?]2;owned???31m.asm")
        self.assertNotIn("owned", self.tmux("display", "-p", "#{pane_title}"))
        self.quit()

    def test_a_signal_restores_the_terminal(self):
        self.open()
        shell = self.tmux("display", "-p", "#{pane_pid}").strip()
        os.kill(int(Path(f"/proc/{shell}/task/{shell}/children").read_text()), signal.SIGTERM)
        self.expect("modes kept", "exit 143")
        self.is_restored()

    def test_suspend_and_resume(self):
        self.start(EXAMPLE, shell=True)
        self.answer(self.terminal.command)
        self.expect("Press c")
        self.press("C-z")
        self.expect("Stopped")
        self.is_restored()
        self.answer("fg")
        self.expect("Effect")
        self.press("c")
        self.expect("tgsm-oob-read")
        self.press("q")
        self.expect("Stopped")

    def test_a_dumb_terminal_is_refused(self):
        self.start(EXAMPLE, variables=["TERM=dumb"])
        self.expect("use --cli", "modes kept", "exit 2")


if __name__ == "__main__":
    unittest.main()

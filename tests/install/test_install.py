"""Installs the build into a fresh prefix, moves that, and uses each part from another folder."""
import os
import re
import shlex
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from product import PROGRAM, ROOT, ProductTest

BUILD = Path(PROGRAM).parent
CACHE = dict(re.findall(r"^(\w+):\w+=(.*)$", (BUILD / "CMakeCache.txt").read_text(), re.M))
CLIENT = Path(__file__).resolve().with_name("client")
SANITIZE = [f"-fsanitize={CACHE['SM5_SANITIZE']}"] if CACHE["SM5_SANITIZE"] else []
BUG = "reads g0 at index 16 of 16 elements"  # the last thread of a group reads its right neighbour


def setUpModule():
    global PREFIX, LIBDIR
    if any(os.path.isabs(value) for name, value in CACHE.items() if re.fullmatch(r"\w+_INSTALL_(?!OLD)\w+DIR", name)):
        raise unittest.SkipTest("this build installs to absolute folders")
    temporary = tempfile.TemporaryDirectory()
    unittest.addModuleCleanup(temporary.cleanup)
    manifest = BUILD / "install_manifest.txt"  # the record of a real installation, if there was one
    if manifest.exists():
        unittest.addModuleCleanup(manifest.write_bytes, manifest.read_bytes())
    else:
        unittest.addModuleCleanup(manifest.unlink)
    first, PREFIX = Path(temporary.name, "first"), Path(temporary.name, "moved")
    subprocess.run([CACHE["CMAKE_COMMAND"], "--install", BUILD, "--prefix", first], check=True,
                   stdout=subprocess.DEVNULL, env={**os.environ, "DESTDIR": ""})
    first.rename(PREFIX)
    LIBDIR = PREFIX / CACHE["CMAKE_INSTALL_LIBDIR"]


class Installed(ProductTest):
    def call(self, *command, status=0, **variables):
        done = subprocess.run(command, cwd=self.folder, env={**os.environ, **variables}, text=True, timeout=300,
                              stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        self.assertEqual(done.returncode, status, done.stdout)
        return done.stdout

    def flags(self):
        """By subcommand."""
        names = re.findall(r"^ +sm5dbg \[?(\w+)", self.sm5dbg("--help"), re.M)
        flags = {name: re.findall(r"^  (-\S+)", self.sm5dbg(name, "--help"), re.M) for name in names}
        self.assertIn("--bind", flags["run"])
        return flags

    def test_an_example_and_a_script_run(self):
        program, data = PREFIX / "bin/sm5dbg", PREFIX / "share/sm5dbg"
        example = data / "examples/slope/session.lua"
        self.assertIn(BUG, self.call(program, "run", example, status=1))
        self.assertRegex(self.call(program, "script", data / "scripts/count.lua", example), r"\b32 +\d+ +ret")
        self.assertIn("---@meta", (data / "types/sm5dbg.lua").read_text())

    @unittest.skipIf(SANITIZE, "a stock interpreter has no sanitizer runtime")
    def test_a_stock_lua_finds_the_module(self):
        said = self.call("lua5.4", PREFIX / "share/sm5dbg/scripts/count.lua",
                         PREFIX / "share/sm5dbg/examples/slope/session.lua",
                         LUA_CPATH=PREFIX / CACHE["SM5_INSTALL_LUADIR"] / "?.so")
        self.assertRegex(said, r"\b32 +\d+ +ret")

    def test_the_links_of_the_manual_lead_somewhere(self):
        pages = list((PREFIX / CACHE["CMAKE_INSTALL_DATAROOTDIR"] / "doc/sm5dbg").rglob("*.md"))
        links = [page.parent / link for page in pages
                 for link in re.findall(r"\]\((?!https?:)([^)#\s]+)", page.read_text())]
        self.assertTrue(links)
        self.assertEqual([link for link in links if not link.exists()], [])

    def test_the_library_exports_its_api_and_nothing_else(self):
        headers = "".join(path.read_text() for path in (PREFIX / "include/sm5dbg").iterdir())
        declared = set(re.findall(r"^SM5_API[^(]*\b(\w+)\(", headers, re.M))
        symbols = self.call("nm", "--dynamic", "--defined-only", LIBDIR / "libsm5dbg.so")
        self.assertEqual({line.split()[-1] for line in symbols.splitlines()}, declared)
        dynamic = self.call("readelf", "--dynamic", LIBDIR / "libsm5dbg.so")
        self.assertIn(f"[libsm5dbg.so.{CACHE['CMAKE_PROJECT_VERSION_MAJOR']}]", dynamic)
        self.assertNotRegex(dynamic, "lua|curses|libedit|RUNPATH")

    def test_each_header_stands_alone_and_the_main_one_brings_all(self):
        headers = sorted((PREFIX / "include/sm5dbg").iterdir())
        compiler = [CACHE["CMAKE_C_COMPILER"], "-std=c11", "-pedantic-errors", "-I", PREFIX / "include", "-x", "c"]
        self.call(*compiler, "-fsyntax-only", *headers)
        included = self.call(*compiler, "-MM", PREFIX / "include/sm5dbg/sm5dbg.h")
        self.assertEqual([header.name for header in headers if str(header) not in included], [])

    def test_a_client_builds_with_pkg_config(self):
        flags = self.call("pkg-config", "--cflags", "--libs", "sm5dbg", PKG_CONFIG_PATH=LIBDIR / "pkgconfig")
        self.call(CACHE["CMAKE_C_COMPILER"], *SANITIZE, CLIENT / "client.c", "-o", "client", *shlex.split(flags))
        self.assertIn(BUG, self.call("./client", ROOT / "examples/slope/slope.dxbc", LD_LIBRARY_PATH=LIBDIR))

    def test_a_client_builds_with_cmake(self):
        self.call(CACHE["CMAKE_COMMAND"], "-S", CLIENT, "-B", ".", f"-DCMAKE_PREFIX_PATH={PREFIX}",
                  CC=CACHE["CMAKE_C_COMPILER"], CFLAGS=" ".join(SANITIZE))
        self.call(CACHE["CMAKE_COMMAND"], "--build", ".")
        self.assertIn(BUG, self.call("./client", ROOT / "examples/slope/slope.dxbc"))

    def test_the_manual_page_has_every_subcommand_and_flag(self):
        page = PREFIX / "share/man/man1/sm5dbg.1"
        self.assertEqual(self.call("groff", "-man", "-Tascii", "-ww", "-z", page), "")
        text = self.call("groff", "-man", "-Tascii", "-P-cbou", page)
        for name, flags in self.flags().items():
            for entry in name, *flags:
                self.assertRegex(text, rf"(?m)^ +{entry}\s")

    def bash_offers(self, *words):
        script = 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _sm5dbg; echo "${COMPREPLY[@]}"'
        completion = PREFIX / "share/bash-completion/completions/sm5dbg"
        return self.call("bash", "-c", script, completion, "sm5dbg", *words).split()

    def test_bash_completes(self):
        for name, flags in self.flags().items():
            self.assertIn(name, self.bash_offers(name[:2]))
            self.assertEqual(self.bash_offers(name, "-"), flags)
        self.assertEqual(self.bash_offers("blur.dxbc", "--bat"), ["--batch"])
        self.assertEqual(self.bash_offers("run", "--cpu", "av"), ["avx2", "avx512"])

    def test_zsh_is_given_every_flag(self):
        script = 'fpath=($0); autoload _sm5dbg; _arguments() { print -rl -- $@ }; words=($@); CURRENT=$#; _sm5dbg'
        for name, flags in self.flags().items():
            given = self.call("zsh", "-fc", script, PREFIX / CACHE["SM5_INSTALL_ZSHDIR"], "sm5dbg", name, "-")
            self.assertEqual(re.findall(r"^\*?(-[\w-]+)=?\[", given, re.M), flags)

    @unittest.skipIf(SANITIZE or not all(map(shutil.which, ["dpkg-shlibdeps", "file"])),
                     "needs dpkg-dev, file, and a build with no sanitizer")
    def test_the_debian_package_holds_the_same_files(self):
        self.call(CACHE["CMAKE_CPACK_COMMAND"], "--config", BUILD / "CPackConfig.cmake", "-B", self.folder)
        package, = self.folder.glob("*.deb")
        self.assertIn("libedit", self.call("dpkg-deb", "--field", package, "Depends"))
        self.call("dpkg-deb", "--extract", package, "root")
        packed, installed = ({str(path.relative_to(top)) for path in top.rglob("*")}
                             for top in (self.folder / "root/usr", PREFIX))
        self.assertEqual(packed, {name.replace("site-functions", "vendor-completions") for name in installed})
        self.assertIn(BUG, self.call("root/usr/bin/sm5dbg", "run", "root/usr/share/sm5dbg/examples/slope/session.lua",
                                     status=1))


if __name__ == "__main__":
    unittest.main()

"""Drives the built program in a tmux server of its own."""
import os
import shlex
import signal
import subprocess
import time

from product import PROGRAM, ROOT, ProductTest

PATIENCE = 90  # seconds; only a failure waits this long


class Terminal:
    """The window stays after the program, and then shows "exit N" and whether the terminal's modes are as before."""

    def __init__(self, folder, arguments, size=(80, 24), variables=(), shell=False):
        self.socket = folder / "tmux"
        leaks = f"LSAN_OPTIONS=print_suppressions=0:suppressions={ROOT}/tests/support/leaks.txt"
        variables = [f"XDG_STATE_HOME={folder}", "LC_ALL=C.UTF-8", "TERM=screen-256color", "NO_COLOR=", leaks,
                     *variables]
        self.command = shlex.join(["env", *variables, PROGRAM, *map(str, arguments)])
        script = (f'modes=$(stty -g); {self.command}; status=$?; [ "$modes" = "$(stty -g)" ] && echo modes kept; '
                  "echo exit $status; sleep 600")
        program = ["env", "PS1=ready ", "sh", "-i"] if shell else ["sh", "-c", "trap : INT; " + script]
        self.tmux("new-session", "-d", "-c", str(folder), "-x", str(size[0]), "-y", str(size[1]), *program)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        """Ends the program first, since after a hangup it would write its history into a folder that is going."""
        group = int(self.tmux("display", "-p", "#{pane_pid}"))
        self.tmux("set-option", "-w", "remain-on-exit", "on")
        os.killpg(group, signal.SIGKILL)
        self.tmux("kill-server")

    def tmux(self, *arguments):
        command = ["tmux", "-u", "-f", "/dev/null", "-S", str(self.socket), *arguments]
        return subprocess.run(command, check=True, capture_output=True, encoding="utf-8").stdout

    def press(self, *keys):
        self.tmux("send-keys", "--", *keys)

    def capture(self, styled=False):
        return self.tmux("capture-pane", "-p", *(["-e", "-N"] if styled else []))

    def wait(self, holds, what):
        """Waits until `holds` is true of the screen, and returns that."""
        deadline = time.monotonic() + PATIENCE
        while not holds(screen := self.capture()):
            if time.monotonic() > deadline:
                raise AssertionError(f"waited for {what} on:\n{screen}")
            time.sleep(0.02)
        return screen

    def expect(self, *texts, without=()):
        """A text may be a compiled pattern."""
        def shows(screen, text):
            return text in screen if isinstance(text, str) else text.search(screen)

        return self.wait(lambda screen: all(shows(screen, text) for text in texts)
                         and not any(shows(screen, text) for text in without), f"{texts} without {without}")


class TerminalTest(ProductTest):
    def start(self, *arguments, **options):
        self.terminal = Terminal(self.folder, arguments, **options)
        self.addCleanup(self.terminal.__exit__)
        self.tmux, self.press, self.expect = self.terminal.tmux, self.terminal.press, self.terminal.expect

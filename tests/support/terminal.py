"""Drives the built program in a tmux server of the test's own."""
import shlex
import subprocess
import time

from product import PROGRAM, ROOT, ProductTest


class TerminalTest(ProductTest):
    def tmux(self, *arguments):
        command = ["tmux", "-u", "-f", "/dev/null", "-S", str(self.folder / "tmux"), *arguments]
        return subprocess.run(command, check=True, capture_output=True, text=True).stdout

    def start(self, *arguments, size=(80, 24)):
        """The window stays after the program, and then shows "exit N"."""
        leaks = f"LSAN_OPTIONS=print_suppressions=0:suppressions={ROOT}/tests/support/leaks.txt"
        variables = [f"XDG_STATE_HOME={self.folder}", "LC_ALL=C.UTF-8", leaks]
        command = shlex.join(["env", *variables, PROGRAM, *map(str, arguments)])
        self.tmux("new-session", "-d", "-x", str(size[0]), "-y", str(size[1]), f"{command}; echo exit $?; sleep 600")
        self.addCleanup(self.tmux, "kill-server")

    def press(self, *keys):
        self.tmux("send-keys", *keys)

    def expect(self, *texts):
        """Waits until the screen shows them all, and returns it."""
        deadline = time.monotonic() + 60
        while True:
            screen = self.tmux("capture-pane", "-p")
            if all(text in screen for text in texts):
                return screen
            self.assertLess(time.monotonic(), deadline, f"waited for {texts} on:\n{screen}")
            time.sleep(0.02)

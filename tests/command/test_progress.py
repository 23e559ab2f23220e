"""--progress, on a terminal and into a file, and the serial share in --stats."""

import contextlib
import fcntl
import json
import os
import struct
import termios
import tty

from harness import CommandTest

JOIN = ("-k", "Loc", "a.csv", "b.csv")


def seen(shown):
    """The lines that stay on a screen, where a carriage return goes back to overwrite."""
    lines = []
    for line in shown.split("\n"):
        lines.append("")
        for stroke in line.split("\r"):
            lines[-1] = stroke + lines[-1][len(stroke):]
    return "\n".join(line.rstrip() for line in lines)


class Progress(CommandTest):
    def setUp(self):
        super().setUp()
        self.write_example()
        self.expected = self.ok(*JOIN)

    def on_a_terminal(self, *args, columns=80, streams=("stderr",)):
        """Returns all that the terminal was sent, and the result of the run."""
        screen, terminal = os.openpty()
        tty.setraw(terminal)
        fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, columns, 0, 0))
        process = self.start(*args, **dict.fromkeys(streams, terminal))
        os.close(terminal)
        shown = b""
        with contextlib.suppress(OSError):  # the end of a terminal is EIO
            while part := os.read(screen, 4096):
                shown += part
        os.close(screen)
        return shown.decode(), self.finish(process)

    def test_a_file_gets_a_line_for_each_stage(self):
        result = self.tpjoin("--progress", *JOIN)
        self.assertEqual((result.status, result.out), (0, self.expected))
        stages = [line.split()[1].rstrip(",") for line in result.err.split("\n")[:-1]]
        self.assertEqual(list(dict.fromkeys(stages)), ["read", "sort", "join"])

    def test_the_bar_fits_the_terminal_and_is_erased(self):
        shown, result = self.on_a_terminal("--progress", *JOIN, columns=20)
        self.assertEqual((result.status, result.out), (0, self.expected))
        self.assertIn("tpjoin: read", shown)
        self.assertEqual(max(map(len, shown.split("\r"))), 19)
        self.assertEqual(seen(shown), "")

    def test_the_bar_gives_way_to_rows_and_messages(self):
        shown, _ = self.on_a_terminal("--progress", *JOIN, streams=("stdout", "stderr"))
        self.assertEqual(seen(shown), self.expected)
        self.write("b.csv", self.read("b.csv") + "hotel4,ZAK,1,x,1\n")
        shown, _ = self.on_a_terminal("--progress", *JOIN)
        self.assertEqual(seen(shown), self.tpjoin(*JOIN).err)

    def test_never(self):
        self.assertEqual(self.on_a_terminal("--progress=never", *JOIN)[0], "")


class SerialShare(CommandTest):
    def setUp(self):
        super().setUp()
        self.write_example()

    def test_it_is_a_part_of_the_total(self):
        seconds = json.loads(self.tpjoin("--stats=json", *JOIN).err)["seconds"]
        self.assertGreater(seconds["serial"], 0)
        self.assertLessEqual(seconds["serial"], seconds["total"])

    def test_it_has_a_line_of_its_own(self):
        self.assertRegex(self.tpjoin("--stats", *JOIN).err,
                         r"\nserial: +\d+\.\d{3} s \(\d+% of the run\)\n")

"""A terminal that knows just the codes that the CLI sends."""

import os
import pty
import re


class Terminal:
    def __enter__(self) -> "Terminal":
        self._screen, self._device = pty.openpty()
        self._bytes = b""
        return self

    def __exit__(self, *_) -> None:
        os.close(self._screen)
        os.close(self._device)

    def streams(self) -> dict:
        return {"stdout": self._device, "stderr": self._device, "env": {"TERM": "xterm"}}

    def screen_once(self, text: str) -> list[str]:
        """What it shows once the text has come, with single spaces between words."""
        while text.encode() not in self._bytes:
            self._bytes += os.read(self._screen, 1 << 16)
        # The rest of the same write comes before this.
        os.write(self._device, b"\0")
        while b"\0" not in self._bytes:
            self._bytes += os.read(self._screen, 1 << 16)
        self._bytes = self._bytes.replace(b"\0", b"")
        lines = [""]
        for part in re.split(r"(\n|\x1b\[[AK])", self._bytes.decode().replace("\r", "")):
            if part == "\n":
                lines.append("")
            elif part == "\x1b[A":
                assert lines.pop() == "", "a line was left behind"
            elif part == "\x1b[K":
                lines[-1] = ""
            else:
                lines[-1] += part
        return [" ".join(line.split()) for line in lines]

"""A paretod that only this process can reach, and that ends with it.

`paretod --private` serves one connected socket, and ends when that closes. Python's gRPC can only
connect to an address. So this listens at one, and hands the channel's connection to a new paretod.
"""

import contextlib
import os
import secrets
import shutil
import signal
import socket
import struct
import threading

import grpc

from pareto._errors import RequestError

_SERVER_SOCKET = 3  # Where paretod expects it.
_EXIT_PATIENCE_SECONDS = 5


class PrivateServer:
    def __init__(self, program: str | os.PathLike[str] | None) -> None:
        found = shutil.which(program) if program else _find_paretod()
        if found is None:
            raise RequestError(
                f"cannot run {os.fspath(program)}"
                if program
                else "paretod is not on the PATH; install it, or give a server's address",
                grpc.StatusCode.UNAVAILABLE,
            )
        self._program = os.path.abspath(found)
        # Why the server could not start, if so.
        self.failure = ""
        # An abstract address leaves no file behind. Anyone may connect to it, so _serve checks.
        name = f"pareto-{secrets.token_hex(16)}"
        self.address = f"unix-abstract:{name}"
        self._listener = socket.socket(socket.AF_UNIX)
        self._listener.bind(f"\0{name}")
        self._listener.listen()
        self._connection: socket.socket | None = None
        self._owner = os.getpid()
        self._thread = threading.Thread(target=self._serve, name="paretod", daemon=True)
        self._thread.start()

    def close(self) -> None:
        if os.getpid() != self._owner:
            return
        # Unlike closing, this wakes the thread, and works even if a forked child has a copy.
        for end in self._listener, self._connection:
            with contextlib.suppress(OSError):
                if end:
                    end.shutdown(socket.SHUT_RDWR)
        if threading.current_thread() is not self._thread:
            self._thread.join(_EXIT_PATIENCE_SECONDS)

    def _serve(self) -> None:
        """The channel connects again after a crash or a long rest, and gets another server."""
        with self._listener, contextlib.suppress(OSError):
            while True:
                self._connection, _ = self._listener.accept()
                with self._connection:
                    if _peer_id(self._connection) == os.getpid() and not self.failure:
                        self._run(self._connection)

    def _run(self, connection: socket.socket) -> None:
        try:
            # In a session of its own, so that Ctrl-C at a prompt does not stop it.
            server = os.posix_spawn(
                self._program,
                [self._program, "--private"],
                os.environ,
                file_actions=[
                    (os.POSIX_SPAWN_DUP2, connection.fileno(), _SERVER_SOCKET),
                    (os.POSIX_SPAWN_OPEN, 0, os.devnull, os.O_RDWR, 0),
                    (os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_RDWR, 0),
                ],
                setsid=True,
                setsigmask=(),
                setsigdef=(signal.SIGINT, signal.SIGTERM),
            )
        except OSError as error:
            self.failure = f"cannot run {self._program}: {error.strerror}"
            return
        with contextlib.suppress(ChildProcessError):  # If SIGCHLD is ignored.
            code = os.waitstatus_to_exitcode(os.waitpid(server, 0)[1])
            if code > 0:
                self.failure = f"{self._program} exited with {code}; standard error has the cause"


def _find_paretod() -> str | None:
    """A platform wheel holds the programs of its own version, so those come before the PATH."""
    bundled = os.path.join(os.path.dirname(__file__), "bin", "paretod")
    return shutil.which(bundled) or shutil.which("paretod")


def _peer_id(connection: socket.socket) -> int:
    layout = struct.Struct("iII")
    credentials = connection.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, layout.size)
    return int(layout.unpack(credentials)[0])

"""`swarm env` as a child process."""

import contextlib
import os
import subprocess
import tempfile
import weakref
from collections.abc import Sequence
from typing import IO

from swarmactors.protocol import Connection
from swarmactors.tool import SwarmError, find_tool

# Seconds for the tool to close the last episode's file.
_EXIT_TIME = 20


class EnvProcess:
    """It ends when it is closed or collected, when Python exits, and when Python is killed, since its input then ends."""

    def __init__(self, arguments: Sequence[str]) -> None:
        # A file cannot fill up as a pipe would. `_end` closes it.
        self._errors = tempfile.TemporaryFile("a+b")  # noqa: SIM115
        self._errors_read = 0
        try:
            # A session of its own keeps Ctrl-C from it, so that the program decides what that means.
            self._process = subprocess.Popen(
                [*find_tool(), "env", "--packed-scan", *arguments],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._errors,
                start_new_session=True,
            )
        except BaseException:
            self._errors.close()
            raise
        assert self._process.stdin is not None
        assert self._process.stdout is not None
        self.connection = Connection(self._process.stdout, self._process.stdin)
        self.close = weakref.finalize(self, _end, self._process, self._errors, os.getpid())

    @property
    def is_closed(self) -> bool:
        return not self.close.alive

    @property
    def pid(self) -> int:
        return self._process.pid

    def new_messages(self) -> str:
        """What the tool has written to standard error since the last call."""
        self._errors.seek(self._errors_read)
        text = self._errors.read()
        self._errors_read += len(text)
        return text.decode(errors="replace").strip()

    def failure(self) -> SwarmError:
        """Ends a process that has stopped answering, and returns the error to raise."""
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(timeout=2)
        messages = self.new_messages()
        self.close()
        return SwarmError(f"swarm env ended with status {self._process.returncode}. {messages}".strip())


def _end(process: subprocess.Popen[bytes], errors: IO[bytes], owner: int) -> None:
    # A forked copy of this object must leave the process to its owner.
    if os.getpid() != owner:
        return
    try:
        # A forked process may hold the pipe open, so the end of the input would not be enough.
        process.communicate(b'{"op":"close"}\n', timeout=_EXIT_TIME)
    except subprocess.TimeoutExpired:
        process.kill()
        process.communicate()
    errors.close()

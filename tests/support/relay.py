"""A relay on loopback in front of the test's own server, which can stall or lose traffic."""

import re
import socket
import threading
from contextlib import suppress


class Relay:
    def __init__(self, port, idle_s=None):
        """It closes a connection on which the server has been silent for ``idle_s``."""
        self._port, self._idle_s = port, idle_s
        self.sent, self.cut_after, self.cut_reply_after = 0, None, None
        self.before_cut = lambda: None
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.endpoint = f"http://127.0.0.1:{self._listener.getsockname()[1]}"
        self.address = self.endpoint.removeprefix("http://")
        self.stalled, self._released = threading.Event(), threading.Event()
        self._stall, self._passes, self._lose = None, 0, None
        self.replies_lost = 0
        threading.Thread(target=self._accept, daemon=True).start()

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.release()
        self._listener.shutdown(socket.SHUT_RDWR)
        self._listener.close()

    def stall(self, pattern, after=0):
        """Hold the requests that match, once ``after`` of them have passed, until released."""
        self._stall, self._passes = re.compile(pattern), after

    def release(self):
        self._released.set()

    def lose_next_reply(self, pattern):
        self._lose = re.compile(pattern)

    def _accept(self):
        with suppress(OSError):
            while True:
                caller, _ = self._listener.accept()
                server = socket.create_connection(("127.0.0.1", self._port))
                server.settimeout(self._idle_s)
                doomed = threading.Event()
                for pump in (self._requests, self._replies):
                    threading.Thread(
                        target=pump, args=(caller, server, doomed), daemon=True
                    ).start()

    def _requests(self, caller, server, doomed):
        server.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        with suppress(OSError):
            while data := caller.recv(1 << 16):
                if self._stall and self._stall.match(data):
                    self._passes -= 1
                    if self._passes < 0:
                        self.stalled.set()
                        self._released.wait()
                if self._lose and self._lose.match(data):
                    self._lose = None
                    doomed.set()
                self.sent += len(data)
                if self.cut_after and self.sent > self.cut_after:
                    self.cut_after = None
                    self.before_cut()
                    break
                server.sendall(data)
        with suppress(OSError):
            server.shutdown(socket.SHUT_RDWR)

    def _replies(self, caller, server, doomed):
        caller.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        with suppress(OSError), caller, server:
            with suppress(TimeoutError):
                while (data := server.recv(1 << 16)) and not doomed.is_set():
                    caller.sendall(data)
                    if self.cut_reply_after:
                        self.cut_reply_after -= len(data)
                        if self.cut_reply_after <= 0:
                            self.cut_reply_after = None
                            break
            self.replies_lost += doomed.is_set()
            caller.shutdown(socket.SHUT_RDWR)

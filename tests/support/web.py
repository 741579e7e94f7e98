"""Small HTTP servers on loopback: a token service, and a faulty proxy before the tests' store."""

import http.client
import http.server
import re
import ssl
import threading
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import partial
from urllib.parse import parse_qsl


@dataclass
class Request:
    method: str
    path: str
    headers: dict
    body: bytes

    @property
    def form(self):
        return dict(parse_qsl(self.body.decode()))


@dataclass
class Reply:
    """``cut_at`` is how much of the body is sent before the connection is closed."""

    status: int = 200
    body: bytes = b""
    headers: dict = field(default_factory=dict)
    cut_at: int | None = None


@contextmanager
def web_server(answer, certificates=None):
    """The URL of a server that gives ``answer(request)``, or hangs up if that is None."""

    class Handler(http.server.BaseHTTPRequestHandler):
        def serve(self):
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            if reply := answer(Request(self.command, self.path, dict(self.headers), body)):
                with suppress(OSError):
                    self.send_response_only(reply.status)
                    for name, value in {"Content-Length": len(reply.body), **reply.headers}.items():
                        self.send_header(name, value)
                    self.end_headers()
                    self.wfile.write(reply.body[: reply.cut_at])

        do_GET = do_PUT = do_POST = do_HEAD = do_DELETE = serve

    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        if certificates:
            tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            tls.load_cert_chain(certificates / "tls.crt", certificates / "tls.key")
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        place = "https://localhost" if certificates else "http://127.0.0.1"
        yield f"{place}:{server.server_port}"
        server.shutdown()


def s3_error(status, code):
    body = f'<?xml version="1.0" encoding="UTF-8"?>\n  <Error><Code>{code}</Code></Error>'
    return Reply(status, body.encode(), {"Content-Type": "application/xml"})


def azure_error(status, code):
    body = f"<Error><Code>{code}</Code><Message>It failed.</Message></Error>"
    headers = {"Content-Type": "application/xml", "x-ms-error-code": code}
    return Reply(status, body.encode(), headers)


class FaultyProxy:
    """An answer for ``web_server``. It passes requests on to a port, but for planned faults."""

    def __init__(self, port, authority=None):
        self._connect = partial(http.client.HTTPConnection, "127.0.0.1", port)
        if authority:
            trust = ssl.create_default_context(cafile=authority)
            self._connect = partial(http.client.HTTPSConnection, "localhost", port, context=trust)
        self.faults = []
        self.seen = []

    def fail(self, pattern, fault, times=1):
        """``fault`` is a reply, or a function of the request that gives one."""
        self.faults += [(re.compile(pattern), fault)] * times

    def __call__(self, request):
        line = f"{request.method} {request.path}"
        self.seen.append(line)
        for planned in list(self.faults):
            if planned[0].match(line):
                self.faults.remove(planned)
                return planned[1](request) if callable(planned[1]) else planned[1]
        return self.passed(request)

    def passed(self, request):
        server = self._connect()
        try:
            server.request(request.method, request.path, request.body, request.headers)
            reply = server.getresponse()
            hops = ("transfer-encoding", "connection")
            headers = {k.title(): v for k, v in reply.getheaders() if k.lower() not in hops}
            return Reply(reply.status, reply.read(), headers)
        finally:
            server.close()

    def cut_short(self, request):
        reply = self.passed(request)
        reply.cut_at = len(reply.body) // 2
        return reply

    def unanswered(self, request):
        self.passed(request)

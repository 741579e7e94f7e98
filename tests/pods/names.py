"""A DNS server on loopback, which stands in for the cluster's headless Services."""

import socket
import struct
import threading


def serve_names(addresses):
    """``addresses`` are each name's. Like a Service that is slow, it never drops a dead one."""
    server = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    server.bind(("127.0.0.1", 53))

    def answer():
        while True:
            query, asker = server.recvfrom(512)
            end = query.index(b"\0", 12) + 5
            name, is_address = (
                query[13 : 13 + query[12]].decode(),
                query[end - 4 : end - 2] == b"\0\1",
            )
            found = addresses.get(name.lower(), ()) if is_address else ()
            head = query[:2] + struct.pack(">5H", 0x8580, 1, len(found), 0, 0)
            record = b"\xc0\x0c" + struct.pack(">HHIH", 1, 1, 5, 4)
            answers = b"".join(record + socket.inet_aton(one) for one in found)
            server.sendto(head + query[12:end] + answers, asker)

    threading.Thread(target=answer, daemon=True).start()

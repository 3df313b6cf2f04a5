"""A classroom's network: a SOCKS proxy in which the class server is the only host.

Its name is not `localhost`, so browsers treat it as they do any page on plain http.
"""

import socket
import socketserver
import threading
from contextlib import contextmanager, suppress
from urllib.parse import urlsplit

HOST = "class.test"
ADDRESS = f"http://{HOST}:8501"
_VERSION, _BY_NAME, _GRANTED, _REFUSED = 5, 3, 0, 2


class _Relay(socketserver.StreamRequestHandler):
    def handle(self):
        with suppress(OSError, ValueError):
            read = self.rfile.read
            _, methods = read(2)
            read(methods)
            self.wfile.write(bytes([_VERSION, 0]))
            *_, kind = read(4)
            host = read(read(1)[0]).decode() if kind == _BY_NAME else "an address"
            read(2)
            if host != HOST:
                self.server.refused.append(host)
                self._answer(_REFUSED)
                return
            with socket.create_connection(("127.0.0.1", self.server.app_port)) as app:
                self._answer(_GRANTED)
                threading.Thread(target=_pipe, args=(self.request, app), daemon=True).start()
                _pipe(app, self.request)

    def _answer(self, status):
        self.wfile.write(bytes([_VERSION, status, 0, 1, 0, 0, 0, 0, 0, 0]))


def _pipe(source, target):
    with suppress(OSError):
        target.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        while data := source.recv(1 << 16):
            target.sendall(data)
        target.shutdown(socket.SHUT_RDWR)


class _Proxy(socketserver.ThreadingTCPServer):
    daemon_threads = True
    request_queue_size = 128


@contextmanager
def room(server):
    """Gives the proxy, with its `port` and the hosts that it has `refused`."""
    with _Proxy(("127.0.0.1", 0), _Relay) as proxy:
        proxy.app_port, proxy.port = urlsplit(server).port, proxy.server_address[1]
        proxy.refused = []
        threading.Thread(target=proxy.serve_forever, args=[0.02], daemon=True).start()
        try:
            yield proxy
        finally:
            proxy.shutdown()

"""Starts agents as processes on loopback, and plays a peer of theirs by hand."""

import queue
import socket
import struct
import subprocess
import threading

from harness import BUILD_TREE, Scratch

AGENTS = BUILD_TREE / "tests/link/link_agents"
PATIENCE = 120


class Agent:
    def __init__(self, test, words):
        self.test = test
        self.process = subprocess.Popen([AGENTS, *map(str, words)], cwd=test.dir, text=True,
                                        stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        self.lines = queue.Queue()
        self.output = {self.process.stdout: [], self.process.stderr: []}
        self.readers = [threading.Thread(target=self.read, args=[pipe]) for pipe in self.output]
        for reader in self.readers:
            reader.start()
        test.addCleanup(self.stop)

    def read(self, pipe):
        with pipe:
            for line in pipe:
                self.output[pipe].append(line)
                self.lines.put(line)
        self.lines.put(None)

    def await_line(self, part):
        for _ in self.readers:
            while (line := self.lines.get(timeout=PATIENCE)) is not None:
                if part in line:
                    return line.strip()
        self.test.fail(f"no line with {part!r} in {list(self.output.values())}")

    def address(self):
        return self.await_line("listening on").split()[-1]

    def stop(self):
        self.process.kill()
        self.process.wait()

    def finish(self, status=0):
        """Gives its standard output and its standard error."""
        self.process.wait(timeout=PATIENCE)
        for reader in self.readers:
            reader.join()
        out, err = ("".join(lines) for lines in self.output.values())
        self.test.assertEqual(self.process.returncode, status, out + err)
        return out, err


class Agents(Scratch):
    def start(self, *words):
        return Agent(self, words)

    def reserve_port(self):
        """A port that no other process will be given, and on which nobody listens yet."""
        holder = socket.socket()
        self.addCleanup(holder.close)
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        holder.bind(("127.0.0.1", 0))
        return holder.getsockname()[1]

    def call_by_hand(self, address):
        peer = Peer(address)
        self.addCleanup(peer.close)
        return peer


def number(value):
    return bytes([value]) if value < 128 else bytes([value & 127 | 128]) + number(value >> 7)


def text(data):
    return number(len(data)) + data


def hello(program=b"", sends=b"", receives=b"", lenient=False, silence=60_000):
    limits = number(4 << 20) + number(1024) + number(1 << 20) + number(silence)
    return (b"GLPL\1\0" + bytes([lenient]) + text(program) + text(sends) + text(b"T") +
            text(receives) + text(b"T") + limits)


class Peer:
    """A ZeroMQ DEALER without security, written from docs/wire-format.md and ZMTP 3.0."""

    def __init__(self, address):
        host, port = address.split(":")
        self.socket = socket.create_connection((host, int(port)), timeout=PATIENCE)
        self.input = self.socket.makefile("rb")
        self.socket.sendall(b"\xff" + bytes(8) + b"\x7f\3\0" + b"NULL".ljust(52, b"\0"))
        self.input.read(64)
        self.send(b"\5READY\x0bSocket-Type\0\0\0\6DEALER", flags=4)
        self.receive()

    def close(self):
        self.input.close()
        self.socket.close()

    def send(self, message, flags=0):
        self.socket.sendall(struct.pack(">BQ", flags | 2, len(message)) + message)

    def receive(self, kind=None):
        while True:
            is_long = self.input.read(1)[0] & 2
            message = self.input.read(int.from_bytes(self.input.read(8 if is_long else 1), "big"))
            if kind is None or message[0] == kind:
                return message

    def learn(self):
        """A listener answers a greeting that it refuses with its own. Gives the one that fits."""
        self.send(hello())
        rest, texts = self.receive()[7:], []
        for _ in range(5):
            texts.append(rest[1:1 + rest[0]])
            rest = rest[1 + rest[0]:]
        return {"program": texts[0], "receives": texts[1], "sends": texts[3]}

    def greet(self, **changes):
        self.send(hello(**{**self.learn(), **changes}))
        return self.receive()

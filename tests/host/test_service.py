"""The key-value sample, with many clients on loopback, and the guide that is built on it."""

import re
import socket
import struct
import subprocess
import time
import unittest
from concurrent.futures import ThreadPoolExecutor

from harness import BUILD_TREE, CHECKOUT, Scratch

SAMPLE = CHECKOUT / "samples/key_value"
PROGRAMS = BUILD_TREE / "samples/key_value"
PATIENCE = 300


class Client:
    def __init__(self, port):
        self.socket = socket.create_connection(("127.0.0.1", port), timeout=PATIENCE)
        self.lines = self.socket.makefile("r", encoding="utf-8")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.lines.close()
        self.socket.close()

    def send(self, text):
        self.socket.sendall(text.encode())

    def answer(self):
        return self.lines.readline().strip()

    def ask(self, line):
        self.send(line + "\n")
        return self.answer()

    def reset_on_close(self):
        self.socket.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))


class Service(unittest.TestCase):
    def setUp(self):
        self.server = subprocess.Popen([PROGRAMS / "key_value_server"], stdout=subprocess.PIPE,
                                       stderr=subprocess.PIPE, encoding="utf-8")
        self.addCleanup(self.server.kill)
        self.port = int(self.server.stdout.readline().rsplit(":", 1)[1])

    def stop(self):
        """Returns how many goals were still waiting."""
        self.server.terminate()
        output, errors = self.server.communicate(timeout=PATIENCE)
        self.assertEqual((self.server.returncode, errors), (0, ""))
        return int(re.fullmatch(r"stopped with (\d+) goals waiting\n", output)[1])

    def test_the_protocol(self):
        with Client(self.port) as client, Client(self.port) as waiter:
            for request, answer in [
                ("get b", "missing"), ("put b 2", "2"), ("add b 3", "5"), ("add a -1", "-1"),
                ("put c 7", "7"), ("remove b", "5"), ("get b", "missing"), ("get a", "-1"),
                ("await c 0", "7"), ("await d 5", "missing"), ("get d", "missing"),
                ("", "error"), ("put a", "error"), ("put a 1 2", "error"), ("get a 1", "error"),
                ("put a 99999999999999999999", "error"), ("frob a 1", "error"),
            ]:
                self.assertEqual(client.ask(request), answer, request)
            waiter.send(f"await e {PATIENCE * 1000}\n")
            self.assertEqual(client.ask("await e 20"), "missing")
            self.assertEqual(client.ask("add e 4"), "4")
            self.assertEqual(waiter.answer(), "4")
            client.send("x" * 1024)
            self.assertEqual(client.answer(), "")
        self.stop()

    def steady(self, number):
        with Client(self.port) as client:
            for turn in range(1, 26):
                self.assertEqual(client.ask(f"add own{number} 1"), str(turn))
            return [int(client.ask("add shared 1")) for _ in range(25)]

    def slow_writer(self, number):
        with Client(self.port) as client:
            for letter in f"put slow{number} {number}\n":
                client.send(letter)
                time.sleep(0.005)
            self.assertEqual(client.answer(), str(number))
        return []

    def slow_reader(self, number):
        with Client(self.port) as client:
            client.send(f"add late{number} 1\n" * 200)
            time.sleep(0.1)
            self.assertEqual([client.answer() for _ in range(200)], [str(n) for n in range(1, 201)])
        return []

    def vanishing(self, number):
        with Client(self.port) as client:
            client.send(["add shared 1000", f"await gate {PATIENCE * 1000}\n", "get shared\n"][number % 3])
            if number % 2 == 0:
                client.reset_on_close()
        return []

    def test_many_clients_some_slow_and_some_that_vanish(self):
        kinds = [self.steady, self.slow_writer, self.vanishing, self.slow_reader, self.vanishing] * 20
        with ThreadPoolExecutor(len(kinds)) as pool:
            jobs = [pool.submit(kind, number) for number, kind in enumerate(kinds)]
            tickets = sorted(ticket for job in jobs for ticket in job.result())
        self.assertEqual(tickets, list(range(1, 501)))
        with Client(self.port) as client:
            self.assertEqual(client.ask("put gate 1"), "1")
            # Each answer takes a turn of the server's loop, in which it also sees the others go.
            for _ in range(500):
                self.assertEqual(client.ask("get shared"), "500")
            # The store's three goals, and one for this client.
            self.assertEqual(self.stop(), 4)


class Guide(Scratch):
    def test_the_tour(self):
        self.assertEqual(self.call(PROGRAMS / "key_value_tour").stdout.splitlines(), [
            "5", "no plums yet", "7", "succeeded", *(f"item {n}" for n in range(1, 6)), "9",
            "the engine was cancelled", "missing"])

    def test_its_code_is_the_samples(self):
        files = [*SAMPLE.iterdir(), PROGRAMS / "key_value.glp.d/key_value.hpp"]
        code = " ".join(word for file in files for word in file.read_text(encoding="utf-8").split())
        guide = (CHECKOUT / "docs/embedding.md").read_text(encoding="utf-8")
        blocks = re.findall(r"(?s)```(?:cpp|prolog|cmake)\n(.*?)```", guide)
        self.assertGreater(len(blocks), 5)
        for part in (part for block in blocks for part in block.split("\n\n")):
            self.assertTrue(" ".join(part.split()) in code, part)


if __name__ == "__main__":
    unittest.main()

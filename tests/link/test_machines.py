"""Links between processes: setting them up, and what happens when a peer misbehaves."""

import signal
import time
import unittest

from processes import Agents, hello, number

DATA, CREDIT, PULSE, CLOSE = 1, 2, 3, 5


class Setup(Agents):
    def test_requests_and_replies(self):
        server = self.start("answer(Rs?)", "--listen", "Rs=0")
        address = server.address()
        self.assertRegex(address, r"^127\.0\.0\.1:\d+$")
        client = self.start("ask(100000, Rs, Sum)", "--connect", f"Rs={address}")
        self.assertEqual(client.finish(), (f"Sum = {100000 * 100001}\n", ""))
        self.assertEqual(server.finish()[0], "")

    def test_deadlock_between_processes_ends_both(self):
        one = self.start("shy(L?)", "--listen", "L=0")
        other = self.start("shy(L?)", "--connect", f"L={one.address()}")
        self.assertIn("shy(", other.finish(3)[1])
        self.assertIn("shy(", one.finish(3)[1])

    def test_only_allowed_keys_get_in(self):
        self.glp2cpp("--make-keys", "server")
        for name in ("friend", "stranger"):
            self.start("--make-keys", name).finish()
        server = self.start("answer(Rs?)", "--listen", "Rs=0", "--key", "server.key",
                            "--allow", "friend.pub")
        call = ["ask(3, Rs, Sum)", "--connect", f"Rs={server.address()}"]
        stranger = self.start(*call, "--key", "stranger.key", "--allow", "server.pub")
        misled = self.start(*call, "--key", "friend.key", "--allow", "stranger.pub")
        plain = self.start(*call)
        self.assertIn("the listener does not allow this side's key", stranger.finish(5)[1])
        self.assertIn("the listener has another key", misled.finish(5)[1])
        self.assertIn("the listener needs keys", plain.finish(5)[1])
        server.await_line(f"its key {self.read('stranger.pub').split()[1]} is not allowed")

        friend = self.start(*call, "--key", "friend.key", "--allow", "server.pub")
        self.assertEqual(friend.finish()[0], "Sum = 12\n")
        server.finish()

    def test_another_type_is_refused_and_the_listener_goes_on(self):
        server = self.start("answer(Rs?)", "--listen", "Rs=0")
        address = server.address()
        _, err = self.start("count(1, 3, Xs)", "--connect", f"Xs={address}").finish(5)
        self.assertRegex(err, r"refused: the types differ: this side sends Stream\(Integer\) .* "
                              r"the peer receives Stream\(Request\)")
        self.start("ask(3, Rs, Sum)", "--connect", f"Rs={address}").finish()
        self.assertIn("the types differ", server.finish()[1])

    def test_another_program_gets_in_only_by_type(self):
        for attest, status in [("program", None), ("type", 0)]:
            server = self.start("in_order(Xs?, Last)", "--listen", "Xs=0", "--attest", attest)
            peer = self.call_by_hand(server.address())
            peer.greet(program=b"other", lenient=True)
            if status is None:
                server.await_line("the programs differ")
                continue
            peer.send(b"\1\1\0\4\1\2\0")
            peer.send(peer.receive(CLOSE))
            self.assertEqual(server.finish(status)[0], "Last = 1\n")

    def test_a_second_caller_is_turned_away(self):
        server = self.start("answer(Rs?)", "--listen", "Rs=0")
        call = ["--connect", f"Rs={server.address()}"]
        self.start("linger(Rs)", *call).await_line("42")
        self.assertIn("takes no more peers", self.start("ask(1, Rs, Sum)", *call).finish(5)[1])

    def test_bad_usage(self):
        taken = self.start("answer(Rs?)", "--listen", "Rs=0").address()
        for words, complaint in [
            (["--listen", "0"], "needs a variable of the goal and an address"),
            (["--listen", "Other=0"], "Other cannot be linked"),
            (["--listen", "N=0", "--listen", "N=0"], "N cannot be linked"),
            (["--listen", "N=port"], "'port' is not an address"),
            (["--listen", f"N={taken}"], "Address already in use"),
            (["--serve", "N=0"], "--serve needs the reader of a stream"),
            (["--listen", "N=0", "--key", "none.key"], "cannot read 'none.key'"),
            (["--listen", "N=0", "--allow", "M=a.pub"], "--allow names M"),
            (["--listen", "N=0", "--max-message", "1K"], "limits must allow"),
            (["--listen", "N=0", "-i"], "prompt"),
        ]:
            self.assertIn(complaint, self.start("count(1, N?, Xs)", *words).finish(2)[1])


class Faults(Agents):
    def test_a_listener_that_starts_late(self):
        port = self.reserve_port()
        client = self.start("count(1, 100000, Xs), send_to_user([started])",
                            "--connect", f"Xs={port}")
        client.await_line("started")
        time.sleep(0.3)
        server = self.start("in_order(Xs?, Last)", "--listen", f"Xs={port}")
        self.assertEqual(server.finish()[0], "Last = 100000\n")
        client.finish()

    def test_a_peer_that_never_comes(self):
        for option, port in [("--listen", 0), ("--connect", self.reserve_port())]:
            agent = self.start("in_order(Xs?, Last)", option, f"Xs={port}", "--patience", "0.2")
            out, err = agent.finish(5)
            self.assertEqual(out, "Last = <unbound>\n")
            self.assertRegex(err, r"no peer appeared within 0.2 s\n.*\n.*waiting:\n +in_order\(")

    def lingering_pair(self, *options):
        server = self.start("answer(Rs?)", "--listen", "Rs=0", *options)
        client = self.start("linger(Rs)", "--connect", f"Rs={server.address()}")
        client.await_line("42")
        return server, client

    def test_a_caller_that_is_killed(self):
        server, client = self.lingering_pair("--silence", "1000")
        client.stop()
        self.assertRegex(server.finish(5)[1],
                         r"was lost: the connection was broken\n.*\n  1 goal was left waiting:\n"
                         r"    answer\(X1\?\)")

    def test_a_listener_that_is_killed(self):
        server, client = self.lingering_pair()
        server.stop()
        client.await_line("was lost: the connection was broken")

    def test_a_listener_that_is_replaced(self):
        port = self.reserve_port()
        server = self.start("answer(Rs?)", "--listen", f"Rs={port}")
        client = self.start("linger(Rs)", "--connect", f"Rs={port}")
        client.await_line("42")
        server.stop()
        self.start("answer(Rs?)", "--listen", f"Rs={port}")
        self.assertIn("the connection was broken", client.await_line("was lost"))

    def test_a_peer_that_stalls(self):
        server, client = self.lingering_pair("--silence", "3")
        client.process.send_signal(signal.SIGSTOP)
        self.assertIn("was lost: nothing was heard for 3 s", server.finish(5)[1])
        client.process.send_signal(signal.SIGCONT)
        client.await_line("was lost")

    def test_a_peer_that_speaks_another_version(self):
        server = self.start("answer(Rs?)", "--listen", "Rs=0")
        peer = self.call_by_hand(server.address())
        peer.send(hello().replace(b"GLPL\1", b"GLPL\2"))
        self.assertTrue(peer.receive().startswith(b"GLPL\1"))
        server.await_line("the peer speaks version 2 of the wire format, and this side 1")

    def test_a_server_outlives_its_clients_faults(self):
        server = self.start("answer_all(Clients?)", "--serve", "Clients=0")
        address = server.address()
        killed = self.start("linger(Rs)", "--connect", f"Rs={address}")
        killed.await_line("42")
        killed.stop()
        server.await_line("the connection was broken")

        wrong = self.call_by_hand(address)
        wrong.greet()
        wrong.send(b"\1\1\0\4\1\2\0")
        self.assertIn(b"1 stands where the type is Request", wrong.receive(CLOSE))
        parts = self.call_by_hand(address)
        parts.greet()
        parts.send(b"\3\0", flags=1)
        parts.send(b"\3\0")
        self.assertIn(b"cut short", parts.receive(CLOSE))

        clients = [self.start(f"ask({n}, Rs, Sum)", "--connect", f"Rs={address}") for n in (3, 4)]
        self.assertEqual([client.finish()[0] for client in clients], ["Sum = 12\n", "Sum = 20\n"])

    def test_a_slow_reader_holds_back_an_endless_producer(self):
        for producer in ("count(1, 1000000000000, Xs)", "spin(Xs)"):
            reader = self.start("sip(1000, Xs?, Last)", "--listen", "Xs=0", "--max-heap", "48M")
            writer = self.start(producer, "--connect", f"Xs={reader.address()}", "--max-heap", "48M")
            self.assertEqual(reader.finish()[0], "Last = 1000\n")
            self.assertIsNone(writer.process.poll())
            writer.stop()

    def test_a_sender_stays_within_the_window(self):
        writer = self.start("spin(Xs)", "--listen", "Xs=0", "--max-heap", "48M")
        peer = self.call_by_hand(writer.address())
        peer.greet(silence=400)
        for _ in range(2):
            owed = 0
            while owed < 256 << 10:
                owed += max(len(peer.receive(DATA)), 256)
            while (message := peer.receive()) != bytes([PULSE, 1]):
                self.assertEqual(message[0], PULSE)
                peer.send(bytes([PULSE, 0]))
            peer.send(bytes([CREDIT]) + number(owed))

    def test_a_peer_that_reads_nothing_cannot_hold_up_another(self):
        writer = self.start("spin_all(Xs?), answer_all(Rs?)", "--serve", "Xs=0", "--serve", "Rs=0",
                            "--patience", "0.2", "--silence", "1000")
        deaf = self.call_by_hand(writer.address())
        other = self.call_by_hand(writer.address())
        other.greet()
        deaf.greet()
        writer.await_line("left unread for too long")
        other.send(b"\1\1\0\4\5\0\6double\2\1\x0a\7\0\x08")
        self.assertEqual(other.receive(DATA), b"\1\1\1\1\x14")


unittest.main()

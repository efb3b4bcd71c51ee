"""Goals on several threads of one compiled program."""

import unittest

from processes import Agents


class Threads(Agents):
    def outcome(self, *goals, status=0, options=()):
        threads = [word for goal in goals for word in ("--thread", goal)]
        return self.start(*threads, *options).finish(status)

    def test_a_stream_arrives_once_and_in_order_through_a_relay(self):
        out, _ = self.outcome("count(1, 200000, Xs)", "copy(Xs?, Ys)", "in_order(Ys?, Last)",
                              options=["--nursery", "64K"])
        self.assertEqual(out, "Last = 200000\n")

    def test_replies(self):
        out, _ = self.outcome("ask(100000, Rs, Sum)", "answer(Rs?)")
        self.assertEqual(out, f"Sum = {100000 * 100001}\n")

    def test_both_ends_of_a_channel_flood_each_other(self):
        out, _ = self.outcome("swap(300000, L?, A)", "swap(200000, L?, B)")
        self.assertEqual(out, "A = 200000\nB = 300000\n")

    def test_a_channel_that_one_side_makes(self):
        out, _ = self.outcome("offer(3, L, A)", "swap(5, L?, B)")
        self.assertEqual(out, "A = 5\nB = 3\n")

    def test_a_reader_may_be_wider_than_its_writer(self):
        self.assertEqual(self.outcome("count(1, 3, Xs)", "send_to_user(Xs?)")[0], "1\n2\n3\n")

    def test_back_pressure_does_not_deadlock_a_reader_that_waits_for_the_end(self):
        out, _ = self.outcome("count_then_go(400000, Xs, Go)", "hoard(Go?, Xs?, Last)")
        self.assertEqual(out, "Last = 400000\n")

    def test_deadlock_is_found_across_a_cycle_of_links(self):
        out, err = self.outcome("copy(Xs?, Ys)", "copy(Ys?, Xs)", status=3)
        self.assertEqual(out, "")
        self.assertEqual(err.count("suspended"), 2, err)
        self.assertIn("deadlock: Xs: no agent can assign the variables that are left", err)

    def test_a_failure_is_the_outcome(self):
        _, err = self.outcome("count(2, 3, Xs)", "in_order(Xs?, Last)", status=1)
        self.assertIn("in_order", err)

    def test_one_limit_stops_all(self):
        _, err = self.outcome("count(1, 1000000000, Xs)", "linger(Rs)", status=4,
                              options=["--max-heap", "1M"])
        self.assertEqual(err.count("limit:"), 1, err)

    def test_bad_wiring_is_rejected(self):
        for goals, complaint in [
            (["count(1, 3, Xs)", "answer(Xs?)"], "Xs is Stream(Integer) in one goal and Stream"),
            (["count(1, 3, Xs)", "count(1, 3, Xs)"], "neither a writer and its reader"),
            (["count(1, 3, Xs)", "copy(Xs?, A)", "copy(Xs?, B)"], "Xs is in 3 goals"),
            (["count(one, 3, Xs)"], "error:"),
        ]:
            self.assertIn(complaint, self.outcome(*goals, status=2)[1])


unittest.main()

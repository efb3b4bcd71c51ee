// The concurrent workloads. Channels are never freed, because fibers may still wait on them.
#include <boost/fiber/buffered_channel.hpp>
#include <boost/fiber/fiber.hpp>
#include <boost/fiber/fixedsize_stack.hpp>
#include <deque>
#include <vector>

#include "peers.hpp"

namespace peers {
namespace {

using boost::fibers::buffered_channel;
using Channel = buffered_channel<Int>;

constexpr auto kOpen = boost::fibers::channel_op_status::success;

template <class Body>
void spawn(Body body) {
  boost::fibers::fiber(std::allocator_arg, boost::fibers::fixedsize_stack(16 << 10), body).detach();
}

// A withdrawal if it has somewhere to send the verdict, and otherwise a deposit.
struct Request {
  Int amount = 0;
  Channel* verdict = nullptr;
};

struct Chat;

struct Friend {
  buffered_channel<Chat>* in = nullptr;
  buffered_channel<Chat>* out = nullptr;

  [[nodiscard]] Friend other_end() const { return {out, in}; }
};

struct Chat {
  Int opinion = 0;
  Friend introduced;
};

Friend new_friendship() {
  return {new buffered_channel<Chat>(4), new buffered_channel<Chat>(4)};
}

Int agent(Int opinion, Int rounds, Friend left, Friend right) {
  std::vector<Friend> friends{left, right};
  for (int introductions = 0; introductions < 3; ++introductions) {
    const Friend between = new_friendship();
    left.out->push({0, between});
    right.out->push({0, between.other_end()});
    left = friends.emplace_back(left.in->value_pop().introduced);
    right = friends.emplace_back(right.in->value_pop().introduced);
  }
  for (; rounds > 0; --rounds) {
    for (const Friend& each : friends) {
      each.out->push({opinion, {}});
    }
    for (const Friend& each : friends) {
      opinion = mix(opinion, each.in->value_pop().opinion);
    }
  }
  return opinion;
}

}  // namespace

Int sieve(Int n, Int /*unused*/) {
  auto& channels = *new std::deque<Channel>;
  Channel* in = &channels.emplace_back(64);
  spawn([in, n] {
    for (Int i = 2; i <= n; ++i) {
      in->push(i);
    }
    in->close();
  });
  Int h = 0;
  for (Int p; in->pop(p) == kOpen;) {
    h = mix(h, p);
    Channel* out = &channels.emplace_back(64);
    spawn([in, out, p] {
      for (Int x; in->pop(x) == kOpen;) {
        if (x % p) {
          out->push(x);
        }
      }
      out->close();
    });
    in = out;
  }
  return h;
}

Int ring(Int nodes, Int laps) {
  auto& channels = *new std::deque<Channel>;
  Channel* last = &channels.emplace_back(2);
  for (; nodes > 0; --nodes) {
    Channel* out = &channels.emplace_back(2);
    spawn([in = last, out] {
      for (Int x; in->pop(x) == kOpen;) {
        out->push(x + 1);
      }
    });
    last = out;
  }
  Int x = 0;
  for (; laps > 0; --laps) {
    channels.front().push(x);
    last->pop(x);
  }
  return x;
}

Int chain(Int nodes, Int /*unused*/) {
  return ring(nodes, 1);
}

Int monitor(Int depth, Int calls) {
  auto& requests = *new buffered_channel<Channel*>(128);
  spawn([&] {
    Int n = 0;
    for (Channel* reply; requests.pop(reply) == kOpen;) {
      reply->push(n++);
    }
  });
  auto& finished = *new Channel(2);
  for (Int i = 0; i < 1 << depth; ++i) {
    spawn([&, calls] {
      Channel reply(2);
      for (Int call = 0; call < calls; ++call) {
        requests.push(&reply);
        reply.value_pop();
      }
      finished.push(0);
    });
  }
  for (Int i = 0; i < 1 << depth; ++i) {
    finished.value_pop();
  }
  requests.push(&finished);
  return finished.value_pop();
}

// A channel holds one item fewer than its capacity, which must be a power of two.
Int buffer(Int count, Int size) {
  auto& items = *new Channel(size + 1);
  spawn([&] {
    for (Int n = 1; items.push(n * n) == kOpen;) {
      ++n;
    }
  });
  Int h = 0;
  for (; count > 0; --count) {
    h = mix(h, items.value_pop());
  }
  return h;
}

Int server(Int clients, Int visits) {
  auto& requests = *new buffered_channel<Request>(4096);
  Int present = clients;
  for (Int id = clients; id > 0; --id) {
    spawn([&, id] {
      Channel verdict(2);
      bool granted = true;
      for (Int left = visits; granted && left > 0; --left) {
        requests.push({id + left, nullptr});
        requests.push({id, &verdict});
        granted = verdict.value_pop() != 0;
      }
      if (--present == 0) {
        requests.close();
      }
    });
  }
  Int balance = 0;
  for (Request request; requests.pop(request) == kOpen;) {
    if (request.verdict) {
      const bool granted = request.amount <= balance;
      balance -= granted ? request.amount : 0;
      request.verdict->push(granted);
    } else {
      balance += request.amount;
    }
  }
  return balance;
}

Int social(Int agents, Int rounds) {
  auto& opinions = *new Channel(64);
  const Friend last = new_friendship();
  Friend left = last.other_end();
  for (Int id = agents; id > 0; --id) {
    const Friend right = id == 1 ? last : new_friendship();
    spawn([=, &opinions] { opinions.push(agent(id, rounds, left, right)); });
    left = right.other_end();
  }
  Int sum = 0;
  for (; agents > 0; --agents) {
    sum += opinions.value_pop();
  }
  return sum;
}

// A channel takes many senders, so no tree is needed.
Int mergetree(Int depth, Int count) {
  auto& readings = *new buffered_channel<std::pair<Int, Int>>(1024);
  Int sending = 1 << depth;
  for (Int id = 1 << depth; id < 2 << depth; ++id) {
    spawn([&, id] {
      for (Int n = count; n > 0; --n) {
        readings.push({id, n * id % 1009});
      }
      if (--sending == 0) {
        readings.close();
      }
    });
  }
  Int sum = 0;
  for (std::pair<Int, Int> reading; readings.pop(reading) == kOpen;) {
    sum += reading.first * reading.second;
  }
  return sum;
}

}  // namespace peers

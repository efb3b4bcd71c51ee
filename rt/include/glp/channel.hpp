// One end of a two-way channel.
#pragma once

#include <glp/stream.hpp>

namespace glp {

// `Channel(In, Out)`. As in GLP, `In` and `Out` are the types of the two directions, which are
// usually streams: then `in` is a `Stream` and `out` a `StreamWriter`. Each may be moved out alone.
template <typename In, typename Out>
struct Channel {
  // The type of the other end.
  using Peer = Channel<Out, In>;

  Input<In> in;
  Dual<Out> out;

  template <typename Item>
  requires requires(Dual<Out> writer, Item&& item) { writer.send(std::forward<Item>(item)); }
  void send(Item&& item) { out.send(std::forward<Item>(item)); }

  // Gives nothing once the other end has closed its direction.
  auto receive() { return in.next(); }

  // Closes this end's direction. Items may still be received.
  void close() { out.close(); }
};

namespace detail {

template <typename In, typename Out>
struct Codec<Channel<In, Out>>
    : StructCodec<Channel<In, Out>, &Channel<In, Out>::in, &Channel<In, Out>::out> {
  static constexpr Symbol kSymbol = functor_symbol("ch", 2);
};

}  // namespace detail
}  // namespace glp

// What an engine knows of one handle, or of one watch of an attachment.
#pragma once

#include "rt/core/machine.hpp"
#include "rt/host/attachment.hpp"

namespace glp::detail {

class Parking;

struct Slot {
  Host* host = nullptr;

  // A slot keeps its two roots for life. The first holds the reader or the writer.
  Root term{};

  // How far `inspector` has got with a reader's value: see `Inspection::run`.
  Root frontier{};
  Inspector inspector = nullptr;

  // Why the handle is of no more use.
  std::shared_ptr<const Error> error;

  // A slot is free when no handle owns it and no watch will call on it.
  bool is_owned = false;
  std::uint32_t watches = 0;

  // Whether one of the watches is on the part at the front of the frontier.
  bool is_watching = false;

  // A stream's writer may send `credit` more items before it needs to know how many are unread.
  bool lacks_room = false;
  std::size_t capacity = 0;
  std::size_t credit = 0;

  // While the throttle is closed for a stream, its reader has `excess` items beyond its capacity.
  bool reads_stream = false;
  std::size_t excess = 0;

  // Who is to hear when the reader settles or the writer has room.
  Parking* sleeper = nullptr;
  std::unique_ptr<Task> callback;

  std::weak_ptr<Attachment> attachment;
  Word attachment_id = 0;

  Slot* next_free = nullptr;
};

}  // namespace glp::detail

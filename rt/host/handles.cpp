// The operations of <glp/detail/handle.hpp>: each takes the lock, and moves one value in or out.
#include <fmt/core.h>

#include "rt/host/host.hpp"

namespace glp::detail {
namespace {

[[noreturn, gnu::cold]] void throw_spent() {
  throw Error(Fault::Spent, "the handle is spent: it has been used up or moved from");
}

void check_unbroken(const Slot& slot) {
  if (unlikely(slot.error != nullptr)) {
    throw Error(*slot.error);
  }
}

Term encoded(Host& host, const Outgoing& value) {
  Term term = kNil;
  value.encode(host, value.value, term);
  return term;
}

const Procedure& procedure_of(const EntryPoint& entry, std::size_t arity) {
  const Program& program = *entry.program;
  if (entry.index >= program.procedure_count || program.procedures[entry.index].arity != arity ||
      std::string_view(program.procedures[entry.index].name) != entry.name) {
    throw Error(Fault::WrongProgram,
                fmt::format("the header that declares {}/{} was not generated with this program",
                            entry.name, arity));
  }
  return program.procedures[entry.index];
}

// Calls `operation(host, slot)` under the lock.
template <typename Operation>
decltype(auto) with_slot(const Handle& handle, Operation operation) {
  Slot& slot = handle.slot();
  Host& host = *slot.host;
  return with_access(host, [&] { return operation(host, slot); });
}

}  // namespace

Slot& Handle::slot() const {
  if (unlikely(slot_ == nullptr)) {
    throw_spent();
  }
  return *slot_;
}

void release(Slot& slot) noexcept {
  Host& host = *slot.host;
  const Access access(host);
  host.drop(slot);
}

Handle hold(Host& host, Term term) {
  return Handle(&host.new_slot(term));
}

Handle hold_stream(Host& host, Term term) {
  Slot& slot = host.new_slot(term);
  slot.reads_stream = true;
  return Handle(&slot);
}

Term give(Host& host, Handle& handle) {
  Slot& slot = handle.slot();
  if (unlikely(slot.host != &host)) {
    throw Error(Fault::WrongEngine, "the handle belongs to another engine");
  }
  check_unbroken(slot);
  const Term term = host.term_of(slot);
  host.free_slot(*handle.disown());
  return term;
}

// `ends` outlives the lock, because destroying a handle takes it.
Ends new_variable(Host& host, std::size_t capacity, bool is_stream) {
  Ends ends;
  with_access(host, [&] {
    host.collect_if_due();
    const Term writer = host.machine().new_writer();
    ends.writer = hold(host, writer);
    ends.reader = (is_stream ? hold_stream : hold)(host, reader_of(writer));
    Slot& slot = ends.writer.slot();
    slot.capacity = std::max<std::size_t>(capacity, 1);
    slot.credit = slot.capacity;
    ends.reader.slot().capacity = slot.capacity;
  });
  return ends;
}

void start_goal(Host& host, const EntryPoint& entry, const Outgoing* arguments, std::size_t arity) {
  const Procedure& procedure = procedure_of(entry, arity);
  std::vector<Term> terms;
  terms.reserve(arity);
  with_access(host, [&] {
    host.load(*entry.program);
    for (const Outgoing& argument : std::span(arguments, arity)) {
      terms.push_back(encoded(host, argument));
    }
    host.machine().post_entry(procedure, terms);
    host.stir();
  });
}

// Writers.

void assign(Handle& writer, Outgoing value) {
  with_slot(writer, [&](Host& host, Slot& slot) {
    check_unbroken(slot);
    const Term term = encoded(host, value);
    host.machine().bind(give(host, writer), term);
    host.stir();
  });
}

void append(Handle& writer, Outgoing item) {
  with_slot(writer, [&](Host& host, Slot& slot) {
    if (unlikely(slot.credit == 0) && !host.is_in_callback()) {
      host.await_room(slot, kForever);
    }
    check_unbroken(slot);
    host.append(slot, encoded(host, item));
  });
}

void close_stream(Handle& writer) {
  Host& host = *writer.slot().host;
  const Access access(host);
  Slot& slot = *writer.disown();
  if (slot.error == nullptr) {
    host.machine().bind(host.term_of(slot), kNil);
    host.stir();
  }
  host.free_slot(slot);
}

bool has_room(const Handle& writer) {
  return with_slot(writer, [](Host& host, Slot& slot) { return host.has_room(slot); });
}

bool await_room(const Handle& writer, Clock::time_point deadline) {
  return with_slot(writer, [&](Host& host, Slot& slot) { return host.await_room(slot, deadline); });
}

void when_room(const Handle& writer, std::unique_ptr<Task> task) {
  with_slot(writer, [&](Host& host, Slot& slot) {
    if (!host.is_closed()) {
      host.when_room(slot, std::move(task));
    }
  });
}

// Readers.

bool is_settled(const Handle& reader, Inspector inspect) {
  return with_slot(reader, [&](Host& host, Slot& slot) {
    const bool has_settled = host.is_settled(slot, inspect);
    if (!has_settled) {
      host.watch(slot);
    }
    return has_settled;
  });
}

bool await_settled(const Handle& reader, Inspector inspect, Clock::time_point deadline) {
  return with_slot(
      reader, [&](Host& host, Slot& slot) { return host.await_settled(slot, inspect, deadline); });
}

void when_settled(const Handle& reader, Inspector inspect, std::unique_ptr<Task> task) {
  with_slot(reader, [&](Host& host, Slot& slot) {
    if (!host.is_closed()) {
      host.when_settled(slot, inspect, std::move(task));
    }
  });
}

void take_value(Handle& reader, Incoming value) {
  with_slot(reader, [&](Host& host, Slot& slot) {
    host.await_settled(slot, value.inspect, kForever);
    check_unbroken(slot);
    value.decode(host, host.term_of(slot), value.value);
    host.free_slot(*reader.disown());
  });
}

bool take_item(Handle& reader, Incoming item) {
  return with_slot(reader, [&](Host& host, Slot& slot) {
    check_unbroken(slot);
    Term stream = host.machine().deref(host.term_of(slot));
    if (unlikely(!host.is_plainly_settled(slot, stream, item.inspect))) {
      host.await_settled(slot, item.inspect, kForever);
      check_unbroken(slot);
      stream = host.machine().deref(host.term_of(slot));
    }
    if (stream == kNil) {
      return false;
    }
    item.decode(host, head(stream), item.value);
    host.move_on(slot, tail(stream));
    host.stir();
    return true;
  });
}

// An engine that is stopped reports that itself.
void report_unhandled(const Handle& handle, const Error& error) {
  with_slot(handle, [&](Host& host, Slot& /*slot*/) {
    const bool is_known = error.fault() == Fault::Cancelled || error.fault() == Fault::HeapLimit;
    if (!is_known && !host.is_closed()) {
      host.report(error);
    }
  });
}

}  // namespace glp::detail

// ZeroMQ, loaded when it is first needed. With the libraries that it needs in turn, it would
// otherwise slow the start and the linking of every program, and rule out static ones.
//
// Whatever fails here throws `LinkError`.
#pragma once

#include <zmq.h>

#include <glp/keys.hpp>
#include <memory>
#include <optional>

namespace glp::detail::link::zmq {

// Each object has its own table, since the runtime keeps no global state.
struct Library {
  Library();

  [[noreturn]] void fail(std::string_view what) const;

  decltype(&zmq_ctx_new) ctx_new;
  decltype(&zmq_ctx_term) ctx_term;
  decltype(&zmq_ctx_shutdown) ctx_shutdown;
  decltype(&zmq_socket) socket;
  decltype(&zmq_close) close;
  decltype(&zmq_setsockopt) setsockopt;
  decltype(&zmq_getsockopt) getsockopt;
  decltype(&zmq_bind) bind;
  decltype(&zmq_connect) connect;
  decltype(&zmq_socket_monitor) socket_monitor;
  decltype(&zmq_send) send;
  decltype(&zmq_msg_init) msg_init;
  decltype(&zmq_msg_recv) msg_recv;
  decltype(&zmq_msg_data) msg_data;
  decltype(&zmq_msg_size) msg_size;
  decltype(&zmq_msg_more) msg_more;
  decltype(&zmq_msg_gets) msg_gets;
  decltype(&zmq_msg_close) msg_close;
  decltype(&zmq_strerror) strerror;
  decltype(&zmq_z85_encode) z85_encode;
  decltype(&zmq_curve_keypair) curve_keypair;
  decltype(&zmq_curve_public) curve_public;
};

// Runs a thread for input and output. Its end waits a little for messages that are still to go.
class Context {
 public:
  Context();
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;
  ~Context();

  [[nodiscard]] const Library& library() const { return library_; }

  // Makes every blocked call return.
  void shut_down() { library_.ctx_shutdown(handle_); }

  // An `inproc` address that has not been given before.
  std::string new_address();
  [[nodiscard]] std::size_t address_count() const { return address_count_; }

 private:
  friend class Socket;

  void* open_socket(int type);

  Library library_;
  void* handle_;
  std::size_t address_count_ = 0;
};

class Socket {
 public:
  Socket(std::shared_ptr<Context> context, int type);
  Socket(const Socket&) = delete;
  Socket& operator=(const Socket&) = delete;
  ~Socket();

  void set(int option, int value);
  void set(int option, std::string_view bytes);

  // The options that both ends of a link have.
  void prepare_for_links(std::size_t message_bytes, bool is_ipv6);

  // Whether the last messages are worth a short wait when the socket is closed.
  void set_lingering(bool lingers);

  // Gives the address that was bound, with its port.
  std::string bind(const std::string& endpoint);
  void connect(const std::string& endpoint);
  void monitor(const std::string& endpoint, int events);
  void stop_monitor() { library_.socket_monitor(handle_, nullptr, 0); }

  // Gives 0, or the number of the error.
  int send(std::string_view part, int flags = 0);

  // The next part of a message, which is valid until the next call.
  std::optional<std::string_view> receive(int flags = ZMQ_DONTWAIT);
  [[nodiscard]] bool has_more_parts() const { return library_.msg_more(&part_) != 0; }
  [[nodiscard]] std::string_view property(const char* name) const;

  [[nodiscard]] int descriptor() const { return get(ZMQ_FD); }
  [[nodiscard]] bool has_input() const { return (get(ZMQ_EVENTS) & ZMQ_POLLIN) != 0; }

 private:
  [[nodiscard]] int get(int option) const;

  std::shared_ptr<Context> context_;
  const Library& library_;
  void* handle_;
  zmq_msg_t part_{};
};

}  // namespace glp::detail::link::zmq

#include "rt/link/zmq.hpp"

#include <dlfcn.h>
#include <fmt/core.h>
#include <link.h>

#include <array>
#include <cerrno>

#include "rt/link/own_thread.hpp"

namespace glp::detail::link::zmq {
namespace {

constexpr const char* kLibraryName = "libzmq.so.5";
constexpr int kLingerMilliseconds = 500;

// The window bounds what an honest peer leaves unread to a quarter of this.
constexpr int kMostUnsentMessages = 4096;

// Bounds what a peer that ignores the window can make ZeroMQ hold.
constexpr int kMostUnreadMessages = 32;

// A static program could load the library too, but with a second C library under it.
bool is_statically_linked() {
  const auto lacks_loader = [](dl_phdr_info* program, std::size_t /*size*/, void* /*data*/) {
    for (int index = 0; index < program->dlpi_phnum; ++index) {
      if (program->dlpi_phdr[index].p_type == PT_INTERP) {
        return -1;
      }
    }
    return 1;
  };
  return dl_iterate_phdr(lacks_loader, nullptr) == 1;
}

// The library is never unloaded, so every call after the first only finds it again.
void* open_library() {
  if (is_statically_linked()) {
    throw LinkError("links between machines need ZeroMQ, which a static program cannot load");
  }
  void* const handle = dlopen(kLibraryName, RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE);
  if (handle == nullptr) {
    throw LinkError(
        fmt::format("links between machines need ZeroMQ (Debian's libzmq5): {}", dlerror()));
  }
  return handle;
}

}  // namespace

Library::Library() {
  void* const handle = open_library();
  const auto find = [handle]<typename Function>(Function& function, const char* name) {
    function = reinterpret_cast<Function>(dlsym(handle, name));
    if (function == nullptr) {
      throw LinkError(fmt::format("{} is too old: it lacks {}", kLibraryName, name));
    }
  };
  find(ctx_new, "zmq_ctx_new");
  find(ctx_term, "zmq_ctx_term");
  find(ctx_shutdown, "zmq_ctx_shutdown");
  find(socket, "zmq_socket");
  find(close, "zmq_close");
  find(setsockopt, "zmq_setsockopt");
  find(getsockopt, "zmq_getsockopt");
  find(bind, "zmq_bind");
  find(connect, "zmq_connect");
  find(socket_monitor, "zmq_socket_monitor");
  find(send, "zmq_send");
  find(msg_init, "zmq_msg_init");
  find(msg_recv, "zmq_msg_recv");
  find(msg_data, "zmq_msg_data");
  find(msg_size, "zmq_msg_size");
  find(msg_more, "zmq_msg_more");
  find(msg_gets, "zmq_msg_gets");
  find(msg_close, "zmq_msg_close");
  find(strerror, "zmq_strerror");
  find(z85_encode, "zmq_z85_encode");
  find(curve_keypair, "zmq_curve_keypair");
  find(curve_public, "zmq_curve_public");
}

void Library::fail(std::string_view what) const {
  throw LinkError(fmt::format("cannot {}: {}", what, strerror(errno)));
}

Context::Context() : handle_(library_.ctx_new()) {
  if (handle_ == nullptr) {
    library_.fail("start ZeroMQ");
  }
}

Context::~Context() {
  while (library_.ctx_term(handle_) != 0 && errno == EINTR) {
  }
}

// The first socket starts ZeroMQ's threads, which block signals only once they run.
void* Context::open_socket(int type) {
  const SignalsBlocked blocked;
  void* const socket = library_.socket(handle_, type);
  if (socket == nullptr) {
    library_.fail("make a socket");
  }
  return socket;
}

std::string Context::new_address() {
  return fmt::format("inproc://glp-{}", ++address_count_);
}

Socket::Socket(std::shared_ptr<Context> context, int type)
    : context_(std::move(context)),
      library_(context_->library_),
      handle_(context_->open_socket(type)) {
  library_.msg_init(&part_);
  set_lingering(false);
}

Socket::~Socket() {
  library_.msg_close(&part_);
  library_.close(handle_);
}

void Socket::set(int option, int value) {
  set(option, {reinterpret_cast<const char*>(&value), sizeof(value)});
}

void Socket::set(int option, std::string_view bytes) {
  if (library_.setsockopt(handle_, option, bytes.data(), bytes.size()) != 0) {
    library_.fail(fmt::format("set option {} of a socket", option));
  }
}

int Socket::get(int option) const {
  int value = 0;
  std::size_t size = sizeof(value);
  while (library_.getsockopt(handle_, option, &value, &size) != 0 && errno == EINTR) {
  }
  return value;
}

// ZeroMQ drops a connection without a word when a message is too large, so it gets a laxer limit
// than the link, which can give a reason.
void Socket::prepare_for_links(std::size_t message_bytes, bool is_ipv6) {
  const auto most_bytes = static_cast<std::int64_t>(2 * message_bytes);
  set(ZMQ_MAXMSGSIZE, {reinterpret_cast<const char*>(&most_bytes), sizeof(most_bytes)});
  set(ZMQ_SNDHWM, kMostUnsentMessages);
  set(ZMQ_RCVHWM, kMostUnreadMessages);
  set(ZMQ_IPV6, is_ipv6 ? 1 : 0);
}

void Socket::set_lingering(bool lingers) {
  const int time = lingers ? kLingerMilliseconds : 0;
  library_.setsockopt(handle_, ZMQ_LINGER, &time, sizeof(time));
}

std::string Socket::bind(const std::string& endpoint) {
  if (library_.bind(handle_, endpoint.c_str()) != 0) {
    library_.fail("listen on " + endpoint);
  }
  std::array<char, 256> bound{};
  std::size_t size = bound.size();
  library_.getsockopt(handle_, ZMQ_LAST_ENDPOINT, bound.data(), &size);
  return bound.data();
}

void Socket::connect(const std::string& endpoint) {
  if (library_.connect(handle_, endpoint.c_str()) != 0) {
    library_.fail("connect to " + endpoint);
  }
}

void Socket::monitor(const std::string& endpoint, int events) {
  if (library_.socket_monitor(handle_, endpoint.c_str(), events) != 0) {
    library_.fail("monitor a socket");
  }
}

int Socket::send(std::string_view part, int flags) {
  while (library_.send(handle_, part.data(), part.size(), flags | ZMQ_DONTWAIT) < 0) {
    if (errno != EINTR) {
      return errno;
    }
  }
  return 0;
}

std::optional<std::string_view> Socket::receive(int flags) {
  while (library_.msg_recv(&part_, handle_, flags) < 0) {
    if (errno != EINTR) {
      return std::nullopt;
    }
  }
  return std::string_view(static_cast<const char*>(library_.msg_data(&part_)),
                          library_.msg_size(&part_));
}

std::string_view Socket::property(const char* name) const {
  const char* const value = library_.msg_gets(&part_, name);
  return value == nullptr ? "" : value;
}

}  // namespace glp::detail::link::zmq

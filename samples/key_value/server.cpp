// A key-value service on loopback, whose logic is store.glp. Usage: key_value_server [PORT]
//
// A request is a line, and so is its answer: the key's value, `missing` or `error`.
//
//   get KEY    put KEY N    add KEY N    remove KEY    await KEY MILLISECONDS
#include <fmt/core.h>

#include "asio_engine.hpp"
#include "key_value.hpp"

#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/read_until.hpp>
#include <boost/asio/signal_set.hpp>
#include <boost/asio/write.hpp>
#include <charconv>
#include <sstream>

namespace {

namespace asio = boost::asio;
using asio::ip::tcp;
using boost::system::error_code;

constexpr std::size_t kLongestLine = 1024;
constexpr std::size_t kMostHeapBytes = std::size_t{256} << 20;

template <typename Number>
std::optional<Number> parse_number(std::string_view text) {
  Number number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  return error == std::errc() && end == text.end() ? std::optional(number) : std::nullopt;
}

std::optional<kv::Operation> parse_operation(std::string_view verb, std::string_view operand) {
  if (operand.empty() && (verb == "get" || verb == "remove")) {
    return verb == "get" ? kv::Operation(kv::Get{}) : kv::Operation(kv::Remove{});
  }
  const std::optional<std::int64_t> number = parse_number<std::int64_t>(operand);
  if (number && verb == "put") {
    return kv::Put{*number};
  }
  if (number && verb == "add") {
    return kv::Add{*number};
  }
  if (number && verb == "await") {
    return kv::Await{*number};
  }
  return std::nullopt;
}

std::string answer_text(const kv::Answer& answer) {
  return answer.match([](kv::Found found) { return fmt::format("{}\n", found.arg1); },
                      [](kv::Missing) { return std::string("missing\n"); });
}

// Has one request under way at a time, so a client that does not read its answers only stalls
// itself. It lives for as long as a handler or a callback holds it.
class Connection : public std::enable_shared_from_this<Connection> {
 public:
  Connection(tcp::socket socket, glp::Engine& engine, glp::StreamWriter<kv::Request> requests)
      : socket_(std::move(socket)), engine_(engine), requests_(std::move(requests)) {}

  ~Connection() { requests_.close(); }

  void read() {
    asio::async_read_until(socket_, asio::dynamic_buffer(input_, kLongestLine), '\n',
                           [self = shared_from_this()](error_code error, std::size_t size) {
                             if (!error) {
                               self->take_line(size);
                             }
                           });
  }

 private:
  void take_line(std::size_t size) {
    std::istringstream words(input_.substr(0, size));
    input_.erase(0, size);
    std::string verb;
    std::string key;
    std::string operand;
    std::string excess;
    words >> verb >> key >> operand >> excess;
    const std::optional<kv::Operation> operation = parse_operation(verb, operand);
    if (!operation || key.empty() || !excess.empty()) {
      write("error\n");
      return;
    }
    try {
      ask(key, *operation);
    } catch (const glp::Error&) {
      // The store that this client knew has gone, so the connection ends.
    }
  }

  void ask(const std::string& key, const kv::Operation& operation) {
    auto [hole, answer] = engine_.variable<kv::Answer>();
    requests_.send(kv::Request{key, operation, std::move(hole)});
    answer.then([self = shared_from_this()](kv::Answer value) { self->write(answer_text(value)); });
  }

  void write(std::string text) {
    output_ = std::move(text);
    asio::async_write(socket_, asio::buffer(output_),
                      [self = shared_from_this()](error_code error, std::size_t /*size*/) {
                        if (!error) {
                          self->read();
                        }
                      });
  }

  tcp::socket socket_;
  glp::Engine& engine_;
  glp::StreamWriter<kv::Request> requests_;
  std::string input_;
  std::string output_;
};

class Server {
 public:
  Server(asio::io_context& loop, std::uint16_t port)
      : acceptor_(loop, {asio::ip::address_v4::loopback(), port}),
        retry_(loop),
        driver_(loop, {.max_heap = kMostHeapBytes,
                       .on_error = [this](const glp::Error& error) { on_error(error); }}) {
    start_store();
    accept();
  }

  [[nodiscard]] std::uint16_t port() const { return acceptor_.local_endpoint().port(); }
  [[nodiscard]] std::size_t waiting_goals() { return driver_.engine().statistics().waiting_goals; }

 private:
  void start_store() {
    auto [clients, input] = driver_.engine().stream<kv::Client>();
    kv::store(driver_.engine(), std::move(input));
    clients_ = std::move(clients);
  }

  void on_error(const glp::Error& error) {
    fmt::print(stderr, "store: {}\n", error.what());
    if (error.fault() == glp::Fault::HeapLimit) {
      start_store();
    }
  }

  // Accepting fails while the process is out of descriptors, which is worth a pause.
  void accept() {
    acceptor_.async_accept([this](error_code error, tcp::socket socket) {
      if (error) {
        retry_.expires_after(std::chrono::milliseconds(100));
        retry_.async_wait([this](error_code /*cancelled*/) { accept(); });
        return;
      }
      welcome(std::move(socket));
      accept();
    });
  }

  void welcome(tcp::socket socket) {
    error_code ignored;
    socket.set_option(tcp::no_delay(true), ignored);
    auto [requests, input] = driver_.engine().stream<kv::Request>();
    clients_.send(kv::Client{std::move(input)});
    std::make_shared<Connection>(std::move(socket), driver_.engine(), std::move(requests))->read();
  }

  tcp::acceptor acceptor_;
  asio::steady_timer retry_;
  AsioEngine driver_;
  glp::StreamWriter<kv::Client> clients_;
};

void serve(std::uint16_t port) {
  asio::io_context loop;
  Server server(loop, port);
  asio::signal_set signals(loop, SIGINT, SIGTERM);
  signals.async_wait([&loop](error_code /*error*/, int /*signal*/) { loop.stop(); });
  fmt::print("listening on 127.0.0.1:{}\n", server.port());
  std::fflush(stdout);
  loop.run();
  fmt::print("stopped with {} goals waiting\n", server.waiting_goals());
}

}  // namespace

int main(int argc, char** argv) {
  const std::optional<std::uint16_t> port = parse_number<std::uint16_t>(argc > 1 ? argv[1] : "0");
  if (!port || argc > 2) {
    fmt::print(stderr, "usage: key_value_server [PORT]\n");
    return 2;
  }
  try {
    serve(*port);
  } catch (const std::exception& error) {
    fmt::print(stderr, "key_value_server: {}\n", error.what());
    return 1;
  }
}

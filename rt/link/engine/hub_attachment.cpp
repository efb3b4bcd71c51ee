#include "rt/link/engine/hub_attachment.hpp"

namespace glp::detail::link {

HubAttachment& HubAttachment::of(Host& host) {
  for (const std::shared_ptr<Attachment>& attachment : host.attachments()) {
    if (auto* const found = dynamic_cast<HubAttachment*>(attachment.get())) {
      return *found;
    }
  }
  const auto made = std::make_shared<HubAttachment>(host);
  host.attach(made);
  return *made;
}

NewLink HubAttachment::add_link(std::shared_ptr<const Terms> terms, std::unique_ptr<Pipe> pipe) {
  const auto record = std::make_shared<LinkRecord>();
  const auto observer = [this, weak = std::weak_ptr(record)](const LinkStatus& status) {
    if (status.has_ended()) {
      announce_end(host_, std::move(links_.extract(weak.lock()).value()));
    }
    host_.wake_idlers();
  };
  const Term writer = host_.machine().new_writer();
  const bool reads = terms->protocol.is_read_locally();
  record->link = hub_.add(std::move(terms), reads ? writer : reader_of(writer), observer);
  links_.insert(record);
  if (pipe != nullptr) {
    record->link->adopt(std::move(pipe));
  }
  host_.bell()->ring();
  return {reads ? reader_of(writer) : writer, record};
}

void HubAttachment::announce_end(Host& host, std::shared_ptr<LinkRecord> record) {
  const LinkStatus& status = record->link->status();
  if (!record->when_ended && status.state >= LinkState::Refused) {
    host.report(Error(Fault::Link, status.describe()));
  }
  auto callback = std::exchange(record->when_ended, nullptr);
  host.post(make_task([callback = std::move(callback), record = std::move(record)] {
    if (callback) {
      callback(record->link->status());
    }
  }));
}

void HubAttachment::post_lookout() {
  if (!lookout_) {
    lookout_.emplace(host_.bell());
  }
}

std::unique_ptr<Pipe> HubAttachment::dial(std::string_view address, const LinkOptions& options) {
  post_lookout();
  return hub_.dial(address, options);
}

std::shared_ptr<Listener> HubAttachment::add_listener(std::string_view address,
                                                      std::shared_ptr<const Terms> terms) {
  post_lookout();
  const auto refused = [this](const LinkStatus& status) {
    host_.report(Error(Fault::Link, status.describe()));
  };
  auto listener = std::make_shared<Listener>(address, std::move(terms), refused);
  hub_.add(listener);
  host_.bell()->ring();
  return listener;
}

void HubAttachment::poll() {
  if (hub_.is_active()) {
    hub_.receive();
  }
}

void HubAttachment::flush() {
  if (hub_.is_active()) {
    hub_.send();
  }
}

void HubAttachment::hear(Word id, Term value) {
  if (value == kNothing) {
    hub_.orphaned(id);
  } else {
    hub_.assigned(id, value);
  }
}

void HubAttachment::before_sleep() {
  if (!hub_.is_active()) {
    return;
  }
  if (!hub_.may_sleep() || watch_sockets()) {
    host_.bell()->ring();
  }
}

// Says whether input has come already. An event loop is never kept waiting.
bool HubAttachment::watch_sockets() {
  const std::vector<int> descriptors = hub_.descriptors();
  if (descriptors.empty()) {
    return false;
  }
  const Clock::time_point due =
      std::min(hub_.deadline(), host_.machine().next_deadline().value_or(kNever));
  if (host_.is_awaited() && lookout_->nap(descriptors, due)) {
    return true;
  }
  lookout_->arm(descriptors);
  return false;
}

// The engine reports why it stopped, so its links need not.
void HubAttachment::stopped(const Error& why) {
  hub_.evict(why.what());
  for (const std::shared_ptr<LinkRecord>& record : links_) {
    if (record->when_ended) {
      announce_end(host_, record);
    }
  }
}

}  // namespace glp::detail::link

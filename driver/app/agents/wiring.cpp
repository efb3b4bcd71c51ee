#include "driver/app/agents/wiring.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "typecheck/check.hpp"
#include "typecheck/protocol.hpp"
#include "typecheck/subtyping.hpp"

namespace glp2cpp::app {
namespace {

struct LooseEnd {
  Agent* agent = nullptr;
  typecheck::Type type;
};

// The variable that an `--allow` is for, or nothing if it is for all, and its file.
std::pair<std::string, std::string> split_allow(const std::string& text) {
  const std::size_t equals = text.find_first_of("=/");
  if (equals == std::string::npos || text[equals] == '/' || text[0] < 'A' || text[0] > 'Z') {
    return {"", text};
  }
  return {text.substr(0, equals), text.substr(equals + 1)};
}

class Wiring {
 public:
  Wiring(Application& application, const AgentOptions& options)
      : typed_(application.typed()),
        modules_(application.modules()),
        options_(options),
        identity_(typecheck::program_identity(application.program().sources)) {}

  void find_loose_ends(const Part& part) {
    const frontend::Clause& clause = part.goal.clause;
    std::set<frontend::VariableId> sides[2];
    for (const frontend::Call& call : clause.body) {
      for (const frontend::Term& argument : call.arguments) {
        for_each_variable(argument, [&](const frontend::Term& occurrence) {
          sides[occurrence.is_reader ? 1 : 0].insert(occurrence.variable);
        });
      }
    }
    const std::vector<typecheck::Type> types = typecheck::goal_variable_types(typed_, clause);
    for (const frontend::VariableId id : clause.variables.ids()) {
      if (!clause.variables[id].is_anonymous() && !modules_.gives(clause.variables[id].name) &&
          sides[0].contains(id) != sides[1].contains(id)) {
        ends_[clause.variables[id].name].push_back({&part.agent, types[index_of(id)]});
      }
    }
  }

  // Everything is checked before the first socket is opened.
  void join_all() {
    check_allow_files();
    std::vector<std::pair<Agent*, Agent::Terms>> remote;
    for (const Endpoint& endpoint : options_.endpoints) {
      const LooseEnd end = take_end(endpoint.variable);
      const bool serves = endpoint.kind == Endpoint::Kind::Serve;
      remote.emplace_back(end.agent,
                          terms(serves ? item_type(endpoint.variable, end.type) : end.type,
                                keyed_options(endpoint.variable)));
    }
    for (const auto& [name, ends] : ends_) {
      if (ends.size() > 2) {
        throw Error(fmt::format("{} is in {} goals, and a link joins two", name, ends.size()));
      }
      if (ends.size() == 2) {
        join_threads(name, ends[0], ends[1]);
      }
    }
    for (std::size_t index = 0; index < remote.size(); ++index) {
      remote[index].first->join(options_.endpoints[index], remote[index].second);
    }
  }

 private:
  [[nodiscard]] Agent::Terms terms(typecheck::Type type, glp::LinkOptions options) const {
    const std::string table = typecheck::protocol_table(typed_.automaton(), type, identity_);
    return std::make_shared<const rt::link::Terms>(table, std::move(options));
  }

  LooseEnd take_end(const std::string& name) {
    const auto node = ends_.extract(name);
    if (node.empty() || node.mapped().size() != 1) {
      throw Error(fmt::format(
          "{0} cannot be linked: it must be named by one option, and one goal must have either "
          "{0}? or {0}, but not both",
          name));
    }
    return node.mapped().front();
  }

  [[nodiscard]] typecheck::Type item_type(const std::string& name, typecheck::Type stream) const {
    const typecheck::Automaton& automaton = typed_.automaton();
    const std::optional<typecheck::Type> item = automaton.step(stream, ".", 2, 0);
    const std::optional<typecheck::Type> rest = automaton.step(stream, ".", 2, 1);
    if (!stream.is_consumed() || !item || !rest ||
        type_identity(automaton, *rest) != type_identity(automaton, stream)) {
      throw Error(
          fmt::format("--serve needs the reader of a stream, with an item for each peer, "
                      "and {} has the type {}",
                      name, automaton.name(stream)));
    }
    return *item;
  }

  // Within one program the reader's type may be wider than the writer's, as in one goal.
  void join_threads(const std::string& name, LooseEnd one, LooseEnd other) {
    if (one.type.is_consumed()) {
      std::swap(one, other);
    }
    const bool fits =
        !one.type.is_consumed() && other.type.is_consumed() &&
        typecheck::Subtyping(typed_.automaton()).is_subtype(one.type.state, other.type.state);
    const Agent::Terms first = terms(one.type, options_.link);
    const Agent::Terms second = terms(fits ? one.type.dual() : other.type, options_.link);
    if (first->hello.sends.identity != second->hello.receives.identity ||
        first->hello.receives.identity != second->hello.sends.identity) {
      throw Error(fmt::format(
          "{} is {} in one goal and {} in another, which are neither a writer and its reader nor "
          "the ends of a channel",
          name, typed_.automaton().name(one.type), typed_.automaton().name(other.type)));
    }
    auto [near, far] = rt::link::LocalPipe::make_pair();
    one.agent->join(name, first, std::move(near));
    other.agent->join(name, second, std::move(far));
  }

  void check_allow_files() const {
    for (const std::string& text : options_.allow_files) {
      const std::string variable = split_allow(text).first;
      if (!variable.empty() &&
          std::ranges::count(options_.endpoints, variable, &Endpoint::variable) == 0) {
        throw Error(fmt::format("--allow names {}, which no other option links", variable));
      }
    }
  }

  [[nodiscard]] glp::LinkOptions keyed_options(const std::string& name) const {
    glp::LinkOptions options = options_.link;
    if (options_.key_file) {
      options.key = glp::SecretKey::load(*options_.key_file);
    }
    for (const std::string& text : options_.allow_files) {
      if (const auto [variable, file] = split_allow(text); variable.empty() || variable == name) {
        std::ranges::copy(glp::PublicKey::load(file), std::back_inserter(options.allowed));
      }
    }
    return options;
  }

  typecheck::TypedProgram& typed_;
  const Modules& modules_;
  const AgentOptions& options_;
  typecheck::Identity identity_;
  std::map<std::string, std::vector<LooseEnd>> ends_;
};

}  // namespace

void wire_up(Application& application, std::span<const Part> parts, const AgentOptions& options) {
  Wiring wiring(application, options);
  for (const Part& part : parts) {
    wiring.find_loose_ends(part);
  }
  wiring.join_all();
}

}  // namespace glp2cpp::app

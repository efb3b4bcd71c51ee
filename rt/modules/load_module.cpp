#include <glp/module.hpp>

#include "rt/host/host.hpp"
#include "rt/modules/module_file.hpp"

glp::Module glp::load_module(Engine& engine, const std::string& path) {
  detail::Host& host = detail::Insider::host(engine);
  detail::ModuleCode code;
  try {
    code = detail::open_module(path);
  } catch (const detail::BadModule& error) {
    throw Error(Fault::BadModule, error.what());
  }
  Module module;
  detail::with_access(host, [&] {
    detail::Insider::value(module) = host.machine().guests().admit(std::move(code)) + 1;
    host.learn_atoms();
  });
  return module;
}

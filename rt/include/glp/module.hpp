// Loads a module that `glp2cpp --module` has built, for goals to activate with `run`.
//
//   glp::Module greeter = glp::load_module(engine, "plugins/greeter.so");
//   app::greet_all(engine, greeter, std::move(names));
//
// The module calls the runtime in the executable, which must therefore export it: link the CMake
// target `glp2cpp::modules`, or add `-rdynamic`.
#pragma once

#include <glp/engine.hpp>
#include <string>

namespace glp {

// A module is native code, and runs with the rights of the process: never take `path` from a peer.
// It is the path of a file, and no directory is searched. The engine keeps the module until it is
// destroyed or cancelled, or passes its heap limit.
//
// Throws `Fault::BadModule`, and leaves the engine as it was, if the file cannot be used.
Module load_module(Engine& engine, const std::string& path);

}  // namespace glp

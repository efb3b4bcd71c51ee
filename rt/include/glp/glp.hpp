// Everything a host needs to run compiled GLP programs. A generated header includes this file.
//
//   glp::Engine engine;
//   auto [requests, input] = engine.stream<counter::Request>();
//   counter::counter(engine, std::move(input));
//   requests.send(counter::Add{5});
//   auto [reply, total] = engine.variable<std::int64_t>();
//   requests.send(counter::Read{std::move(reply)});
//   std::int64_t five = std::move(total).get();
#pragma once

#include <glp/channel.hpp>
#include <glp/engine.hpp>
#include <glp/error.hpp>
#include <glp/fiber.hpp>
#include <glp/module.hpp>
#include <glp/stream.hpp>
#include <glp/term.hpp>
#include <glp/values.hpp>
#include <glp/variable.hpp>

// A generated header refuses to compile against a runtime with another number here.
#define GLP_HOST_INTERFACE 1

// GLP names as C++ identifiers that no keyword or macro of the C library gets in the way of.
#pragma once

#include <string>
#include <string_view>

namespace glp2cpp::codegen::header {

// `not_found` is `NotFound`, `EOF` is `Eof`, `+` is `Plus` and `2d` is `N2d`.
std::string type_identifier(std::string_view name);

// The name itself if it can be; `delete` is `delete_` and `'a-b'` is `a_b`.
std::string function_identifier(std::string_view name);

// The namespace of a program of this name. It also avoids the C library's better-known functions.
std::string namespace_identifier(std::string_view name);

// Whether generated code can live in the namespace, which may be nested, as in `app::store`.
bool is_usable_namespace(std::string_view name);

}  // namespace glp2cpp::codegen::header

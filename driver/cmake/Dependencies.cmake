# The libraries that the runtime and compiled programs link, as imported targets.

find_package(Threads REQUIRED GLOBAL)
find_package(fmt 9 REQUIRED GLOBAL)
find_package(Boost 1.74 CONFIG REQUIRED COMPONENTS fiber context GLOBAL)

find_package(PkgConfig REQUIRED)
pkg_check_modules(sodium REQUIRED QUIET IMPORTED_TARGET GLOBAL libsodium)
pkg_check_modules(edit REQUIRED QUIET IMPORTED_TARGET GLOBAL libedit)

#include "driver/command.hpp"

int main(int argc, char** argv) {
  return glp2cpp::driver::run_command({argv + 1, argv + argc});
}

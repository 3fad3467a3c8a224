#include <cstdio>
#include <firmgrid/firmgrid.hpp>

int main(int argc, char** argv) {
  try {
    std::printf("%.0f\n", firmgrid::Case(argv[argc - 1]).plan().objective());
  } catch (const firmgrid::InputError& error) {
    std::printf("%s\n", error.what());
  }
}

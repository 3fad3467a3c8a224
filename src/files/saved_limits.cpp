#include "files/saved_limits.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>

#include "base/origin.hpp"

namespace firmgrid {

std::size_t usable_memory() {
  std::size_t memory = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit limit{}; getrlimit(resource, &limit) == 0)
      memory = std::min<std::size_t>(memory, limit.rlim_cur);
  }
  return memory;
}

std::size_t most_saved_bytes() { return usable_memory() / 4; }

void check_saved_size(const std::filesystem::path& file) {
  std::error_code unknown;
  const std::size_t size = std::filesystem::file_size(file, unknown);
  if (!unknown && size > most_saved_bytes()) {
    fail(
        {file.string()},
        "the file is larger than the limit of {} MB, a quarter of the memory that this run may use",
        most_saved_bytes() >> 20);
  }
}

}  // namespace firmgrid

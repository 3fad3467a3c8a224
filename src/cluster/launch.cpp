#include "cluster/launch.hpp"

#include <dlfcn.h>
#include <fmt/core.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <fstream>

#include "base/text.hpp"
#include "cluster/crew.hpp"

namespace firmgrid {
namespace {

std::optional<double> first_set(std::initializer_list<const char*> variables) {
  for (const char* name : variables) {
    if (const char* value = std::getenv(name)) return parse_number(value);
  }
  return std::nullopt;
}

/// A program that is itself a rank passes the launcher's variables on to whatever it runs.
bool started_by_a_launcher() {
  std::string parent;
  std::getline(std::ifstream(fmt::format("/proc/{}/comm", getppid())), parent);
  for (const char* launcher : {"mpirun", "mpiexec", "orte", "prte", "slurmstepd", "hydra"}) {
    if (parent.starts_with(launcher)) return true;
  }
  return false;
}

std::unique_ptr<Ranks> join_ranks(std::string& failure) {
  const std::filesystem::path folder =
      std::filesystem::read_symlink("/proc/self/exe").parent_path();
  std::filesystem::path plug_in = folder / "libfirmgrid_mpi.so";
  if (!std::filesystem::exists(plug_in)) plug_in = folder / "../lib/firmgrid" / plug_in.filename();
  // Open MPI's own plug-ins look for its symbols globally.
  void* library = dlopen(plug_in.c_str(), RTLD_NOW | RTLD_GLOBAL);
  void* join = library == nullptr ? nullptr : dlsym(library, "firmgrid_join_ranks");
  if (join != nullptr) return std::unique_ptr<Ranks>(reinterpret_cast<Ranks* (*)()>(join)());
  failure = dlerror();
  return nullptr;
}

}  // namespace

int run_on_ranks(const std::string& command_line, const std::function<int()>& command) {
  const auto wanted = first_set({"FIRMGRID_MPI"});
  if (wanted == 0 ||
      first_set({"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}).value_or(1) < 2)
    return command();
  std::string failure =
      "it was started through another program; FIRMGRID_MPI=1 joins the ranks anyway";
  const std::unique_ptr<Ranks> ranks =
      wanted || started_by_a_launcher() ? join_ranks(failure) : nullptr;
  if (!ranks) {
    fmt::print(stderr, "warning: each rank runs the whole command, without MPI: {}\n", failure);
    return command();
  }
  if (ranks->size() == 1 ||
      !ranks->agree_on(std::filesystem::current_path().string() + '\0' + command_line))
    return command();
  if (ranks->rank() == 0) {
    const Crew crew(*ranks);
    return command();
  }
  // A scheduler signals every rank, but only rank 0 knows when the best plan so far is written.
  std::signal(SIGINT, SIG_IGN);
  std::signal(SIGTERM, SIG_IGN);
  serve_rank_zero(*ranks);
  return 0;
}

}  // namespace firmgrid

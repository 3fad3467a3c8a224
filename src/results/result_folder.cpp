#include "results/result_folder.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <thread>

#include "base/origin.hpp"
#include "base/text.hpp"
#include "files/atomic_files.hpp"
#include "files/file_guard.hpp"

namespace firmgrid {
namespace {

namespace fs = std::filesystem;

/// A file that some version writes, known by words near its start, without their white space.
struct KnownResult {
  std::string_view name;
  std::optional<ResultKind> kind;  ///< Absent if every kind has it.
  std::string_view mark;

  [[nodiscard]] bool is_json() const { return name.ends_with(".json"); }
  [[nodiscard]] bool belongs_to(ResultKind run) const { return kind.value_or(run) == run; }
};

constexpr std::string_view sweep_columns = ",status,objective,investment_cost,capital_cost,";
/// The JSON first, as it is the first to go: while it is there, its tables are too.
constexpr std::array<KnownResult, 15> known_results{{
    {"result.json", ResultKind::plan, R"({"format":1,"status":)"},
    {"sweep.json", ResultKind::sweep, R"({"format":1,"keys":)"},
    {"frontier.json", ResultKind::frontier, R"({"format":1,"keys":)"},
    {"comparison.json", ResultKind::comparison, R"({"format":1,"judged_on":)"},
    {"report.html", std::nullopt, "<title>Firmgridreport</title>"},
    {"plan.csv", ResultKind::plan, "name,kind,bus,size,unit,existing,new,capital_cost,"},
    {"costs.csv", ResultKind::plan, "name,kind,capital_cost,investment_cost,operating_cost,"},
    {"dispatch.csv", ResultKind::plan, "set,day,step,time,demand["},
    {"shed.csv", ResultKind::plan, "set,day,step,time,load,bus,shed["},
    {"worst_days.csv", ResultKind::plan, "rank,day,weight,distance,cost,step,time"},
    {"ac_check.csv", ResultKind::plan, "set,day,step,time,verdict,v_min,"},
    {"time_order.csv", ResultKind::plan, "set,day,step,time,demand["},
    {"sweep.csv", ResultKind::sweep, sweep_columns},
    {"frontier.csv", ResultKind::frontier, sweep_columns},
    {"comparison.csv", ResultKind::comparison, "method,terms,status,capital_cost,promised"},
}};

bool bears_its_mark(const fs::path& folder, const KnownResult& known) {
  const fs::path file = folder / known.name;
  if (std::error_code ignored; !fs::is_regular_file(file, ignored)) return false;
  std::string head(4096, '\0');
  std::ifstream(file).read(head.data(), static_cast<std::streamsize>(head.size()));
  std::erase_if(head, [](char c) { return c == ' ' || c == '\n' || c == '\r' || c == '\t'; });
  return contains(head, known.mark);
}

bool holds_tables_of(const fs::path& folder, ResultKind kind) {
  return std::ranges::any_of(known_results, [&](const KnownResult& known) {
    return known.kind == kind && !known.is_json() && bears_its_mark(folder, known);
  });
}

/// Of a file that the new run does not write. A link is the user's, and so is JSON without its
/// tables, which is what `--json > result.json` leaves.
bool is_left_over(const fs::path& folder, const KnownResult& known) {
  std::error_code ignored;
  return !fs::is_symlink(folder / known.name, ignored) && bears_its_mark(folder, known) &&
         (!known.is_json() || (known.kind && holds_tables_of(folder, *known.kind)));
}

/// Of a file that the new run writes. Among an earlier run's results, one that a spreadsheet has
/// saved again is still a result.
bool is_users_own(const fs::path& folder, const KnownResult& known, ResultKind kind) {
  const fs::path file = folder / known.name;
  std::error_code ignored;
  if (!fs::is_regular_file(file, ignored) || fs::is_empty(file, ignored)) return false;
  const auto marked = std::ranges::count_if(known_results, [&](const KnownResult& other) {
    return other.belongs_to(kind) && bears_its_mark(folder, other);
  });
  return marked < 2 && !bears_its_mark(folder, known);
}

/// The files that make way for a new run's. Refuses if any must stay.
std::vector<fs::path> earlier_results(const fs::path& folder, ResultKind kind,
                                      const FileScope& scope) {
  std::vector<fs::path> earlier;
  for (const KnownResult& known : known_results) {
    const fs::path file = folder / known.name;
    if (known.belongs_to(kind)) {
      check_writable(scope, file, "the results");
      if (is_users_own(folder, known, kind)) {
        fail({file.string()},
             "the results would replace this file, which Firmgrid did not write; move it, or write "
             "elsewhere");
      }
      std::error_code ignored;
      if (fs::is_symlink(file, ignored) || fs::is_regular_file(file, ignored))
        earlier.push_back(file);
    } else if (is_left_over(folder, known)) {
      if (const KeptFile* kept = find_kept(scope, file)) {
        fail({file.string()},
             "new results would remove this earlier one, which is {} of this run; write elsewhere",
             kept->role);
      }
      earlier.push_back(file);
    }
  }
  return earlier;
}

/// Runs that finish together take turns. The wait has an end, since the lock may be the user's.
class FolderTurn {
 public:
  explicit FolderTurn(const fs::path& folder)
      : descriptor_(open(resolved(folder).c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC)) {
    for (int tries = 0; tries < 500; ++tries) {
      if (flock(descriptor_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) return;
      std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
  }
  FolderTurn(const FolderTurn&) = delete;
  FolderTurn& operator=(const FolderTurn&) = delete;
  ~FolderTurn() { close(descriptor_); }

 private:
  int descriptor_;
};

}  // namespace

void check_result_folder(const fs::path& folder, ResultKind kind, const FileScope& scope) {
  earlier_results(without_detour(folder), kind, scope);
}

void write_result_folder(const fs::path& folder, const ResultFiles& results,
                         const FileScope& scope) {
  const fs::path place = without_detour(folder);
  check_result_folder(place, results.kind, scope);
  AtomicFiles files(scope);
  for (const ResultFile& file : results.files) {
    if (std::ranges::count(known_results, file.name, &KnownResult::name) == 0)
      throw std::logic_error(file.name + " is not among the known results, so would be left over");
    files.write(place / file.name, file.content());
  }
  const FolderTurn turn(place);
  files.commit(earlier_results(place, results.kind, scope));
}

}  // namespace firmgrid

#include "files/file_guard.hpp"

#include <algorithm>
#include <utility>

#include "base/origin.hpp"

namespace firmgrid {
namespace {

namespace fs = std::filesystem;

thread_local InputLog* newest_input_log = nullptr;

fs::path follow_links(fs::path place, const fs::path& rest, int& links_left) {
  for (const fs::path& part : rest) {
    if (part.empty() || part == ".") continue;
    if (part == "..") {
      place = place.parent_path();
      continue;
    }
    std::error_code no_link;
    const fs::path target = fs::read_symlink(place / part, no_link);
    place = no_link || --links_left < 0 ? place / part : follow_links(place, target, links_left);
  }
  return place;
}

bool is_within(const fs::path& place, const fs::path& folder) {
  return !folder.empty() && std::ranges::mismatch(folder, place).in1 == folder.end();
}

}  // namespace

fs::path resolved(const fs::path& path) {
  int links_left = 40;  // Linux's own limit, which ends a loop of links.
  return follow_links(path.is_absolute() ? fs::path() : fs::current_path(), path, links_left);
}

fs::path without_detour(const fs::path& path) {
  fs::path walked;
  for (const fs::path& part : path) {
    walked /= part;
    if (std::error_code ignored; part == ".." && !fs::exists(walked, ignored))
      return path.filename() == ".." ? resolved(path)
                                     : resolved(path.parent_path()) / path.filename();
  }
  return path;
}

bool same_file(const fs::path& one, const fs::path& other) {
  const fs::path first = resolved(one);
  const fs::path second = resolved(other);
  std::error_code ignored;
  return first == second || fs::equivalent(first, second, ignored);
}

void keep(FileScope& scope, const fs::path& file, const char* role, bool carried_into_result) {
  if (file.empty()) return;
  const KeptFile kept{fs::absolute(file), role, carried_into_result};
  if (std::ranges::count(scope.kept, kept) == 0) scope.kept.push_back(kept);
}

const KeptFile* find_kept(const FileScope& scope, const fs::path& file) {
  const auto found = std::ranges::find_if(scope.kept, [&](const KeptFile& kept) {
    return !(kept.carried_into_result && file.filename() == "result.json") &&
           same_file(kept.path, file);
  });
  return found == scope.kept.end() ? nullptr : &*found;
}

void check_writable(const FileScope& scope, const fs::path& file, const char* what) {
  if (const KeptFile* kept = find_kept(scope, file)) {
    const bool same_name = kept->path.filename() == file.filename();
    fail({file.string()}, "{} would replace this file, which is {} of this run{}; write elsewhere",
         what, kept->role, same_name ? "" : fmt::format(" ({})", kept->path.string()));
  }
  // A link at the file's own place is replaced, not followed, so only its folder counts.
  if (!scope.confined_to || is_within(resolved(file.parent_path()), *scope.confined_to)) return;
  if (scope.confined_to->empty())
    fail({file.string()}, "this run is confined and has no output folder, so it cannot write {}",
         what);
  fail({file.string()}, "this run is confined to {}, and {} would be written outside it",
       scope.confined_to->string(), what);
}

InputLog::InputLog() : outer_(std::exchange(newest_input_log, this)) {}
InputLog::~InputLog() { newest_input_log = outer_; }

void InputLog::note(const fs::path& file) {
  if (newest_input_log != nullptr) keep(newest_input_log->scope_, file, "an input");
}

}  // namespace firmgrid

// libFuzzer's entry to every reader. The first byte chooses one. Anything but an InputError is a
// fault.
#include <unistd.h>

#include <cstdint>
#include <fstream>

#include "base/text.hpp"
#include "history/alignment.hpp"
#include "history/gaps.hpp"
#include "input/case/reader.hpp"
#include "input/networks/formats.hpp"
#include "input/series/series_file.hpp"
#include "methods/method_section.hpp"

namespace firmgrid {
namespace {

void read_all_series(std::string bytes, const Zone& zone, const std::optional<std::string>& title) {
  const ReadingOptions options{.choice = {.column = title}};
  SeriesFile file(parse_table(std::move(bytes), "input", options.choice), options);
  file.place(zone);
  static_cast<void>(file.only_column());
  for (const int column : file.value_columns()) {
    // Long spans are legal, but slow the search down.
    if (file.axis().slots.size() > 100'000 || file.axis().step > std::chrono::days(30)) return;
    RawSeries raw = file.read(column);
    fill_gaps(raw, Fill{FillRule::previous_day}, std::chrono::hours(1));
    Warnings warnings;
    align({raw}, {.zone = zone}, warnings);
  }
}

std::filesystem::path saved(std::string_view content, const char* name) {
  const auto folder =
      std::filesystem::temp_directory_path() / fmt::format("firmgrid-fuzz-{}", getpid());
  std::filesystem::create_directories(folder);
  std::ofstream(folder / name, std::ios::binary) << content;
  return folder / name;
}

void read_as(char reader, const std::string& bytes) {
  static const Zone berlin = Zone::named("Europe/Berlin", {});
  Warnings warnings;
  if (reader == 's') read_all_series(bytes, Zone(), std::nullopt);
  if (reader == 'z') read_all_series(bytes, berlin, "load");
  if (reader == 'p') parse_pandapower(bytes, "input", {}, warnings);
  if (reader == 'm') read_matpower(saved(bytes, "case.m"), {}, {}, warnings);
  // A case that names a file would read this machine's own.
  if (reader == 'c' && !contains(bytes, "file") && !contains(bytes, "facets") &&
      !contains(bytes, "\\"))
    read_case_text(method_section(), bytes, "case.toml", {});
  if (reader == 'n') {
    const std::vector<std::string_view> tables = split(bytes, '~');
    read_network_tables({saved(tables.front(), "buses.csv"), saved(tables.back(), "lines.csv")}, {},
                        {}, warnings);
  }
}

}  // namespace
}  // namespace firmgrid

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    if (size > 0) firmgrid::read_as(static_cast<char>(data[0]), {data + 1, data + size});
  } catch (const firmgrid::InputError&) {
    return 0;
  }
  return 0;
}

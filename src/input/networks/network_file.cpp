#include "input/networks/network_file.hpp"

#include <fstream>

#include "base/text.hpp"
#include "files/text_file.hpp"
#include "input/networks/formats.hpp"

namespace firmgrid {
namespace {

bool has_extension(const std::filesystem::path& file, std::string_view extension) {
  return lowercase(file.extension().string()) == extension;
}

NetworkFile read_by_format(const std::filesystem::path& file, const Origin& asked_at,
                           const NetworkFileOptions& options, Warnings& warnings) {
  if (has_extension(file, ".m")) return read_matpower(file, asked_at, options, warnings);
  if (has_extension(file, ".json"))
    return parse_pandapower(read_text(file, asked_at), file.string(), options, warnings);
  if (const auto tables = find_network_tables(file))
    return read_network_tables(*tables, asked_at, options, warnings);
  fail(asked_at,
       "{} must be a MATPOWER case (.m), pandapower's .json, or one of two tables in a folder, "
       "named like buses.csv and lines.csv",
       asked_at.file == file.string() ? "a network" : file.string());
}

}  // namespace

NetworkFile read_network_file(const std::filesystem::path& file, const Origin& asked_at,
                              const NetworkFileOptions& options, Warnings& warnings) {
  NetworkFile network = read_by_format(file, asked_at, options, warnings);
  if (count(network.buses) > most_buses)
    fail({file.string()}, "the network has more than the limit of {} buses", most_buses);
  return network;
}

bool is_network_file(const std::filesystem::path& file) {
  if (!has_extension(file, ".json")) return has_extension(file, ".m") || find_network_tables(file);
  std::string head(4096, '\0');
  std::ifstream(file).read(head.data(), count(head));
  std::erase(head, '\0');
  return contains(head, "pandapowerNet");
}

}  // namespace firmgrid

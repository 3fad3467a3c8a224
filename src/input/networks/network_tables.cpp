// A network as a table of buses and a table of lines. Titles carry the units.
#include <fmt/format.h>

#include <cmath>
#include <map>
#include <numbers>

#include "base/text.hpp"
#include "input/networks/formats.hpp"
#include "input/networks/supply_paths.hpp"
#include "input/tables/records.hpp"
#include "input/tables/titles.hpp"

namespace firmgrid {
namespace {

constexpr std::string_view bus_words = "bus buses busses node nodes";
constexpr std::string_view line_words = "line lines branch branches";
constexpr std::string_view bus_titles = "bus busid busno node id name";
constexpr std::string_view from_titles = "from frombus fbus bus0 fromnode";

/// A column that may come in one of several units.
struct Measure {
  int column = none;
  double factor = 1;

  Measure(Records& records, std::initializer_list<std::pair<std::string_view, double>> choices) {
    for (const auto& [titles, to_own_unit] : choices) {
      if (column == none) std::tie(column, factor) = std::pair(records.column(titles), to_own_unit);
    }
  }
  [[nodiscard]] double at(const Records& records, int row) const {
    return factor * records.number(row, column).value_or(0);
  }
};

bool says_yes(const Records& records, int row, int column, bool otherwise) {
  const std::string_view cell = records.text(row, column);
  if (cell.empty()) return otherwise;
  if (is_one_of(cell, "1 10 true yes y x closed on wahr")) return true;
  if (is_one_of(cell, "0 00 false no n open off falsch")) return false;
  fail(records.origin(row), "\"{:.60}\" is neither yes nor no; write 1 or 0", cell);
}

class TableNetworkReader {
 public:
  TableNetworkReader(double units_per_mw, Warnings& warnings)
      : units_(units_per_mw), warnings_(warnings) {}

  NetworkFile read(Table buses, Table lines) {
    Records bus_records(std::move(buses), bus_titles, warnings_);
    read_buses(bus_records);
    Records line_records(std::move(lines), from_titles, warnings_);
    read_lines(line_records);
    for (const Records* records : {&bus_records, &line_records}) {
      const std::vector<std::string> unused = records->unused_titles();
      if (!unused.empty())
        warnings_.push_back(located(records->header(), fmt::format("these columns are not read: {}",
                                                                   fmt::join(unused, ", "))));
    }
    return std::move(network_);
  }

 private:
  /// A spreadsheet may have made "7.0" of 7.
  static std::string name_in(const Records& records, int row, int column) {
    const std::string_view cell = records.text(row, column);
    if (cell.empty()) fail(records.origin(row), "this row names no bus");
    return std::string(cell.ends_with(".0") && parse_number(cell) ? cell.substr(0, cell.size() - 2)
                                                                  : cell);
  }

  void read_buses(Records& records) {
    const int name = records.column(bus_titles);
    const int kv = records.required("basekv kv vnkv vnom voltagekv vnomkv",
                                    "\"base_kv\", the voltage between lines");
    const Measure active(records,
                         {{"pkw loadkw pdkw", units_ / 1000}, {"pmw loadmw pdmw", units_}});
    const Measure reactive(
        records, {{"qkvar loadkvar qdkvar", units_ / 1000}, {"qmvar loadmvar qdmvar", units_}});
    if (records.column("p pd load q qd") != none)
      fail(records.header(), "a load's title needs its unit: p_kw or p_mw, and q_kvar or q_mvar");
    const int v_min = records.column("vmin vminpu minvmpu");
    const int v_max = records.column("vmax vmaxpu maxvmpu");
    const int slack = records.column("slack isslack");
    const int type = records.column("type bustype");
    records.column("name");
    for (const int row : records.rows()) {
      const int index = count(network_.buses);
      const Bus bus{name_in(records, row, name), records.required_number(row, kv),
                    records.number(row, v_min).value_or(0.9),
                    records.number(row, v_max).value_or(1.1), records.origin(row)};
      if (bus.base_kv <= 0) fail(bus.origin, "base_kv must be positive");
      if (!indices_.emplace(bus.name, index).second)
        fail(bus.origin, "bus {} is listed twice", bus.name);
      if (says_yes(records, row, slack, false) ||
          is_one_of(records.text(row, type), "slack ref swing 3")) {
        add_reference(network_, index, 1, 0, bus.origin);
      }
      const Load load{{"load:" + bus.name, index, bus.origin},
                      active.at(records, row),
                      reactive.at(records, row)};
      if (load.power != 0 || load.reactive_power != 0) network_.loads.push_back(load);
      network_.buses.push_back(bus);
    }
    if (network_.buses.empty()) fail(records.header(), "this table has no bus");
    network_.slack = std::max(network_.slack, 0);
  }

  [[nodiscard]] int bus_in(const Records& records, int row, int column) const {
    const std::string name = name_in(records, row, column);
    if (const auto found = indices_.find(name); found != indices_.end()) return found->second;
    std::vector<std::string> known;
    for (const Bus& bus : network_.buses) known.push_back(bus.name);
    fail_unknown(records.origin(row), "bus", name, known);
  }

  void read_lines(Records& records) {
    const int from = records.column(from_titles);
    const int to = records.required("to tobus tbus bus1 tonode", "\"to\"");
    const int whole_r = records.column("rohm rohms r rΩ");
    const bool per_km = whole_r == none;
    const int r = per_km ? records.required("rohmperkm rohmkm",
                                            R"("r_ohm", or "r_ohm_per_km" and "length_km")")
                         : whole_r;
    const int x = per_km ? records.required("xohmperkm xohmkm", "\"x_ohm_per_km\"")
                         : records.required("xohm xohms x xΩ", "\"x_ohm\"");
    const Measure length(records, {{"lengthkm", 1}, {"lengthm", 1e-3}});
    if (per_km && length.column == none)
      fail(records.header(), "ohms per km need a column \"length_km\"");
    const Measure rating(
        records, {{"ratingkva ratingkw", units_ / 1000}, {"ratingmva ratingmw snom", units_}});
    const Measure current(records, {{"maxia ratinga ampacitya", 1e-3}, {"maxika ratingka", 1}});
    if (records.column("rating") != none)
      fail(records.header(), "a rating's title needs its unit: rating_kva, rating_mva or max_i_a");
    const int in_service = records.column("inservice status closed");
    records.column("name id line");
    for (const int row : records.rows()) {
      Line line{.from = bus_in(records, row, from),
                .to = bus_in(records, row, to),
                .origin = records.origin(row)};
      if (!says_yes(records, row, in_service, true)) continue;
      const double kv = network_.buses[line.from].base_kv;
      const double km = per_km ? records.required_number(row, length.column) * length.factor : 1;
      line.r = records.required_number(row, r) * km / (kv * kv * units_);
      line.x = records.required_number(row, x) * km / (kv * kv * units_);
      const double limit = rating.at(records, row) != 0
                               ? rating.at(records, row)
                               : std::numbers::sqrt3 * kv * current.at(records, row) * units_;
      if (line.r < 0 || limit < 0)
        fail(line.origin, "a resistance, a length or a rating is negative");
      if (limit > 0) line.rating = limit;
      if (network_.buses[line.to].base_kv != kv)
        warnings_.push_back(located(
            line.origin,
            fmt::format(
                "this joins two voltages, so it is taken as a transformer with its ohms at {:g} kV",
                kv)));
      network_.lines.push_back(line);
    }
  }

  double units_;
  Warnings& warnings_;
  std::map<std::string, int> indices_;
  NetworkFile network_{"tables of buses and lines"};
};

/// Its name without the word that says which table it is.
std::string shared_part(const std::filesystem::path& file) {
  std::string name = lowercase(file.stem().string());
  for (const std::string_view word :
       {"busses", "buses", "bus", "nodes", "node", "lines", "line", "branches", "branch"}) {
    if (const std::size_t at = name.rfind(word); at != std::string::npos)
      return name.erase(at, word.size());
  }
  return name;
}

}  // namespace

std::optional<NetworkTables> find_network_tables(const std::filesystem::path& file) {
  std::error_code ignored;
  const bool folder = std::filesystem::is_directory(file, ignored);
  const std::filesystem::path parent = folder ? file : file.parent_path();
  std::vector<std::filesystem::path> buses;
  std::vector<std::filesystem::path> lines;
  for (const auto& entry :
       std::filesystem::directory_iterator(parent.empty() ? "." : parent, ignored)) {
    const std::filesystem::path path = parent / entry.path().filename();
    if (!is_one_of(path.extension().string(), "csv tsv txt xlsx") ||
        (!folder && shared_part(path) != shared_part(file)))
      continue;
    if (has_word(path.stem().string(), line_words)) {
      lines.push_back(path);
    } else if (has_word(path.stem().string(), bus_words)) {
      buses.push_back(path);
    }
  }
  if (buses.size() != 1 || lines.size() != 1 || !(folder || buses[0] == file || lines[0] == file))
    return std::nullopt;
  return NetworkTables{buses[0], lines[0]};
}

NetworkFile read_network_tables(const NetworkTables& tables, const Origin& asked_at,
                                const NetworkFileOptions& options, Warnings& warnings) {
  NetworkFile network =
      TableNetworkReader(options.units_per_mw, warnings)
          .read(read_table(tables.buses, asked_at), read_table(tables.lines, asked_at));
  drop_empty_islands(network, options.spared_buses, warnings);
  return network;
}

}  // namespace firmgrid

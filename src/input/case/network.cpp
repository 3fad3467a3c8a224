// Reads `network` and `[[line]]`.
#include <algorithm>
#include <cmath>
#include <map>

#include "base/text.hpp"
#include "grid/topology.hpp"
#include "input/case/sections.hpp"
#include "input/networks/formats.hpp"
#include "input/networks/omissions.hpp"
#include "input/tables/titles.hpp"

namespace firmgrid {
namespace {

constexpr Range per_unit{0, 2, false, false, "in per unit, from 0 to 2"};
constexpr Range slack_per_unit{0, 2, true, false, "in per unit, above 0 and at most 2"};

class NetworkReader {
 public:
  NetworkReader(const CaseTable& root, CaseContext& context)
      : table_(root.table("network")),
        lines_(root.tables("line")),
        context_(context),
        study_(context.study),
        network_(context.study.network) {}

  void read() {
    table_.read(network_keys, network_);
    read_file();
    if (!lines_.empty() || !network_.lines.empty()) {
      table_.require("physics", "with lines, choose copperplate, dc, lindistflow or linear-ac");
    }
    for (const CaseTable& line : lines_) read_line(line);
    read_slack();
    name_lines(network_);
    read_voltages();
    read_ratings();
    check_topology(network_);
    warn_of_ac_parts();
  }

 private:
  [[nodiscard]] double units_per_mw() const { return 1000 / kilowatts_in(study_.power_unit); }

  void warn(const Origin& origin, std::string_view text) {
    study_.warnings.push_back(located(origin, text));
  }

  void read_file() {
    const int profile = table_.get<std::optional<int>>("load_profile").value_or(none);
    const auto load_scale = table_.get<double>("load_scale");
    const auto rating_scale = table_.get<double>("rating_scale");
    const bool use_generators = table_.get<bool>("use_generators");
    if (!table_.has("file")) {
      for (const std::string_view key :
           {"load_profile", "load_scale", "rating_scale", "generation_profile"}) {
        if (!table_.has(key)) continue;
        fail(table_.origin(key), "{} applies to a network file, but there is none",
             table_.path(key));
      }
      return;
    }
    const auto path = table_.get<std::filesystem::path>("file");
    const NetworkFileOptions options{.units_per_mw = units_per_mw(),
                                     .use_generators = use_generators,
                                     .physics = network_.physics,
                                     .step_minutes = 60 * study_.history.step_hours(),
                                     .spared_buses = named_buses()};
    const auto attached = context_.attachments.find(path.string());
    NetworkFile file =
        attached == context_.attachments.end()
            ? read_network_file(path, table_.origin("file"), options, study_.warnings)
            : parse_pandapower(attached->second, attached->first, options, study_.warnings);
    if (file.slack == none) table_.require("slack", "the network file has no bus of type 3");
    for (Line& line : file.lines) line.rating *= rating_scale;
    for (Load& load : file.loads) {
      load.power *= load_scale;
      load.reactive_power *= load_scale;
      load.profile = profile;
    }
    network_.buses = std::move(file.buses);
    network_.lines = std::move(file.lines);
    network_.slack = file.slack;
    network_.left_out = std::move(file.left_out);
    study_.loads = std::move(file.loads);
    study_.generators = std::move(file.generators);
    file_lines_ = count(network_.lines);
    if (use_generators) place_static_generators(file.static_generators);
    if (network_.physics != Physics::copperplate && file.slack_voltage != 1 &&
        !table_.has("v_slack")) {
      warn(table_.origin("file"), fmt::format("the file holds its slack bus at {0:g}, but the plan "
                                              "at 1; say v_slack = {0:g} to keep it",
                                              file.slack_voltage));
    }
  }

  /// By `slack` and by the ends of `[[line]]`.
  [[nodiscard]] std::set<std::string> named_buses() const {
    std::set<std::string> names;
    if (table_.has("slack")) names.insert(bus_name(*table_.find("slack")));
    for (const CaseTable& line : lines_) {
      for (const std::string_view end : {"from", "to"}) {
        if (line.has(end)) names.insert(bus_name(*line.find(end)));
      }
    }
    return names;
  }

  /// One series for all, or a table of them by the file's types.
  [[nodiscard]] int generation_profile(const StaticGenerator& plant) const {
    const toml::node* node = table_.find("generation_profile");
    if (node == nullptr) return none;
    if (!node->is_table()) return table_.get<int>("generation_profile");
    const std::string path = table_.path("generation_profile") + "." + plant.type;
    const toml::node* name = node->as_table()->get(plant.type);
    if (name == nullptr)
      fail(origin_of(node->source()), "{} is missing: it is the type of {}", path, plant.name);
    return context_.profile(*name, path);
  }

  void place_static_generators(const std::vector<StaticGenerator>& plants) {
    Omissions omissions;
    for (const StaticGenerator& plant : plants) {
      const int profile = generation_profile(plant);
      if (profile != none && plant.active >= 0) {
        study_.renewables.push_back({plant, profile, plant.active});
        if (plant.reactive != 0 && network_.has_reactive_power())
          omissions.add(plant.origin, "following a series, these give no q_mvar", plant.name);
      } else {
        study_.loads.push_back({plant, -plant.active, -plant.reactive});
      }
    }
    omissions.report(study_.warnings);
    if (plants.empty() || table_.has("generation_profile")) return;
    warn(table_.origin("file"),
         fmt::format("its {} static generators give their full output day and night; "
                     "network.generation_profile makes them follow a series",
                     plants.size()));
  }

  void read_line(const CaseTable& table) {
    table.require("from");
    table.require("to");
    const bool amends = table_.has("file") && !table.has("r") && !table.has("x");
    if (!amends && table.has("circuit")) {
      fail(table.origin("circuit"), "circuit only picks a line of the network file to amend");
    }
    table.read(line_keys, amends ? amended_line(table) : new_line(table));
  }

  Line& amended_line(const CaseTable& table) {
    const int from = context_.bus(*table.find("from"));
    const int to = context_.bus(*table.find("to"));
    std::vector<int> circuits;
    for (int i = 0; i < file_lines_; ++i) {
      const Line& line = network_.lines[i];
      if (!line.is_tie && std::minmax(line.from, line.to) == std::minmax(from, to))
        circuits.push_back(i);
    }
    const std::string ends =
        fmt::format("buses {} and {}", network_.buses[from].name, network_.buses[to].name);
    if (circuits.empty()) {
      fail(table.origin(),
           "the network file has no line in service between {}; to add one, give r and x", ends);
    }
    if (circuits.size() > 1) {
      table.require("circuit", fmt::format("{} lines join {}", circuits.size(), ends));
    }
    const int index = circuits[table.whole_up_to("circuit", count(circuits)) - 1];
    if (const auto [earlier, first] = amended_.emplace(index, table.origin()); !first) {
      fail(table.origin(), "the line between {} is amended twice; see also line {}", ends,
           earlier->second.line);
    }
    return network_.lines[index];
  }

  int line_end(const CaseTable& table, std::string_view key) {
    const std::string name = bus_name(*table.find(key));
    const auto found = std::ranges::find(network_.buses, name, &Bus::name);
    if (found != network_.buses.end()) return static_cast<int>(found - network_.buses.begin());
    if (table_.has("file")) {
      warn(table.origin(key),
           fmt::format("bus {} is not in the network file, so it is added", name));
    }
    std::erase(network_.left_out, name);
    network_.buses.push_back({.name = name, .origin = table.origin(key)});
    return count(network_.buses) - 1;
  }

  Line& new_line(const CaseTable& table) {
    Line line{
        .from = line_end(table, "from"), .to = line_end(table, "to"), .origin = table.origin()};
    if (network_.physics != Physics::copperplate) table.require("x", "its reactance in ohms");
    if (network_.has_reactive_power()) table.require("r", "its resistance in ohms");
    network_.has_true_impedances &= table.has("r") && (table_.has("file") || table_.has("base_kv"));
    const double kv = base_kv(line);
    const double base_ohms = kv * kv * units_per_mw();
    line.r = table.get<double>("r") / base_ohms;
    line.x = table.get<double>("x") / base_ohms;
    return network_.lines.emplace_back(line);
  }

  /// The voltage at which a new line's ohms apply, which its new buses take too.
  double base_kv(const Line& line) {
    Bus& from = network_.buses[line.from];
    Bus& to = network_.buses[line.to];
    double kv = from.base_kv > 0 ? from.base_kv : to.base_kv;
    const auto stated = table_.get<std::optional<double>>("base_kv");
    if (kv <= 0) {
      // Flows under dc depend only on the ratios of reactances.
      if (network_.has_reactive_power() || (network_.physics == Physics::dc && file_lines_ > 0)) {
        table_.require("base_kv", "it converts the ohms of [[line]]");
      }
      kv = stated.value_or(1);
    }
    if (from.base_kv <= 0) from.base_kv = kv;
    if (to.base_kv <= 0) to.base_kv = kv;
    return kv;
  }

  void read_slack() {
    const toml::node* slack = table_.find("slack");
    if (network_.buses.empty()) {
      network_.buses.push_back({.name = slack != nullptr ? bus_name(*slack) : "1"});
    }
    if (slack != nullptr) move_slack(context_.bus(*slack));
  }

  /// Another of the file's reference buses takes over the ties. Any other bus replaces them all.
  void move_slack(int bus) {
    if (std::exchange(network_.slack, bus) == bus) return;
    const auto own = std::ranges::find_if(
        network_.lines, [&](const Line& line) { return line.is_tie && line.to == bus; });
    if (own == network_.lines.end()) {
      std::erase_if(network_.lines, [](const Line& line) { return line.is_tie; });
      return;
    }
    const double tap = std::exchange(own->tap, 1);
    const double shift = std::exchange(own->shift_radians, 0);
    own->to = own->from;
    for (Line& line : network_.lines) {
      if (!line.is_tie) continue;
      line.from = bus;
      line.tap /= tap;
      line.shift_radians -= shift;
    }
  }

  void read_voltages() {
    const auto v_min = table_.get<std::optional<double>>("v_min");
    const auto v_max = table_.get<std::optional<double>>("v_max");
    static_cast<void>(table_.get<std::optional<double>>("base_kv"));
    const std::vector<bool> references = network_.references();
    for (int i = 0; i < count(network_.buses); ++i) {
      Bus& bus = network_.buses[i];
      bus.v_min = v_min.value_or(bus.v_min);
      bus.v_max = v_max.value_or(bus.v_max);
      if (!references[i] && bus.v_min > bus.v_max) {
        fail(v_min || v_max ? table_.origin(v_min ? "v_min" : "v_max") : bus.origin,
             "at bus {}, v_min ({:g}) is above v_max ({:g})", bus.name, bus.v_min, bus.v_max);
      }
    }
  }

  void read_ratings() {
    const auto default_rating = table_.get<double>("default_rating");
    const auto reinforce = table_.get<std::optional<Build>>("reinforce");
    bool any_rated = false;
    for (Line& line : network_.lines) {
      if (line.is_tie) continue;
      if (std::isinf(line.rating)) line.rating = default_rating;
      any_rated |= std::isfinite(line.rating);
      if (std::isfinite(line.rating) && !line.build) line.build = reinforce;
      if (std::isinf(line.rating) && line.build) {
        fail(line.build->origin, "{} has no rating, so there is nothing to reinforce", line.name);
      }
    }
    if (reinforce && !any_rated) {
      warn(reinforce->origin, "no line has a rating, so none can be reinforced");
    }
  }

  /// What moves the voltages, but is no part of the linear physics that plans them.
  void warn_of_ac_parts() {
    if (!network_.has_reactive_power()) return;
    const auto tapped = std::ranges::find_if(network_.lines, [](const Line& line) {
      return !line.is_tie && (line.tap != 1 || line.shift_radians != 0);
    });
    if (tapped != network_.lines.end()) {
      warn(tapped->origin, fmt::format("taps and phase shifts, here and below, count under dc "
                                       "only; {} takes them as nominal",
                                       name_of(network_.physics, physics_names)));
    }
    const auto charged = std::ranges::find_if(
        network_.lines, [](const Line& line) { return line.charging != 0 || line.leakage != 0; });
    if (charged != network_.lines.end()) {
      warn(charged->origin,
           "line charging and transformers' cores, here and below, count only in the AC check");
    }
  }

  CaseTable table_;
  std::vector<CaseTable> lines_;
  CaseContext& context_;
  Study& study_;
  Network& network_;
  int file_lines_ = 0;
  std::map<int, Origin> amended_;
};

}  // namespace

const KeysOf<Network> network_keys{
    "`[network]`",
    "Without lines there is one bus, and this table can be left out.",
    {{"physics", &Network::physics, takes::one_of(physics_names), "",
      KeyDefault::told("required with lines"), "`\"lindistflow\"` is for radial networks only"},
     {"file",
      takes::file(),
      "",
      {},
      "[MATPOWER, pandapower or two tables](network-files.md)",
      Fingerprinted::no},
     {"load_profile", takes::profile(), "", KeyDefault::told("constant"), "For the file's loads"},
     {"load_scale", takes::number(not_negative), "", 1, "A factor for the file's loads"},
     {"rating_scale", takes::number(positive), "", 1, "A factor for the file's ratings"},
     {"use_generators", takes::flag(), "", true, "Whether the file's generators are taken"},
     {"base_kv", takes::number(positive), "kV", KeyDefault::told("the file's, at that bus"),
      "The line-to-line voltage at which the ohms of `[[line]]` apply"},
     {"slack", takes::bus(), "", KeyDefault::told("the file's, else the first line's `from`"),
      "The bus that holds `v_slack`"},
     {"v_slack", &Network::v_slack, takes::number(slack_per_unit), "per unit", 1,
      "The slack bus's voltage"},
     {"v_min", takes::number(per_unit), "per unit", KeyDefault::told("the file's, else 0.9"),
      "The least at every other bus"},
     {"v_max", takes::number(per_unit), "per unit", KeyDefault::told("the file's, else 1.1"),
      "The most at every other bus"},
     {"default_rating", takes::number(limit_or_inf), "power", infinity,
      "For lines without a rating"},
     {"rating_shape", &Network::rating_shape, takes::one_of({"polygon", "box"}), "", "polygon",
      "How a rating bounds active and reactive flow"},
     {"rating_sides", &Network::rating_sides, takes::whole(3, 360), "", 8, "Of the polygon"},
     {"reinforce", takes::build(), "", {}, "For every rated line without a `build` of its own"},
     {"loss_allowance", &Network::loss_allowance, takes::number(share_below_one), "", 0,
      "A share by which every load is raised, to pay for losses"},
     {"generation_profile", takes::profile() | takes::map(takes::profile()), "",
      KeyDefault::told("constant"),
      R"(For the file's static generators; or one for each type: `{ PV = "sun", WP = "wind" }`)"}}};

const KeysOf<Line> line_keys{
    "`[[line]]`",
    "A line is called `line:FROM-TO`; a second one between the same buses, `line:FROM-TO#2`. "
    "Without both `r` and `x`, the table amends a line of the network file.",
    {{"from", takes::bus(), "", KeyDefault::required(), "One end"},
     {"to", takes::bus(), "", KeyDefault::required(), "The other"},
     {"r", takes::number(not_negative), "ohm", KeyDefault::told("required with voltages"),
      "Its resistance; `dc` needs none"},
     {"x", takes::number(any_number), "ohm", KeyDefault::told("required with physics"),
      "Its reactance"},
     {"rating", &Line::rating, takes::number(limit_or_inf), "power",
      KeyDefault::told("the file's, else `network.default_rating`"),
      "A line of rating 0 may close a loop only if `build.min` is above 0, since its impedance "
      "counts even when it is not built."},
     {"build", &Line::build, takes::build(), "", {}, "The terms on which more rating can be built"},
     {"circuit", takes::whole(1), "", 1,
      "Which of the file's parallel lines to amend; required if it has several"}}};

void read_network(const CaseTable& root, CaseContext& context) {
  NetworkReader(root, context).read();
}

}  // namespace firmgrid

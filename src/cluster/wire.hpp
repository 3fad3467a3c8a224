// Values as bytes between ranks, which run the same build. A type that is not plain data lists its
// members in a function `members(value)`, or has cereal's own `serialize`.
#pragma once

#include <cereal/archives/binary.hpp>
#include <cereal/types/optional.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/vector.hpp>
#include <sstream>
#include <tuple>

#include "history/scenarios.hpp"
#include "solve/benders/cut_pool.hpp"
#include "solve/day/day_solver.hpp"
#include "solve/first_stage.hpp"

namespace firmgrid {

inline auto members(Cut& v) { return std::tie(v.constant, v.slopes); }
inline auto members(Scenario& v) {
  return std::tie(v.day, v.weight, v.inputs, v.cluster, v.distance);
}
inline auto members(DayPrice& v) { return std::tie(v.step_costs, v.cuts, v.shortfall); }
inline auto members(Tolls& v) { return std::tie(v.by_quantity, v.cost_weight); }
inline auto members(Box& v) { return std::tie(v.lower, v.upper); }
inline auto members(FirstStage& v) {
  return std::tie(v.costs, v.units, v.range, v.ties, v.capex, v.budget);
}

namespace lp {
inline auto members(Expression& v) { return std::tie(v.entries, v.constant); }
}  // namespace lp

template <class Value>
concept ListsMembers = requires(Value& value) {
  members(value);
};
template <class Value>
concept PlainData =
    std::is_aggregate_v<Value> && std::is_trivially_copyable_v<Value> && !ListsMembers<Value>;

}  // namespace firmgrid

namespace cereal {

template <class Archive, firmgrid::ListsMembers Value>
void serialize(Archive& archive, Value& value) {
  std::apply([&](auto&... member) { archive(member...); }, members(value));
}

template <class Archive, firmgrid::PlainData Value>
void serialize(Archive& archive, Value& value) {
  archive(binary_data(&value, sizeof value));
}

/// Every pass carries these, so their vectors go in one piece rather than an item at a time.
template <class Archive>
void serialize(Archive& archive, firmgrid::DayMemory& memory) {
  const auto whole = [&](auto& items) {
    std::size_t size = items.size();
    archive(size);
    items.resize(size);
    archive(binary_data(items.data(), size * sizeof(items[0])));
  };
  whole(memory.rows);
  whole(memory.positions);
  archive(memory.present, memory.curve_outputs);
}

}  // namespace cereal

namespace firmgrid {

class WireOut {
 public:
  template <class... Values>
  void operator()(const Values&... values) {
    archive_(values...);
  }
  [[nodiscard]] std::string bytes() { return std::move(stream_).str(); }

 private:
  std::ostringstream stream_;
  cereal::BinaryOutputArchive archive_{stream_};
};

class WireIn {
 public:
  explicit WireIn(std::string bytes) : stream_(std::move(bytes)) {}

  template <class... Values>
  void operator()(Values&... values) {
    archive_(values...);
  }
  template <class Value>
  Value take() {
    Value value{};
    archive_(value);
    return value;
  }

 private:
  std::istringstream stream_;
  cereal::BinaryInputArchive archive_{stream_};
};

/// Without the words that only messages need.
void write_program(WireOut& out, const DayProgram& program);
void read_program(WireIn& in, DayProgram& program);

}  // namespace firmgrid

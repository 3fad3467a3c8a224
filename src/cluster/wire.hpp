// Values as bytes between ranks, which run the same build. An aggregate goes field by field, so a
// new field needs no mention here. Any other type has cereal's own `serialize`.
#pragma once

#include <boost/pfr/core.hpp>
#include <cereal/archives/binary.hpp>
#include <cereal/types/optional.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/vector.hpp>
#include <sstream>

#include "day/day_solver.hpp"

namespace firmgrid {

template <class Value>
concept Aggregate = std::is_aggregate_v<Value> && std::is_class_v<Value> &&
    !requires(Value & value, cereal::BinaryInputArchive& in) {
  value.serialize(in);
};

}  // namespace firmgrid

namespace cereal {

template <class Archive, firmgrid::Aggregate Value>
void serialize(Archive& archive, Value& value) {
  if constexpr (std::is_trivially_copyable_v<Value>) {
    archive(binary_data(&value, sizeof value));
  } else {
    boost::pfr::for_each_field(value, [&](auto& field) { archive(field); });
  }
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

// Compiled once.
void write_program(WireOut& out, const DayProgram& program);
void read_program(WireIn& in, DayProgram& program);

}  // namespace firmgrid

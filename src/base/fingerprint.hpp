#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <string>
#include <string_view>

namespace firmgrid {

/// Fowler, Noll and Vo's hash. Stored files hold these, so what goes into one may never change.
class Fingerprint {
 public:
  void add_text(std::string_view text) {
    for (const unsigned char c : text) hash_ = (hash_ ^ c) * 0x100000001b3;
  }
  /// To nine digits, so that another processor's rounding seldom matters.
  template <class... Numbers>
  void add(Numbers... numbers) {
    (add_text(fmt::format("{:.9g},", static_cast<double>(numbers))), ...);
  }
  [[nodiscard]] std::string text() const { return fmt::format("{:016x}", hash_); }

 private:
  std::uint64_t hash_ = 0xcbf29ce484222325;
};

}  // namespace firmgrid

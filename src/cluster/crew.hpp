// Rank 0 runs the command, and sends each other rank its share of every pass over the days. A rank
// keeps nothing of a day between passes, so the answer does not depend on how many there are.
#pragma once

#include <map>
#include <mutex>

#include "cluster/ranks.hpp"
#include "cluster/shipment.hpp"

namespace firmgrid {

/// Rank 0's side. While one exists, `Workers` share their days with it.
class Crew {
 public:
  explicit Crew(Ranks& ranks);
  Crew(const Crew&) = delete;
  Crew& operator=(const Crew&) = delete;
  /// Dismisses the ranks.
  ~Crew();

  /// Null in a process on its own.
  static Crew* current();
  [[nodiscard]] int size() const { return ranks_.size(); }
  /// This rank's share of its machine.
  [[nodiscard]] int cores() const;

  /// Task i goes to rank i % size, and `own` runs those of rank 0. False, with nothing done, if
  /// another thread is using the ranks.
  bool share(const Workers& workers, const Shipment& shipment, const std::function<void()>& own);
  /// Lets the ranks drop their copies of these workers.
  void forget(const Workers& workers);

 private:
  void gather(const Shipment& shipment, int pending, std::exception_ptr& failure);

  Ranks& ranks_;
  std::mutex busy_;
  std::mutex registry_;
  struct Copies {
    int id = 0;
    int ranks = 1;  ///< Those below this have one.
  };
  std::map<const Workers*, Copies> copies_;
  int next_id_ = 0;
};

/// Any other rank's side: solves what it is sent, until it is dismissed.
void serve_rank_zero(Ranks& ranks);

}  // namespace firmgrid

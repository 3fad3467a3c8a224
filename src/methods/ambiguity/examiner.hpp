#pragma once

#include "methods/ambiguity/adversary.hpp"
#include "methods/ambiguity/distribution.hpp"

namespace firmgrid {

struct AdversaryJob;

/// Works out the worst case of given sizes, with an adversary for each of a problem's days.
///
/// By duality, for any price p of distance the worst mean within the radius is at most
/// p * radius + mean of max [ cost - p * distance ], with equality at the best p.
class Examiner {
 public:
  /// Keeps references.
  Examiner(const Ambiguity& ambiguity, const Problem& problem, Workers& workers);

  /// Starts on new sizes, from a guess at the price of distance. Costs are right to `tolerance`.
  const WorstCase& search(const Sizes& sizes, double radius_dual, double tolerance);
  /// Bounds the worst case of the same sizes from above, and may find a worse one on the way.
  const WorstCase& prove(double effort, const std::function<bool()>& stop);

  /// For the decomposition: each day's worst cost less its distance's price, which is the point's
  /// last entry if there is a radius.
  void evaluate(const DayPass& pass);

  [[nodiscard]] bool is_exact() const { return Adversary::is_exact(ambiguity_, problem_.program); }
  /// By day, the deviations priced at the latest sizes that could be worst at the latest price.
  [[nodiscard]] std::vector<Scenarios> deviations() const;
  /// Every deviation that some sizes have failed to serve.
  [[nodiscard]] Scenarios unserved() const;

 private:
  [[nodiscard]] AdversaryJob job() const;
  /// Sets every day's finding, and returns the bounds of a proof.
  std::vector<double> examine(const AdversaryJob& job, const std::function<bool()>& stop);
  [[nodiscard]] DayValue net_value(Finding worst, int day, double price) const;
  /// The dual bound at the price, from what each day is worth there.
  [[nodiscard]] double dual_value(const std::function<double(int day)>& value) const;
  void take_findings();
  void settle_price(Adversary::Effort effort);

  const Ambiguity& ambiguity_;
  const Problem& problem_;
  Workers& workers_;
  std::vector<AdversaryMemory> adversaries_;

  Sizes sizes_;
  double price_ = 0;
  double tolerance_ = 0;
  /// Whether the last proof met what it found. The next then finds what a quick search misses.
  bool proofs_close_ = false;
  std::vector<Finding> findings_;  ///< Each day's worst at the price.
  std::vector<std::vector<CostedDay>> options_;
  WorstCase worst_;
};

}  // namespace firmgrid

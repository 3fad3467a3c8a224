// The worst mean over the distributions within a distance of the training days.
#include <fmt/format.h>

#include <cmath>

#include "assess/outcome.hpp"
#include "methods/ambiguity/ambiguity_planner.hpp"
#include "methods/ambiguity/box_method.hpp"
#include "report/text_table.hpp"

namespace firmgrid {
namespace {

/// For a comparison, if the case gives no radius.
constexpr double default_confidence = 0.05;

const KeysOf<Ball> wasserstein_keys{
    "`wasserstein`",
    "It needs `radius` or `confidence`. If a case has both, one given by `--set` replaces the "
    "other.",
    {{"radius",
      &Ball::radius,
      takes::number(not_negative) | takes::word("auto"),
      "",
      {},
      "The mean distance by which the days may move, in the series' units, or [chosen by "
      "cross-validation](evidence.md#choosing-the-dial)"},
     {"confidence",
      &Ball::confidence,
      takes::number({0, 1, true, true, "above 0 and below 1"}),
      "",
      {},
      "Gives the radius by [a formula](model.md#the-wasserstein-ball)"},
     {"support", &Ball::support, takes::one_of({"bounded", "unbounded"}), "", "bounded",
      "Whether the series keep to the training days' range, widened by `up` and `down`"}}};

class Wasserstein : public Method {
 public:
  Wasserstein(const Ball& ball, double proof_effort, bool tunes)
      : ball_(ball), proof_effort_(proof_effort), tunes_(tunes) {}

  [[nodiscard]] MethodTraits traits() const override {
    return {.name = "wasserstein", .deviates = true};
  }
  [[nodiscard]] std::unique_ptr<Planner> pose(Dispatcher& dispatcher,
                                              Problem problem) const override {
    return std::make_unique<AmbiguityPlanner>(
        dispatcher, std::move(problem),
        AmbiguitySettings{.ball = ball_, .proof_effort = proof_effort_});
  }
  [[nodiscard]] std::string in_words(const std::string& days,
                                     const Outcome& outcome) const override {
    return fmt::format("wasserstein, within a radius of {} around {}{}",
                       figure(outcome.hedge ? outcome.hedge->radius.value_or(0) : 0), days,
                       ball_.support == Support::unbounded ? ", on unbounded support" : "");
  }

  [[nodiscard]] Dial dial() const override { return {"radius", ball_.radius, tunes_}; }
  /// 0, then steps of about 3 up to the radius of confidence 0.95.
  [[nodiscard]] std::vector<double> dial_values(const Study& study) const override {
    const Ambiguity confident(study, write_day(study, choose_scale(study)),
                              {.ball = Ball{.confidence = 0.95}});
    const double widest = confident.radius().value_or(0);
    if (widest == 0) return {0};
    const double top = std::pow(10, std::floor(std::log10(widest)));
    std::vector<double> radii{0};
    for (const double part : {0.01, 0.03, 0.1, 0.3, 1.0, 3.0}) {
      if (part * top < widest) radii.push_back(part * top);
    }
    radii.push_back(widest);
    return radii;
  }
  [[nodiscard]] MethodPointer with_dial(double value, bool rough) const override {
    return std::make_shared<Wasserstein>(Ball{.radius = value, .support = ball_.support},
                                         rough ? 0 : proof_effort_, false);
  }

  [[nodiscard]] std::vector<Variant> variants(const Study& /*study*/) const override {
    Ball ball = ball_;
    if (!ball.radius && !ball.confidence) ball.confidence = default_confidence;
    return {{"wasserstein", std::make_shared<Wasserstein>(ball, proof_effort_, tunes_)}};
  }
  [[nodiscard]] std::string terms() const override {
    return ball_.radius ? fmt::format("radius {:.4g}", *ball_.radius)
                        : fmt::format("confidence {:g}", ball_.confidence.value_or(0));
  }

 private:
  Ball ball_;
  double proof_effort_;
  bool tunes_;
};

void keep_radius_or_confidence(Ball& ball, const Section& section) {
  if (!ball.radius && !ball.confidence)
    fail(section.origin("name"),
         "wasserstein needs method.radius or method.confidence, such as 0.05");
  if (!ball.radius || !ball.confidence) return;
  // An override cannot remove a key, so one given that way replaces the file's other one.
  const bool radius_set = section.origin("radius").line == 0;
  if (radius_set == (section.origin("confidence").line == 0))
    fail(section.origin("radius"), "give method.radius or method.confidence, not both");
  (radius_set ? ball.confidence : ball.radius).reset();
}

MethodPointer read_wasserstein(MethodReading& reading) {
  const Section& section = reading.section;
  Ball ball = section.read(wasserstein_keys);
  const bool is_auto = section.says("radius", "auto");
  if (is_auto) ball.radius = 0;  // Until it is chosen, any radius will do to check the case.
  if (reading.chosen) keep_radius_or_confidence(ball, section);
  return std::make_shared<Wasserstein>(ball, section.get<double>("proof_effort"),
                                       is_auto && ball.radius);
}

}  // namespace

MethodType wasserstein_method() {
  return {"wasserstein", {&wasserstein_keys, &proof_keys}, read_wasserstein};
}

}  // namespace firmgrid

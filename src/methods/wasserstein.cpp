// The worst mean over the distributions within a distance of the training days.
#include <fmt/format.h>

#include <cmath>

#include "assess/outcome.hpp"
#include "methods/ambiguity/ball_planner.hpp"
#include "methods/ambiguity/box_method.hpp"
#include "report/text_table.hpp"

namespace firmgrid {
namespace {

/// If the case gives no radius: under scaled distance, and in a comparison.
constexpr double default_confidence = 0.05;

const KeysOf<Ball> wasserstein_keys{
    "`wasserstein`",
    "Under raw distance it needs `radius` or `confidence`. If a case has both, one given by "
    "`--set` "
    "replaces the other.",
    {{"distance", &Ball::distance, takes::one_of({"raw", "scaled"}), "",
      KeyDefault::by_format("raw", "scaled"),
      "Whether a change counts in the series' own unit, or as a share of its peak, so that the "
      "plan does not depend on units"},
     {"radius",
      &Ball::radius,
      takes::number(not_negative) | takes::word("auto"),
      "",
      {},
      "The mean distance by which the days may move, or [chosen by "
      "cross-validation](evidence.md#choosing-the-dial)"},
     {"confidence", &Ball::confidence, takes::number({0, 1, true, true, "above 0 and below 1"}), "",
      KeyDefault::told("0.05 under scaled distance"),
      "Gives the radius by [a formula](model.md#the-wasserstein-ball)"},
     {"support", &Ball::support, takes::one_of({"bounded", "unbounded"}), "", "bounded",
      "Whether the series keep to the training days' range, widened by `up` and `down`"},
     {"unseen_share", takes::number(any_share) | takes::word("auto"), "",
      KeyDefault::told("`\"auto\"` under scaled distance, unless the case gives a number for "
                       "`radius` or `confidence`; else 0"),
      "[Widens that range](model.md#the-wasserstein-ball) for this share of the year. `\"auto\"` "
      "is the share that lies more than a week from every training day."}}};

class Wasserstein : public Method {
 public:
  Wasserstein(const Ball& ball, double proof_effort, RadiusSource source)
      : ball_(ball), proof_effort_(proof_effort), source_(source) {}

  [[nodiscard]] MethodTraits traits() const override {
    return {.name = "wasserstein", .deviates = true};
  }
  [[nodiscard]] std::unique_ptr<Planner> pose(Dispatcher& dispatcher,
                                              Problem problem) const override {
    return std::make_unique<BallPlanner>(dispatcher, std::move(problem), ball_, proof_effort_,
                                         source_);
  }
  [[nodiscard]] std::string in_words(const std::string& days,
                                     const Outcome& outcome) const override {
    return fmt::format("wasserstein, within a {}radius of {} around {}{}",
                       ball_.distance == Distance::scaled ? "scaled " : "",
                       figure(outcome.hedge ? outcome.hedge->radius.value_or(0) : 0), days,
                       ball_.support == Support::unbounded ? ", on unbounded support" : "");
  }

  [[nodiscard]] Dial dial() const override {
    return {"radius", ball_.radius, source_ == RadiusSource::to_validate};
  }
  /// Steps of about 3, up to the radius of confidence 0.95. Folds show only the seasons that the
  /// history has, so the steps start not from 0 but from the unseen share of the default radius.
  [[nodiscard]] std::vector<double> dial_values(const Study& study) const override {
    const double widest = radius_at(0.95, study);
    if (widest == 0) return {0};
    const double least = ball_.distance == Distance::scaled
                             ? ball_.widening(study) * radius_at(default_confidence, study)
                             : 0;
    const double top = std::pow(10, std::floor(std::log10(widest)));
    std::vector<double> radii{least};
    for (const double part : {0.01, 0.03, 0.1, 0.3, 1.0, 3.0}) {
      if (part * top > 1.5 * least && part * top < widest) radii.push_back(part * top);
    }
    radii.push_back(widest);
    return radii;
  }
  [[nodiscard]] MethodPointer with_dial(double value, bool rough) const override {
    Ball ball = ball_;
    ball.radius = value;
    return std::make_shared<Wasserstein>(ball, rough ? 0 : proof_effort_, RadiusSource::validated);
  }

  [[nodiscard]] std::vector<Variant> variants(const Study& /*study*/) const override {
    Ball ball = ball_;
    if (!ball.radius && !ball.confidence) ball.confidence = default_confidence;
    return {{"wasserstein", std::make_shared<Wasserstein>(ball, proof_effort_, source_)}};
  }
  [[nodiscard]] std::string terms() const override {
    return (ball_.radius ? fmt::format("radius {:.4g}", *ball_.radius)
                         : fmt::format("confidence {:g}", ball_.confidence.value_or(0))) +
           (ball_.distance == Distance::scaled ? ", scaled" : "");
  }

 private:
  [[nodiscard]] double radius_at(double confidence, const Study& study) const {
    Ball ball = ball_;
    ball.radius.reset();
    ball.confidence = confidence;
    return Ambiguity(study, write_day(study, choose_scale(study)), {.ball = ball})
        .radius()
        .value_or(0);
  }

  Ball ball_;
  double proof_effort_;
  RadiusSource source_;
};

void keep_radius_or_confidence(Ball& ball, const Section& section) {
  if (!ball.radius && !ball.confidence)
    fail(section.origin("name"),
         "wasserstein needs method.radius or method.confidence, such as 0.05, or else "
         "method.distance = \"scaled\", which has a default");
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
  const bool scaled = ball.distance == Distance::scaled;
  const bool by_default = scaled && !ball.radius && !ball.confidence;
  if (by_default) ball.confidence = default_confidence;
  if (reading.chosen) keep_radius_or_confidence(ball, section);
  const bool tunes = is_auto && ball.radius;
  // A case that sizes its own ball gets the support that it states, and no more.
  if (section.has("unseen_share")) {
    ball.unseen_share = section.get<std::optional<double>>("unseen_share");
  } else if (scaled && (by_default || tunes) && ball.support == Support::bounded) {
    ball.unseen_share.reset();
  }
  return std::make_shared<Wasserstein>(ball, section.get<double>("proof_effort"),
                                       tunes ? RadiusSource::to_validate : RadiusSource::settled);
}

}  // namespace

MethodType wasserstein_method() {
  return {"wasserstein", {&wasserstein_keys, &proof_keys}, read_wasserstein};
}

}  // namespace firmgrid

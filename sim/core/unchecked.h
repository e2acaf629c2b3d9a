// What a run could not check, on its way from wherever that shows to the report.
#pragma once

#include <compare>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

namespace reclaimsim {

struct Unchecked {
  std::string property;
  std::string reason;

  friend auto operator<=>(const Unchecked&, const Unchecked&) = default;
  static auto parts(auto& self) { return std::tie(self.property, self.reason); }
};

// The property of a call that the harness refused, since it cannot simulate it. A failure of such
// a run may be the refusal's doing, so it is the harness's fault.
constexpr std::string_view kUnsimulatedCalls = "unsimulated-calls";

// The property of a thread that runs freely beside the simulation. Such a run may not repeat.
constexpr std::string_view kThreadSchedules = "thread-schedules";

bool names_stray_thread(std::span<const Unchecked> all);

// Keeps `all` sorted, free of repeats and short, so that the order of adding does not matter.
void add_unchecked(std::vector<Unchecked>& all, std::span<const Unchecked> more);

// While one exists, it hears of each Recorder::unchecked() in this process, once.
class UncheckedListener {
 public:
  explicit UncheckedListener(std::function<void(const Unchecked&)> on_new = {});
  UncheckedListener(const UncheckedListener&) = delete;
  UncheckedListener& operator=(const UncheckedListener&) = delete;
  ~UncheckedListener();

  void hear(const Unchecked& unchecked);
  [[nodiscard]] const std::vector<Unchecked>& heard() const { return heard_; }

 private:
  std::function<void(const Unchecked&)> on_new_;
  std::vector<Unchecked> heard_;
  UncheckedListener* previous_;
};

}  // namespace reclaimsim

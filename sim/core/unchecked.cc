#include "sim/core/unchecked.h"

#include <algorithm>
#include <atomic>
#include <utility>

#include "reclaimsim/subject.h"

namespace reclaimsim {
namespace {

UncheckedListener* listener = nullptr;
// Not a mutex, which would be a place to switch threads.
std::atomic_flag listener_is_busy;

}  // namespace

bool names_stray_thread(std::span<const Unchecked> all) {
  return std::ranges::find(all, kThreadSchedules, &Unchecked::property) != all.end();
}

void add_unchecked(std::vector<Unchecked>& all, std::span<const Unchecked> more) {
  constexpr std::ptrdiff_t kMostReasons = 12;  // of one property
  for (const Unchecked& each : more) {
    const auto place = std::ranges::lower_bound(all, each);
    if (place != all.end() && *place == each) continue;
    all.insert(place, each);
    const auto same = std::ranges::equal_range(all, each.property, {}, &Unchecked::property);
    if (std::ssize(same) > kMostReasons) all.erase(same.end() - 1);
  }
}

UncheckedListener::UncheckedListener(std::function<void(const Unchecked&)> on_new)
    : on_new_(std::move(on_new)), previous_(std::exchange(listener, this)) {}

UncheckedListener::~UncheckedListener() { listener = previous_; }

void UncheckedListener::hear(const Unchecked& unchecked) {
  if (std::ranges::binary_search(heard_, unchecked)) return;
  add_unchecked(heard_, {&unchecked, 1});
  if (on_new_ && std::ranges::binary_search(heard_, unchecked)) on_new_(unchecked);
}

void Recorder::unchecked(std::string property, std::string reason) {
  while (listener_is_busy.test_and_set(std::memory_order_acquire)) {
  }
  if (listener != nullptr) listener->hear({std::move(property), std::move(reason)});
  listener_is_busy.clear(std::memory_order_release);
}

}  // namespace reclaimsim

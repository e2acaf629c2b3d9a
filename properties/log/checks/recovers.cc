// recovers: a master stops only for a cause, a new one comes up whenever enough backups answer, and
// it has every object whose write was acknowledged.
#include <fmt/core.h>

#include "properties/log/checks/checks.h"
#include "properties/log/checks/difference.h"

namespace reclaimsim::log {
namespace {

constexpr const char* kRecovers = "recovers";

Violation needless_failure(std::string_view what, const model::Store& store, std::size_t backups_up,
                           const target::Answer& answer) {
  return {.property = kRecovers,
          .message = fmt::format("{} with {} of {} backups up: {}", what, backups_up,
                                 store.limits().backups, answer.text),
          .ends_history = true};
}

}  // namespace

Check check_stop(const model::Store& store, std::size_t backups_up, const target::Answer& answer) {
  if (answer.reply == model::Reply::unavailable && !store.must_serve(backups_up)) {
    return std::nullopt;
  }
  return needless_failure("the master stopped", store, backups_up, answer);
}

Check check_failed_recovery(const model::Store& store, std::size_t backups_up,
                            const target::Answer& answer) {
  if (answer.reply == model::Reply::unavailable && !store.must_recover(backups_up)) {
    return std::nullopt;
  }
  return needless_failure("recovery failed", store, backups_up, answer);
}

Check check_nothing_lost(const model::Store& store, const model::Objects& recovered) {
  const auto difference = first_difference(store.objects(), recovered);
  if (!difference) return std::nullopt;
  return Violation{kRecovers, "an acknowledged write is lost: " + describe(*difference),
                   difference->expected};
}

}  // namespace reclaimsim::log

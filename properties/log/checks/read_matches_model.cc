// read-matches-model: every reply, refusal and read is the model's, and versions only rise.
#include <fmt/core.h>

#include "properties/log/checks/checks.h"
#include "properties/log/checks/difference.h"
#include "properties/log/explain/words.h"

namespace reclaimsim::log {
namespace {

constexpr const char* kReadMatchesModel = "read-matches-model";

Check wrong_read(const std::optional<Difference>& difference) {
  if (!difference) return std::nullopt;
  return Violation{
      kReadMatchesModel, describe(*difference),
      difference->actual == target::Version{} ? difference->expected : difference->actual};
}

}  // namespace

Check check_reply(const model::Write& write, model::Reply predicted, const target::Answer& answer) {
  if (answer.reply == predicted) return std::nullopt;
  return Violation{kReadMatchesModel,
                   fmt::format("to the {} of {} the model says '{}' and the log says '{}'",
                               write.value ? "put" : "delete", describe(write.key),
                               reply_words(predicted), answer.text)};
}

Check check_new_version(const model::Store& store, target::Version version) {
  if (raw(version) > store.highest_version()) return std::nullopt;
  return Violation{kReadMatchesModel,
                   fmt::format("a put got version {}, but an earlier one got version {}",
                               raw(version), store.highest_version()),
                   version};
}

Check check_read(const model::Store& store, const model::Key& key,
                 const std::optional<model::Object>& served) {
  const auto found = store.objects().find(key);
  return wrong_read(difference_at(key, found == store.objects().end() ? nullptr : &found->second,
                                  served ? &*served : nullptr));
}

Check check_reads(const model::Store& store, const model::Objects& served) {
  return wrong_read(first_difference(store.objects(), served));
}

}  // namespace reclaimsim::log

// What clients do: put, delete and get.
#include <fmt/core.h>

#include "properties/log/checks/checks.h"
#include "properties/log/events/operation.h"
#include "properties/log/explain/words.h"
#include "properties/log/state/settings.h"

namespace reclaimsim::log {
namespace {

model::Key key_of(const Event& event) {
  return {event.number("table", 0), std::string(event.argument(0))};
}

void tell_of_death(const Rig& rig, const model::Write& write) {
  const auto old = rig.state.store.objects().find(write.key);
  if (old == rig.state.store.objects().end()) return;
  const target::Version version{old->second.version};
  rig.reporter.tell({fmt::format("a client {} {}", write.value ? "overwrote" : "deleted",
                                 describe(write.key, version)),
                     {version}});
}

std::string run_write(const Rig& rig, const model::Write& write) {
  model::Store& store = rig.state.store;
  Budget::spend(rig.state.budget.writes);
  const model::Reply predicted = store.predict(write, rig.target.backups_up());
  if (predicted == model::Reply::too_large) rig.probe("write-too-large");
  if (predicted == model::Reply::unavailable) rig.probe("write-without-backups");
  if (predicted == model::Reply::ok) {
    if (rig.reporter.narrating()) tell_of_death(rig, write);
    store.begin(write);
  }

  const target::Answer answer = rig.target.write(write);
  // A write that is acknowledged in spite of a disk error must survive the recovery.
  const auto stop = rig.target.stop();
  if (stop && (stop->killed || answer.reply != model::Reply::ok)) return {};
  if (!rig.reporter.report(check_reply(write, predicted, answer))) return answer.text;
  const bool stored = predicted == model::Reply::ok && write.value;
  if (stored) rig.reporter.report(check_new_version(store, answer.version));
  if (predicted == model::Reply::ok) store.acknowledge(raw(answer.version));
  if (stop) return {};
  rig.reporter.report(check_read(store, write.key, rig.target.get(write.key)));
  if (stored) return fmt::format("version {}", raw(answer.version));
  return std::string(reply_words(predicted));
}

std::string run_put(const Rig& rig, const Event& event) {
  return run_write(rig, {key_of(event), rig.state.next_value(event.number("bytes", kStampBytes))});
}

std::string run_delete(const Rig& rig, const Event& event) {
  return run_write(rig, {key_of(event), std::nullopt});
}

std::string run_get(const Rig& rig, const Event& event) {
  const model::Key key = key_of(event);
  const std::optional<model::Object> object = rig.target.get(key);
  rig.reporter.report(check_read(rig.state.store, key, object));
  if (!object) return "not found";
  if (rig.reporter.narrating()) {
    rig.reporter.recorder().note(fmt::format("{}: version {}, {} bytes", describe(key),
                                             object->version, object->value.size()));
  }
  return fmt::format("version {}", object->version);
}

}  // namespace

std::vector<Operation> request_operations() {
  constexpr auto kRole = EventSpec::Role::request;
  const std::vector<Field> key{name_field("key")};
  const Field table = number_field("table", 0, kMostCount);
  const Field bytes = number_field("bytes", kStampBytes, kMostSimulatedSegmentBytes);
  const char* const put_help =
      "write or overwrite an object, with a value of 4 bytes unless told otherwise";
  return {{{"put", key, {table, bytes}, kRole, put_help}, run_put},
          {{"delete", key, {table}, kRole, "delete an object"}, run_delete},
          {{"get", key, {table}, kRole, "read an object"}, run_get}};
}

}  // namespace reclaimsim::log

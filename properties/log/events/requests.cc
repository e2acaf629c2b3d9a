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
  rig.reporter.tell(fmt::format("a client {} {}", write.value ? "overwrote" : "deleted",
                                describe(write.key, version)),
                    {{version}});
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

Event request_for(const char* word, const model::Key& key) {
  return with_option({word, {key.name}}, "table", key.table);
}

model::Key& draw_key(Drawer& draw) {
  Habits& habits = draw.habits;
  if (!draw.choices.one_in(habits.same_key_odds))
    habits.last_key = draw.choices.below(habits.keys.size());
  return habits.keys[habits.last_key];
}

Event draw_put(Drawer& draw) {
  Choices& choices = draw.choices;
  const model::Key& key = draw_key(draw);
  const std::size_t limit = draw.store.limits().object_bytes;
  if (key.name.size() + kStampBytes > limit || !choices.one_in(draw.habits.large_value_odds)) {
    return request_for("put", key);
  }
  const std::uint64_t most = limit - key.name.size();
  const std::uint64_t bytes =
      choices.one_in(3) ? choices.between(most, most + 1) : choices.between(kStampBytes, most);
  return with_option(request_for("put", key), "bytes", bytes);
}

Event draw_delete(Drawer& draw) {
  model::Key& key = draw_key(draw);
  const auto& objects = draw.store.objects();
  if (!objects.contains(key) && !objects.empty() && !draw.choices.one_in(8)) {
    return request_for("delete", draw.choices.pick(objects).first);
  }
  Event event = request_for("delete", key);
  // Few keys collide more, but then none stays deleted for long.
  if (draw.choices.one_in(draw.habits.retired_key_odds))
    key.name = std::to_string(++draw.habits.new_keys);
  return event;
}

Event draw_get(Drawer& draw) { return request_for("get", draw_key(draw)); }

}  // namespace

std::vector<Operation> request_operations() {
  using enum EventSpec::Role;
  const std::vector<Field> key{name_field("key")};
  const Field table = number_field("table", 0, kMostCount);
  const Field bytes = number_field("bytes", kStampBytes, kMostSimulatedSegmentBytes);
  const char* const put_help =
      "write or overwrite an object, with a value of 4 bytes unless told otherwise";
  return {{{"put", key, {table, bytes}, request, put_help},
           run_put,
           {20, {}, kit::kVital},
           draw_put,
           {},
           only_a_roll},
          {{"delete", key, {table}, request, "delete an object"},
           run_delete,
           {7},
           draw_delete,
           {},
           only_a_roll},
          {{"get", key, {table}, request, "read an object"}, run_get, {1}, draw_get}};
}

}  // namespace reclaimsim::log

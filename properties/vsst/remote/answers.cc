// What any answer of an adapter may carry.
#include "properties/vsst/remote/remote_target.h"
#include "properties/vsst/remote/shape.h"
#include "properties/vsst/remote/wire.h"

namespace reclaimsim::vsst {

using nlohmann::json;

Result RemoteTarget::call(const char* op, json request, const Read& read) {
  request["op"] = op;
  const json answer = checked_answer(adapter_, adapter_.call(request));
  try {
    Result result = read_result(answer);
    read_tree(answer);
    if (recorder_.narrating()) read_notes(answer);
    if (read && result.error.empty() && !(disk_ && halt_ == Halt::dead)) read(answer);
    return result;
  } catch (const json::exception& error) {
    adapter_.malformed(error.what());
  }
}

void RemoteTarget::call_for_nothing(const char* op, json request) {
  const Result result = call(op, std::move(request));
  if (result.applied + result.unsure > 0 || !result.error.empty()) {
    adapter_.malformed("arming or disarming a fault did more than that");
  }
}

Answer<Did> RemoteTarget::call_for_step(const char* op, json request) {
  Did did;
  Result result = call(op, std::move(request), [&](const json& answer) {
    if (answer.contains("did")) did = answer["did"].get<std::string>();
  });
  return {std::move(result), std::move(did)};
}

Result RemoteTarget::read_result(const json& answer) {
  Result result{answer.value("refused", false), answer.value("storage-error", ""),
                answer.value("applied", std::size_t{0}), answer.value("unsure", std::size_t{0}),
                answer.value("too-large", false)};
  if (result.applied > prepared_ || result.unsure > prepared_ - result.applied) {
    adapter_.malformed("it applies more ingestions than were prepared");
  }
  prepared_ -= result.applied + result.unsure;
  disk_ ? follow_disk(!result.error.empty()) : read_halt(answer);
  busy_.clear();
  for (const json& service : answer.value("busy", json::array())) {
    if (service == "compaction") busy_.insert(Service::compaction);
    if (service == "flush") busy_.insert(Service::flush);
  }
  return result;
}

// An error calls for a restart only once it has reached a caller.
void RemoteTarget::follow_disk(bool has_failed) {
  const Outage outage = adapter_.outage();
  if (outage.met_error && has_failed) halt_ = Halt::cannot_write;
  if (outage.is_dead) halt_ = Halt::dead;
}

void RemoteTarget::read_halt(const json& answer) {
  const std::string down = answer.value("down", "");
  lost_power_ = down == "power-loss";
  if (down.empty()) {
    halt_ = Halt::none;
  } else if (down == "kill" || lost_power_) {
    halt_ = Halt::dead;
  } else if (down == "io-error" || down == "read-error") {
    halt_ = down == "io-error" ? Halt::cannot_write : Halt::cannot_read;
  } else {
    adapter_.malformed("`down` names no fault");
  }
}

void RemoteTarget::holds_flushed_keys() {
  if (!has_shown_files_) {
    const std::string reason = "no answer has `files`, though keys were flushed";
    if (!disk_) Recorder::unchecked("no-leak", reason);
    Recorder::unchecked("no-referenced-reclaim", reason);
  }
  if (!has_shown_tables_)
    Recorder::unchecked("levels-ordered", "no answer has `tables`, though keys were flushed");
}

void RemoteTarget::read_tree(const json& answer) {
  has_shown_tables_ = has_shown_tables_ || answer.contains("tables");
  has_shown_files_ = has_shown_files_ || answer.contains("files");
  if (answer.contains("tables") || answer.contains("also-uses")) {
    Holdings::Contents contents = holdings_.latest();
    if (answer.contains("also-uses")) answer["also-uses"].get_to(contents.other_files);
    if (answer.contains("tables")) {
      contents.levels = {};
      for (const json& object : answer["tables"].get_ref<const json::array_t&>()) {
        TableInfo table = wire::table_in(object);
        if (table.level >= kMostLevels) adapter_.malformed("a table lies below level 6");
        contents.levels[table.level].push_back(std::move(table));
      }
    }
    holdings_.set_latest(std::move(contents));
  }
  if (answer.contains("files")) holdings_.set_files(answer["files"].get<std::set<std::string>>());
  if (answer.contains("read-deleted")) answer["read-deleted"].get_to(untold_.read_deleted);
}

void RemoteTarget::read_notes(const json& answer) {
  const auto tell = [&](std::string words, Topic topic) {
    recorder_.note(words);
    untold_.deeds.push_back({std::move(words), std::move(topic)});
  };
  for (const json& note : answer.value("notes", json::array())) {
    tell(note.get<std::string>(), {.keys = model::Range()});
  }
  if (answer.contains("struck")) {
    tell("meets " + answer["struck"].get<std::string>(), {});
  }
}

}  // namespace reclaimsim::vsst

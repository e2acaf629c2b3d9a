// Flushes, compactions, families and options, beside other clients.
#include <fmt/format.h>
#include <rocksdb/convenience.h>
#include <rocksdb/experimental.h>

#include <algorithm>

#include "properties/rocksdb/clients/calls.h"
#include "properties/rocksdb/clients/sights.h"
#include "properties/rocksdb/events/arguments.h"
#include "properties/rocksdb/target/files.h"
#include "properties/rocksdb/target/knobs.h"
#include "properties/rocksdb/target/upkeep.h"

namespace reclaimsim::rocksdb_subject {
namespace {

std::string serve_flush(SharedRig& rig, const Request& request) {
  const std::vector<FamilyRef> families =
      is_set(request.event, "all") ? rig.all_families() : std::vector{request.family};
  rocksdb::FlushOptions options;
  options.wait = request.event.option("wait") != "no";
  std::vector<Family*> handles;
  Names durable;
  for (const FamilyRef& family : families) {
    handles.push_back(family->handle.get());
    if (options.wait) durable.push_back(family->life->id);
  }
  const kit::CallId call = rig.history.begin([durable](model::ExposedStore& state) {
    for (const std::string& id : durable) state.flush(id);
  });
  rig.history.returned(call);  // it promises nothing of later writes
  return conclude(rig, call,
                  rig.judge("Flush", rig.db().Flush(options, handles), Refusal::is_allowed),
                  {"Flush"});
}

std::string serve_compact_range(SharedRig& rig, const Request& request) {
  const Bounds bounds(request.event);
  if (bounds.backwards()) return refused("the range is backwards");
  Family* const family = request.family->handle.get();
  const Status status = rig.db().CompactRange(
      compact_range_options(rig.db(), family, request.event), family, bounds.from(), bounds.to());
  // What it had written by then stays until the next periodic sweep.
  if (status.IsManualCompactionPaused()) rig.may_have_strays = true;
  return rig.judge("CompactRange", status, Refusal::is_allowed).reply;
}

std::string serve_compact_files(SharedRig& rig, const Request& request) {
  Family* const family = request.family->handle.get();
  const Picked picked = pick_files(rig.instance->layout(family), request.event);
  if (picked.files.empty()) return refused("no such files");
  const int level = clamped_level(rig.db(), family, picked.level + request.event.number("down", 1));
  const Status status =
      rig.db().CompactFiles(compact_files_options(request.event), family, picked.names(), level);
  if (status.IsManualCompactionPaused()) rig.may_have_strays = true;
  return rig.judge("CompactFiles", status, Refusal::is_allowed).reply;
}

std::string serve_suggestion(SharedRig& rig, const Request& request) {
  const Bounds bounds(request.event);
  if (bounds.backwards()) return refused("the range is backwards");
  const Status status = rocksdb::experimental::SuggestCompactRange(
      &rig.db(), request.family->handle.get(), bounds.from(), bounds.to());
  return rig.judge("SuggestCompactRange", status, Refusal::is_allowed).reply;
}

std::string serve_promotion(SharedRig& rig, const Request& request) {
  if (std::exchange(request.family->is_being_promoted, true))
    return refused("db.h forbids two at once");
  Family* const family = request.family->handle.get();
  const int level = clamped_level(rig.db(), family, request.event.number("to-level", 1));
  const Status status = rocksdb::experimental::PromoteL0(&rig.db(), family, level);
  request.family->is_being_promoted = false;
  return rig.judge("PromoteL0", status, Refusal::is_allowed).reply;
}

// Another client may flush a range delete into the very files that go, so none can stand for them.
std::string serve_drop_files(SharedRig& rig, const Request& request) {
  const Event& event = request.event;
  if (!event.options.contains("family")) return refused("the default family keeps its files");
  if (event.arguments[1] < event.arguments[0]) return refused("the range is backwards");
  request.family->life->is_unspecified = true;
  Recorder::unchecked(
      std::string(kReadMatchesModel),
      "among several clients, a family's rows are not compared once `drop-files` has run on it");
  const rocksdb::Slice from = event.arguments[0];
  const rocksdb::Slice to = event.arguments[1];
  const Status status = rocksdb::DeleteFilesInRange(&rig.db(), request.family->handle.get(), &from,
                                                    &to, is_set(event, "inclusive"));
  return rig.judge("DeleteFilesInRange", status, Refusal::is_allowed).reply;
}

std::string serve_create_family(SharedRig& rig, const Request& request) {
  const std::string& name = request.event.arguments[0];
  if (rig.lives.contains(name)) return refused("it exists");
  const std::string id = fmt::format("{}@{}", name, request.serial);
  rig.lives[name] =
      std::make_shared<FamilyLife>(FamilyLife{.name = name, .id = id, .is_in_doubt = true});
  const kit::CallId call =
      rig.history.begin([id](model::ExposedStore& state) { state.store.families[id]; });
  Family* handle = nullptr;
  const Status status = rig.db().CreateColumnFamily(rig.instance->options(name), name, &handle);
  const Ending ending = rig.judge("CreateColumnFamily", status);
  if (ending.done()) {
    rig.adopt(handle);
  } else if (handle != nullptr) {
    rig.db().DestroyColumnFamilyHandle(handle);
  }
  return conclude(rig, call, ending, {"CreateColumnFamily"});
}

std::string serve_drop_family(SharedRig& rig, const Request& request) {
  const std::string& name = request.event.arguments[0];
  const auto needs_it = [&](const auto& each) {
    return std::ranges::count(each.second->families, name) > 0;
  };
  if (std::ranges::any_of(rig.transactions, needs_it)) return refused("a transaction needs it");
  const FamilyRef family = take_out(rig.families, name);
  if (!family) return refused("no family " + name);
  family->life->is_in_doubt = family->life->is_unspecified = true;
  rig.may_have_strays = true;  // what a job was writing for it stays until the next periodic sweep
  // Nor may a transaction need it that a crash would bring back.
  Ending ending =
      rig.judge("FlushWAL", rig.config.transactional() ? rig.db().FlushWAL(true) : Status());
  if (ending.done())
    ending = rig.judge("DropColumnFamily", rig.db().DropColumnFamily(family->handle.get()));
  if (ending.done()) rig.lives.erase(name);
  return ending.reply;
}

std::string serve_option(SharedRig& rig, const Request& request) {
  SharedFamily& family = *request.family;
  const Knob& turned = knob(request.event.arguments[0]);
  const std::string name(turned.option_name());
  const std::string text(
      turned.text_of(word_to_set(rig.config.of(family.life->name), request.event)));
  if (!family.options_being_set.insert(name).second) return refused("another client is setting it");
  const Ending ending = rig.judge(
      "SetOptions", rig.db().SetOptions(family.handle.get(), {{name, text}}), Refusal::is_allowed);
  if (!ending.refused()) family.options.erase(name);
  if (ending.done()) family.options[name] = text;
  family.options_being_set.erase(name);
  return ending.reply;
}

std::string serve_disable_deletions(SharedRig& rig, const Request&) {
  const Ending ending = rig.judge("DisableFileDeletions", rig.db().DisableFileDeletions());
  ++rig.deletions_disabled;
  return ending.reply;
}

std::string serve_enable_deletions(SharedRig& rig, const Request&) {
  if (rig.deletions_disabled == 0) return refused("they are enabled");
  --rig.deletions_disabled;
  return rig.judge("EnableFileDeletions", enable_file_deletions(rig.db())).reply;
}

std::string serve_listing(SharedRig& rig, const Request& request) {
  const std::string& what = request.event.arguments[0];
  return rig.judge("listing " + what, list_files(rig.db(), request.family->handle.get(), what))
      .reply;
}

std::string serve_hold(SharedRig& rig, const Request& request) {
  const std::string& what = request.event.arguments[0];
  return rig.judge("holding " + what, hold_briefly(rig.db(), what)).reply;
}

std::string serve_resume(SharedRig& rig, const Request&) {
  return rig.judge("Resume", rig.db().Resume(), Refusal::is_allowed).reply;
}

}  // namespace

std::vector<ClientCall> maintenance_calls() {
  return {{"flush", "flush", serve_flush, {"twice"}},
          {"compact-range", "compaction", serve_compact_range},
          {"compact-files", "compaction", serve_compact_files},
          {"suggest-compaction", "compaction", serve_suggestion},
          {"promote-level0", "compaction", serve_promotion},
          {"drop-files", "compaction", serve_drop_files},
          {"create-family", "setup", serve_create_family},
          {"drop-family", "setup", serve_drop_family},
          {"set-option", "setup", serve_option},
          {"unset-option", "setup", serve_option},
          {"disable-deletions", "setup", serve_disable_deletions},
          {"enable-deletions", "setup", serve_enable_deletions},
          {"list-files", "upkeep", serve_listing},
          {"hold", "upkeep", serve_hold},
          {"resume", "upkeep", serve_resume}};
}

}  // namespace reclaimsim::rocksdb_subject

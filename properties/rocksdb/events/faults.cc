// Faults of the disk, and damage to bytes that were synced.
#include <fmt/format.h>

#include "properties/rocksdb/checks/checks.h"
#include "properties/rocksdb/events/operation.h"
#include "properties/rocksdb/state/scripted_faults.h"
#include "properties/rocksdb/target/files.h"

namespace reclaimsim::rocksdb_subject {
namespace {

std::string inject_fault(Rig& rig, const Event& event) {
  if (is_error(event) && rig.config.is("transactions", "write-unprepared")) {
    return refused("such a transaction asserts, as it is deleted, that its rollback is written");
  }
  if (is_set(event, "next") && rig.disk.armed()) {
    rig.next_fault = event;
    return "waits for the armed fault";
  }
  script_fault_event(rig.script, event);
  apply_fault_event(rig.disk, event);
  return "ok";
}

// Says which bit it has flipped. Empty if there is no such file.
std::string flip_bit(rocksdb::Env& env, const std::string& directory, const Event& event) {
  const std::map<std::string_view, std::string_view> marks = {
      {"table", ".sst"}, {"blob", ".blob"}, {"wal", ".log"}, {"manifest", "MANIFEST-"}};
  std::vector<std::pair<std::string, std::string>> files;
  for (const std::string& name : names_in(env, directory)) {
    if (name.find(marks.at(event.argument(0))) == std::string::npos) continue;
    auto& [path, bytes] = files.emplace_back(fmt::format("{}/{}", directory, name), "");
    if (!ReadFileToString(&env, path, &bytes).ok() || bytes.empty()) files.pop_back();
  }
  if (files.empty()) return "";
  auto& [path, bytes] = files[event.number("skip", 0) % files.size()];
  std::size_t offset = event.number("byte", 0) % bytes.size();
  if (is_set(event, "from-end")) offset = bytes.size() - 1 - offset;
  const std::uint64_t bit = event.number("bit", 0);
  bytes[offset] = static_cast<char>(bytes[offset] ^ (1 << bit));
  if (!WriteStringToFile(&env, bytes, path, true).ok()) throw HarnessError("cannot write " + path);
  return fmt::format("bit {} of byte {} of {}, of {} bytes, is flipped", bit, offset, path,
                     bytes.size());
}

std::string objection_to_corruption(const Rig& rig, const Event& event) {
  if (rig.config.is("read_verify_checksums", "false")) return "reads verify no checksums";
  if (rig.history.allowed(Loss::process).size() > 1) return "a kill could lose writes now";
  if (event.argument(0) == "wal" && rig.config.turned("recycle_log_file_num"))
    return "damage in a recycled WAL passes for its end";
  return "";
}

// On a copy of the disk, so that the run can go on.
std::string corrupt_copy(Rig& rig, const Event& event) {
  if (const std::string objection = objection_to_corruption(rig, event); !objection.empty())
    return refused(objection);
  Disk disk(rig.disk);
  disk.disarm();
  const bool is_wal = event.argument(0) == "wal";
  const std::string damage =
      flip_bit(*disk.env(), is_wal ? rig.wal_directory() : kDirectory, event);
  if (damage.empty()) return refused("no such file");
  rig.recorder.note(damage);
  rig.journal.happened(damage);
  Status status;
  const std::unique_ptr<Instance> copy = Instance::open(
      rig.config, disk,
      {.directory = kDirectory, .wal_directory = rig.wal_directory(), .demands_whole_wal = is_wal},
      status);
  if (!copy) return "it does not open";
  rig.excuse_prepares(*copy);
  rig.reads_may_fail = true;
  check_instance(rig, "detects-corruption", "in the damaged copy", *copy, rig.latest());
  for (const auto& [name, family] : copy->families()) {
    copy->db().CompactRange({}, family, nullptr, nullptr).PermitUncheckedError();
  }
  check_instance(rig, "detects-corruption", "in the compacted damaged copy", *copy, rig.latest());
  rig.reads_may_fail = false;
  return "it opens";
}

}  // namespace

std::vector<Operation> fault_operations() {
  std::vector<Operation> all;
  for (EventSpec& spec : harsh_fault_events()) {
    if (spec.word == "fault") {
      for (const char* kind : {"open-error", "list-error", "close-error"})
        spec.arguments[0].choices.emplace_back(kind);
      spec.options.insert(spec.options.end(), {flag("half"), flag("next")});
      spec.help += "; with `next`, begin once the armed fault is over";
    }
    all.push_back({std::move(spec), inject_fault, {3, Feature::faults}});
  }
  all.push_back({{"corrupt",
                  {choice_field("kind", {"table", "blob", "wal", "manifest"})},
                  {number_field("skip", 0, 6), number_field("byte", 0, 1'000'000), flag("from-end"),
                   number_field("bit", 0, 7)},
                  EventSpec::Role::check,
                  "flip one bit in a copy of the disk, and then open, read and compact that"},
                 corrupt_copy,
                 {3, Feature::corruption}});
  return all;
}

}  // namespace reclaimsim::rocksdb_subject

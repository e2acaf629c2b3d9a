#include "properties/rocksdb/target/files.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "properties/rocksdb/checks/checks.h"
#include "properties/rocksdb/explain/story.h"

namespace reclaimsim::rocksdb_subject {
namespace {

void fail_over_file(Rig& rig, std::string property, const std::string& file, std::string message) {
  note_files(rig);
  rig.damaged = file;
  rig.recorder.fail(
      {std::move(property), std::move(message), story_of_directory(rig, rig.disk, kDirectory)});
}

}  // namespace

void check_live_files(Rig& rig) {
  const std::vector<std::string> present = data_files_in(rig.env(), kDirectory);
  if (rig.disk.struck()) return;
  for (const auto& [name, text] : layout_of(*rig.primary)) {
    if (std::ranges::binary_search(present, name)) continue;
    rig.script.line(
        R"(expect_all_in(live_files(), data_files_in("disk/db"), "is live, and deleted");)");
    return fail_over_file(rig, "no-referenced-reclaim", name, "a live file is deleted: " + text);
  }
}

void check_no_strays(Rig& rig) {
  rig.script.line(
      R"(expect_all_in(data_files_in("disk/db"), live_files(), "stays, and is not live");)");
  const Layout live = layout_of(*rig.primary);
  for (const std::string& name : data_files_in(rig.env(), kDirectory)) {
    if (live.contains(name)) continue;
    return fail_over_file(rig, "no-leak", name,
                          "a file stays that no column family uses and no reader holds: " + name);
  }
}

void check_no_files(Rig& rig, const std::string& directory, std::string_view after) {
  rig.script.line("expect_all_in(data_files_in({}), std::set<uint64_t>(), {});", Path{directory},
                  fmt::format("stays after {}", after));
  const std::vector<std::string> names = data_files_in(rig.env(), directory);
  if (names.empty()) return;
  // The names of backups' files hold ids that say nothing.
  const std::string first = names[0].substr(0, names[0].find('_'));
  fail_over_file(rig, "no-leak", first,
                 fmt::format("after {}, {} still holds {}", after, directory, first));
}

}  // namespace reclaimsim::rocksdb_subject

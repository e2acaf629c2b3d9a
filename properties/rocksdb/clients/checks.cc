#include "properties/rocksdb/clients/checks.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "properties/rocksdb/target/files.h"
#include "properties/rocksdb/target/option_set.h"
#include "reclaimsim/recovery.h"

namespace reclaimsim::rocksdb_subject {
namespace {

// Recovery brings back the prepared transactions, which no client knows any more.
Status open_and_read(SharedRig& rig, model::Store& found) {
  Status status = rig.open(Opening::Mode::writable);
  if (!status.ok()) return status;
  std::vector<rocksdb::Transaction*> prepared;
  if (rig.instance->locking() != nullptr)
    rig.instance->locking()->GetAllPreparedTransactions(&prepared);
  std::ranges::sort(prepared, {}, &rocksdb::Transaction::GetName);
  for (rocksdb::Transaction* each : prepared) {
    status = std::unique_ptr<rocksdb::Transaction>(each)->Rollback();
    if (!status.ok()) return status;
  }
  found = {};
  return read_store(*rig.instance, found);
}

// Settles the doubts, and returns false if a family has come or gone that should not.
bool match_families(SharedRig& rig, const Reader& reader, const model::Store& found) {
  std::erase_if(rig.lives, [&](const auto& each) {
    return each.second->is_in_doubt && !found.families.contains(each.first);
  });
  if (names_of(rig.lives) == names_of(found.families)) return true;
  rig.fail("recovers", fmt::format("{} has the families {}, and should have {}", reader.call,
                                   names_of(found.families), names_of(rig.lives)));
  return false;
}

}  // namespace

std::vector<Seen> read_families(SharedRig& rig, kit::CallId call, const Reader& reader,
                                const std::vector<FamilyRef>& families,
                                const rocksdb::Snapshot* snapshot) {
  std::vector<Seen> seen;
  for (const FamilyRef& family : families) {
    const std::unique_ptr<rocksdb::Iterator> iterator(
        rig.db().NewIterator(rig.instance->reading({snapshot}), family->handle.get()));
    if (!scan_into(rig, reader, *iterator, seen.emplace_back(Seen{family->life})).done()) return {};
  }
  conclude(rig, call, rig.judge(reader.call, {}), reader, seen);
  return seen;
}

void check_all_reads(SharedRig& rig) {
  const std::vector<FamilyRef> families = rig.all_families();
  const std::vector<Seen> scanned =
      read_families(rig, rig.history.begin(), {"a scan"}, families, nullptr);
  // Get goes another way through the levels, and is the one to notice files that overlap.
  const Reader reader{"Get"};
  for (std::size_t index = 0; index < scanned.size(); ++index) {
    const kit::CallId call = rig.history.begin();
    Seen seen{scanned[index].life, {}, names_of(scanned[index].rows)};
    Status status;
    for (const auto& row : scanned[index].rows) {
      const Answer answer =
          get(rig.db(), families[index]->handle.get(), rig.instance->reading(), row.first);
      if (!answer.status.ok()) status = answer.status;
      if (answer.value) seen.rows.put(row.first, *answer.value);
    }
    conclude(rig, call, judge_read(rig, reader, status), reader, {seen});
  }
}

void check_options_stay(SharedRig& rig) {
  for (const FamilyRef& family : rig.all_families()) {
    if (family->options.empty()) continue;
    OptionSet actual;
    actual.general = rig.db().GetOptions(family->handle.get());
    OptionSet expected = actual;
    for (const auto& [name, text] : family->options)
      rig.judge("reading an option", expected.set(*find_option(name), text));
    const Values listed = actual.list();
    for (const auto& [name, text] : expected.list()) {
      if (!family->options.contains(name) || listed.at(name) == text || rig.disk.struck()) continue;
      rig.fail("options-stay", fmt::format("SetOptions set {} to {} in {}, and it is {}", name,
                                           text, family->life->name, listed.at(name)));
    }
  }
}

void check_shared_files(SharedRig& rig) {
  if (rig.may_have_strays) {
    rig.judge("DisableFileDeletions", rig.db().DisableFileDeletions());
    rig.judge("EnableFileDeletions", enable_file_deletions(rig.db()));
    rig.disk.advance_clock(1'000'000);
  }
  Names live;
  std::uint64_t manifest_bytes = 0;
  rig.judge("GetLiveFiles", rig.db().GetLiveFiles(live, &manifest_bytes, /*flush_memtable=*/false));
  const Names present = data_files_in(rig.env(), kDirectory);
  for (const std::string& path : live) {
    const bool is_data = path.ends_with(".sst") || path.ends_with(".blob");
    if (!is_data || std::ranges::binary_search(present, path.substr(1))) continue;
    rig.fail("no-referenced-reclaim", "a live file is deleted: " + path.substr(1));
  }
  for (const std::string& name : present) {
    if (std::ranges::count(live, "/" + name) > 0) continue;
    rig.fail("no-leak", "a file stays that no column family uses and no reader holds: " + name);
  }
}

void reopen_and_check(SharedRig& rig) {
  Status status;
  model::Store found;
  const bool had_error = rig.is_past_error;
  const Recovery recovery = recover(
      rig.disk, [&] { rig.judge("Close", rig.close()); },
      [&] { status = open_and_read(rig, found); });
  if (rig.recorder.failed()) return;
  const std::string cause = !recovery.faults.empty() ? to_words(recovery.faults[0])
                            : had_error              ? "an error and a close"
                                                     : "a clean close";
  if (!status.ok())
    return rig.fail("recovers", fmt::format("after {}, the database does not open: {}", cause,
                                            status.ToString()));
  const Reader reader{fmt::format("after {}, the database", cause), "recovers"};
  if (!match_families(rig, reader, found)) return;

  std::vector<Seen> seen;
  model::Store store;
  for (const auto& [name, life] : rig.lives) {
    seen.push_back({life, found.families.at(name)});
    store.families[life->id] = found.families.at(name);
  }
  const bool hands_over_each_write =
      rig.config.logs() && rig.config.is("manual_wal_flush", "false");
  const bool may_lose = (had_error || !recovery.faults.empty()) &&
                        (recovery.loss != Loss::process || !hands_over_each_write);
  std::vector<model::ExposedStore> states = rig.history.states();
  if (!admit_giving_up(rig.history))
    states = keep_fitting(rig, reader, std::move(states), seen, may_lose);
  model::ExposedStore recovered{store};
  // What was unsynced when the process died is still unsynced.
  for (model::ExposedStore& state : states) {
    for (auto& [key, values] : state.unsynced) recovered.unsynced[key].merge(values);
  }
  if (recovery.loss == Loss::power) recovered.sync();
  if (!recovered.unsynced.empty())
    rig.recorder.note("has recovered writes that are still unsynced");
  rig.history.restart({recovered});
  for (const auto& [name, handle] : rig.instance->give_up_families()) rig.adopt(handle);
}

}  // namespace reclaimsim::rocksdb_subject

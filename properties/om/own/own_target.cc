#include "properties/om/own/own_target.h"

#include <fmt/core.h>

#include <utility>

#include "impl/store/memory_storage.h"
#include "properties/om/own/abilities.h"
#include "properties/om/own/probes.h"

namespace reclaimsim::om {
namespace {

std::unique_ptr<store::Storage> storage_on(Disk& disk, std::uint64_t sst_bytes) {
  store::RocksOptions options = impl::rocks_options("/om");
  options.env = disk.env();
  options.deterministic = true;
  options.sst_bytes = sst_bytes;
  return store::make_rocks_storage(std::move(options));
}

// Creating fifteen column families costs more than most runs, so it is done once for all of them.
const Disk& formatted_disk() {
  static const Disk kFormatted = [] {
    Disk disk;
    disk.refuse_options_files();
    const auto storage = storage_on(disk, store::RocksOptions().sst_bytes);
    storage->prepare_directory({});
    storage->open(impl::kActivePath, store::Access::create);
    storage->close(impl::kActivePath);
    return disk;
  }();
  return kFormatted;
}

template <typename... Kinds>
bool is_one_of(const impl::Request& request) {
  return (std::holds_alternative<Kinds>(request) || ...);
}

std::string_view fault_probe(Fault::Kind kind) {
  if (kind == Fault::Kind::io_error) return seen::kIoError;
  return kind == Fault::Kind::disk_full ? seen::kDiskFull : seen::kPowerLoss;
}

impl::Options server_options(const Setup& setup) {
  impl::Options options{.interval_filter = setup.text("reclaim") == "interval",
                        .old_server = setup.text("server") == "old",
                        .compact_snapshots = setup.text("compaction") == "on",
                        .force_first_compaction = setup.text("rewrite-first") == "on",
                        .batch_rows = setup.number("gc-batch"),
                        .open_snapshots = setup.number("snapshot-cache"),
                        .most_snapshots = setup.number("snapshot-limit")};
  if (const std::uint64_t most = setup.number("request-bytes"); most > 0)
    options.request_bytes = most;
  for (const impl::BugInfo& planted : impl::planted_bugs()) {
    if (planted.name == setup.bug) options.bug = planted.bug;
  }
  return options;
}

}  // namespace

OwnTarget::OwnTarget(const Setup& setup, Recorder* recorder)
    : Surroundings{server_options(setup)},
      own_disk(setup.text("store") == "rocksdb" ? std::make_unique<Disk>(formatted_disk())
                                                : nullptr),
      recorder_(recorder),
      sst_bytes_(setup.number("sst-bytes")),
      index_stride_(setup.number("index-stride")),
      adjacent_(setup.text("adjacent") == "on") {
  start_server();
  if (setup.text("mpu") != "v2") return;
  server->submit(impl::FinalizeLayout{});
  flush(impl::kAllTransactions);
}

OwnTarget::OwnTarget(const OwnTarget& other, Recorder* recorder)
    : Target(other),
      Environment(other),
      Surroundings(other),
      server(other.server->clone(*this)),
      recorder_(recorder),
      sst_bytes_(other.sst_bytes_),
      index_stride_(other.index_stride_),
      adjacent_(other.adjacent_),
      backup_(other.backup_),
      backup_at_crash_(other.backup_at_crash_) {}

const Abilities& OwnTarget::abilities() const { return own_abilities(); }

std::unique_ptr<Target> OwnTarget::clone(Recorder& recorder) const {
  return own_disk ? nullptr : std::make_unique<OwnTarget>(*this, &recorder);
}

template <typename Work>
auto OwnTarget::watching(std::string_view probe_name, const Work& work) {
  struct Watch {
    OwnTarget& target;
    std::string_view name;
    ~Watch() {
      if (!name.empty() && target.struck()) target.probe(name);
    }
  };
  const Watch watch{*this, struck() ? std::string_view() : probe_name};
  return work();
}

void OwnTarget::start_server() {
  std::optional<Backup> restored;
  if (std::exchange(restoring_, false)) {
    restored = std::exchange(backup_, {});
    log.pinned = false;
    probe(seen::kRestored);
  } else if (backup_at_crash_) {
    if (struck()) probe(seen::kBackedUpAtCrash);
    back_up(false);
  }
  std::unique_ptr<store::Storage> storage;
  if (!own_disk && restored) {
    storage = restored->memory->clone();
  } else if (!own_disk) {
    storage = server ? node().storage->clone() : store::make_memory_storage(impl::kTableCount);
  }
  server.reset();
  readers.clear();
  if (own_disk) {
    if (const std::optional<Fault> fault = own_disk->struck()) {
      if (fault->kind != Fault::Kind::kill) probe(fault_probe(fault->kind));
      end_checkpoint();
      own_disk->restart();
    }
    if (restored) own_disk->restart_from(*restored->disk);
    storage = watch_storage(storage_on(*own_disk, sst_bytes_), snapshots_opened);
  }
  const std::optional<Event> read_fault = std::exchange(read_fault_, {});
  if (read_fault) apply_fault_event(*own_disk, *read_fault);
  watching(seen::kCrashInsideRecovery,
           [&] { server = std::make_unique<impl::Server>(options, std::move(storage), *this); });
  if (read_fault) own_disk->disarm();
}

// The copy of a disk that has been struck restarts with what survived.
void OwnTarget::back_up(bool at_crash) {
  backup_at_crash_ = at_crash;
  if (at_crash) return;
  backup_ = own_disk ? Backup{std::make_shared<const Disk>(*own_disk), nullptr}
                     : Backup{nullptr, node().storage->clone()};
  log.pinned = true;
}

bool OwnTarget::restore() {
  restoring_ = backup_.has_value();
  // What the old server does as it closes is of no account.
  if (restoring_ && own_disk) own_disk->strike({});
  return restoring_;
}

void OwnTarget::add_history(std::vector<std::string>& story, const request::History& about) const {
  if (!ledger_) return;
  for (std::string& line : ledger_->history(about)) story.push_back(std::move(line));
  if (about.about == request::History::About::key && server && !node().staged.empty()) {
    story.push_back(fmt::format("From transaction {} on, writes are only in the table cache.",
                                ordinal(node().staged.front()->index)));
  }
}

void OwnTarget::add_history(std::vector<std::string>& story, impl::SnapshotId snapshot) const {
  const impl::Snapshot& row = node().chain.snapshots.at(snapshot);
  add_history(story, {request::History::About::snapshot, row.bucket, row.name});
}

// Which of a running server's reads reach the disk depends on its caches, and so on whether anyone
// has looked at it. A recovery starts without any, so that is where read errors strike.
bool OwnTarget::inject(const Event& fault) {
  if (!own_disk) return false;
  if (fault.word == "fault") disarm();
  if (fault.argument(0) != "read-error") return apply_fault_event(*own_disk, fault);
  read_fault_ = fault;
  return true;
}

void OwnTarget::disarm() {
  if (own_disk) own_disk->disarm();
  read_fault_.reset();
}

Step OwnTarget::step(Service service) {
  stop_if_struck();
  stepping_ = true;
  stepped_ = service;
  submitted_.reset();
  snapshots_opened.lately.clear();
  if (ledger_) ledger_->begin_step(service);
  const std::uint64_t progress = node().counters.progress;
  const impl::TxIndex last = log.last;
  const impl::Step done =
      watching(service == Service::compaction ? seen::kCrashInsideCompaction : "",
               [&] { return server->step(to_impl(service)); });
  if (ledger_) ledger_->end_step(done.did);
  if (log.last != last) {
    submitted_ = log.entries.back();
    const impl::Request& request = submitted_->request;
    const bool purges = std::holds_alternative<impl::PurgeKeys>(request) ||
                        std::holds_alternative<impl::PurgeDirectories>(request);
    if (purges && is_midway(Service::compaction)) probe(seen::kReclaimDuringCompaction);
    report_expiry(request);
  }
  return {std::string(done.did), static_cast<Step::State>(done.state),
          node().counters.progress != progress};
}

// A writer that came back since the scan keeps its open key.
void OwnTarget::report_expiry(const impl::Request& request) {
  if (const auto* expired = std::get_if<impl::ExpireWriters>(&request)) {
    for (const impl::Session& session : expired->sessions) {
      if (node().rows().get(impl::open_table(session.layout), session.row)) continue;
      sessions.erase(
          answer_->expired_writers.emplace_back(std::to_string(ordinal(session.client))));
    }
  }
  if (const auto* expired = std::get_if<impl::ExpireUploads>(&request)) {
    for (const impl::Upload& upload : expired->uploads)
      answer_->expired_uploads.push_back(upload.id);
  }
}

std::size_t OwnTarget::flush(std::size_t most) {
  stop_if_struck();
  const std::size_t count = watching(seen::kCrashInsideFlush, [&] { return server->flush(most); });
  // The memory store loses nothing, and a short log is quicker to copy.
  if (!own_disk) log.trim_through(node().flushed);
  return count;
}

// The disk lets a killed server run on, but nothing more of it may reach the world outside.
void OwnTarget::stop_if_struck() const {
  if (struck()) throw store::StoreError("the server is down");
}

impl::TxIndex OwnTarget::next_index(const impl::Request& request) const {
  // No interval and no id is made from the index of these.
  const bool index_is_kept = !stepping_ && !std::holds_alternative<impl::DeleteSnapshot>(request);
  // An interval that is off by one shows only where it starts or ends straight after a snapshot.
  const bool touches = adjacent_ && log.ends_with_snapshot &&
                       is_one_of<impl::CommitKey, impl::CompleteUpload, impl::DeleteKey,
                                 impl::DeleteKeys, impl::DeleteDirectory, impl::RenameKey>(request);
  const std::uint64_t stride = index_is_kept && !touches ? index_stride_ : 1;
  return impl::TxIndex{(ordinal(log.last) / stride + 1) * stride};
}

std::shared_ptr<const impl::LogEntry> OwnTarget::append(impl::LogEntry entry) {
  stop_if_struck();
  entry.index = log.last = next_index(entry.request);
  log.ends_with_snapshot = std::holds_alternative<impl::CreateSnapshot>(entry.request);
  log.has_old_entries = log.has_old_entries || entry.old_server;
  return log.entries.emplace_back(std::make_shared<const impl::LogEntry>(std::move(entry)));
}

Log::Entries OwnTarget::entries_after(impl::TxIndex index) const {
  return {log.after(index), log.entries.end()};
}

std::vector<bool> OwnTarget::free_blocks(const std::vector<impl::BlockGroup>& groups) {
  stop_if_struck();
  std::vector<bool> gone;
  gone.reserve(groups.size());
  for (const impl::BlockGroup& group : groups) {
    const bool faulty = block_fault.after == 0 && block_fault.count > 0;
    if (block_fault.after > 0) --block_fault.after;
    if (faulty) --block_fault.count;
    const bool refused = faulty && !block_fault.frees_anyway;
    if (refused && ledger_)
      ledger_->remark_on_blocks(group.blocks,
                                "asked the block service to free it, and was refused");
    answer_->freed.push_back(
        {.blocks = to_model(group.blocks), .refused = refused, .why = group.grounds});
    gone.push_back(!faulty);
  }
  return gone;
}

impl::Milliseconds OwnTarget::now() const {
  constexpr std::uint64_t kHoursSince1970 = 480'000;
  return impl::hours(kHoursSince1970 + hours);
}

void OwnTarget::end_checkpoint() {
  if (std::exchange(checkpoint_under_way_, false) && struck()) probe(seen::kCrashInsideCheckpoint);
}

}  // namespace reclaimsim::om

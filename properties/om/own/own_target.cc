#include "properties/om/own/own_target.h"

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
      index_stride_(setup.number("index-stride")) {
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
      index_stride_(other.index_stride_) {}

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
  std::unique_ptr<store::Storage> storage;
  if (!own_disk)
    storage = server ? node().storage->clone() : store::make_memory_storage(impl::kTableCount);
  server.reset();
  readers.clear();
  if (own_disk) {
    if (const std::optional<Fault> fault = own_disk->struck()) {
      if (fault->kind != Fault::Kind::kill) probe(fault_probe(fault->kind));
      end_checkpoint();
      own_disk->restart();
    }
    storage = storage_on(*own_disk, sst_bytes_);
  }
  const std::optional<Event> read_fault = std::exchange(read_fault_, {});
  if (read_fault) apply_fault_event(*own_disk, *read_fault);
  watching(seen::kCrashInsideRecovery,
           [&] { server = std::make_unique<impl::Server>(options, std::move(storage), *this); });
  if (read_fault) own_disk->disarm();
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
  if (ledger_) ledger_->begin_step(service);
  const std::uint64_t progress = node().counters.progress;
  const impl::TxIndex last = log.last;
  const impl::Step done =
      watching(service == Service::compaction ? seen::kCrashInsideCompaction : "",
               [&] { return server->step(to_impl(service)); });
  if (ledger_) ledger_->end_step(done.did);
  if (log.last != last) {
    const impl::Request& request = log.entries.back()->request;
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

std::shared_ptr<const impl::LogEntry> OwnTarget::append(impl::LogEntry entry) {
  stop_if_struck();
  // No interval and no id is made from the index of these.
  const bool index_is_kept =
      !stepping_ && !std::holds_alternative<impl::DeleteSnapshot>(entry.request);
  const std::uint64_t stride = index_is_kept ? index_stride_ : 1;
  entry.index = log.last = impl::TxIndex{(ordinal(log.last) / stride + 1) * stride};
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

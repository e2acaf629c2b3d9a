// Each of a target's requests, in our server's terms.
#include <algorithm>
#include <utility>

#include "impl/om/keys/buckets.h"
#include "impl/om/multipart/upload_rows.h"
#include "properties/om/own/contents.h"
#include "properties/om/own/own_target.h"
#include "reclaimsim/trace.h"

namespace reclaimsim::om {
namespace {

impl::Upload to_impl(const Upload& upload) { return {upload.bucket, upload.key, upload.handle}; }
std::uint32_t narrow_part(std::uint64_t number) { return static_cast<std::uint32_t>(number); }
std::size_t page_size(request::Limit most) { return most.value_or(impl::kNoPageLimit); }

}  // namespace

class Serving {
 public:
  Serving(OwnTarget& own, Answer& answer) : own_(own), answer_(answer) {}

  void operator()(const request::CreateBucket& create) {
    submit(impl::CreateBucket{create.bucket,
                              create.directories ? impl::Layout::directories : impl::Layout::flat});
  }
  void operator()(const request::DeleteBucket& erase) { submit(impl::DeleteBucket{erase.bucket}); }
  void operator()(const request::SetQuota& quota) {
    submit(impl::SetQuota{quota.bucket, quota.limits.bytes, quota.limits.names});
  }
  void operator()(const request::CreateSnapshot& create) {
    submit(impl::CreateSnapshot{create.bucket, create.snapshot});
  }
  void operator()(const request::DeleteSnapshot& erase) {
    submit(impl::DeleteSnapshot{erase.bucket, erase.snapshot});
  }

  void operator()(const request::OpenKey& open) {
    open_session(impl::OpenKey{open.bucket, open.key, open.bytes});
  }
  // The blocks come to exist only if the server records them.
  void operator()(const request::Allocate& allocate) {
    std::vector<impl::BlockId> blocks;
    while (blocks.size() < allocate.blocks)
      blocks.push_back(impl::BlockId{own_.blocks_issued + blocks.size() + 1});
    submit(impl::AllocateBlocks{session(allocate.writer), blocks});
    if (!answer_.ok()) return;
    own_.blocks_issued += blocks.size();
    answer_.allocated = to_model(blocks);
  }
  void operator()(const request::Commit& commit) {
    submit(impl::CommitKey{session(commit.writer), commit.blocks, commit.bytes, commit.hsync});
    if (answer_.ok() && !commit.hsync) own_.sessions.erase(commit.writer);
  }
  void operator()(const request::RecoverLease& recover) {
    submit(impl::RecoverLease{recover.bucket, recover.key, recover.force});
  }
  void operator()(const request::CommitRecovery& commit) {
    const impl::Reply reply =
        submit(impl::CommitRecovery{commit.bucket, commit.key, commit.blocks, commit.bytes});
    if (answer_.ok()) own_.sessions.erase(std::to_string(ordinal(reply.session.client)));
  }
  void operator()(const request::MakeDirectory& make) {
    submit(impl::MakeDirectory{make.bucket, make.key});
  }
  void operator()(const request::Delete& erase) {
    submit(impl::DeleteKey{erase.bucket, erase.key});
  }
  void operator()(const request::DeleteKeys& erase) {
    answer_.count = submit(impl::DeleteKeys{erase.bucket, erase.keys}).count;
  }
  void operator()(const request::DeleteDirectory& erase) {
    submit(impl::DeleteDirectory{erase.bucket, erase.key});
  }
  void operator()(const request::Rename& rename) {
    submit(impl::RenameKey{rename.bucket, rename.key, rename.to});
  }
  void operator()(const request::Tag& tag) { submit(impl::TagKey{tag.bucket, tag.key, tag.tag}); }

  void operator()(const request::StartUpload& start) {
    answer_.handle = submit(impl::StartUpload{start.bucket, start.key}).text;
  }
  void operator()(const request::OpenPart& open) {
    check_v1_limit(open);
    open_session(impl::OpenPart{to_impl(open.upload), narrow_part(open.part), open.bytes});
  }
  void operator()(const request::CommitPart& commit) {
    const auto& [upload, part, bytes] = commit.opened;
    submit(impl::CommitPart{session(commit.writer), to_impl(upload), narrow_part(part),
                            commit.blocks, bytes, commit.etag});
    if (answer_.ok()) own_.sessions.erase(commit.writer);
  }
  void operator()(const request::CompleteUpload& complete) {
    impl::CompleteUpload request{to_impl(complete.upload), {}};
    for (const model::ChosenPart& part : complete.parts)
      request.parts.push_back({narrow_part(ordinal(part.number)), part.etag});
    answer_.etag = submit(std::move(request)).text;
  }
  void operator()(const request::AbortUpload& abort) {
    submit(impl::AbortUpload{to_impl(abort.upload)});
  }

  void operator()(const request::Get& get) {
    take_objects(server().get(get.bucket, get.snapshot, get.key));
  }
  void operator()(const request::List& list) {
    take_objects(server().list(list.bucket, list.snapshot,
                               {list.prefix, list.after, page_size(list.most), list.delimiter}));
  }
  void operator()(const request::Diff& diff) {
    for (impl::Difference& each : take(server().diff(diff.bucket, diff.from, diff.to))) {
      answer_.changes.push_back({static_cast<model::Change::Kind>(each.kind), std::move(each.path),
                                 std::move(each.new_path)});
    }
  }
  void operator()(const request::ListParts& list) {
    for (impl::ListedPart& each : take(server().list_parts(
             to_impl(list.upload), narrow_part(list.after), page_size(list.most)))) {
      answer_.parts.push_back({each.number, each.bytes, std::move(each.etag)});
    }
  }
  void operator()(const request::ListUploads& list) {
    const Upload after = list.after.value_or(Upload{.key = list.after_key});
    const impl::ListQuery query{list.prefix, after.key, page_size(list.most), list.delimiter};
    for (const impl::Upload& each : take(server().list_uploads(list.bucket, query, after.handle))) {
      answer_.uploads.push_back({each.bucket, each.key, each.id});
    }
  }
  void operator()(const request::OpenReader& open) {
    const std::optional<impl::Reader> reader = server().open_reader(open.bucket, open.snapshot);
    if (!reader) return set_status(impl::Status::no_such_snapshot);
    answer_.handle = std::to_string(++own_.readers_opened);
    own_.readers.emplace(answer_.handle, *reader);
  }
  void operator()(const request::Read& read) {
    take_objects(server().list(own_.readers.at(read.reader), {}));
  }
  void operator()(const request::CloseReader& close) {
    server().close_reader(own_.readers.at(close.reader));
    own_.readers.erase(close.reader);
  }

  void operator()(const request::TakeStep& step) { answer_.step = own_.step(step.service); }
  void operator()(const request::Flush& flush) {
    answer_.count = own_.flush(flush.count.value_or(impl::kAllTransactions));
  }
  void operator()(const request::FlushMemtables& /*flush*/) { server().flush_memtables(); }
  void operator()(const request::Compact& compact) { server().compact(compact.bucket); }
  void operator()(const request::PruneDag& prune) { server().prune_dag(prune.keep); }
  void operator()(const request::TrimLog& /*trim*/) {
    const impl::TxIndex durable = server().sync();
    if (!own_.struck()) own_.log.trim_through(durable);
  }

  void operator()(const request::Tick& tick) { own_.hours += tick.hours; }
  void operator()(const request::Set& set) {
    if (set.setting == "server") own_.options.old_server = set.value == "old";
    if (set.setting == "reclaim") own_.options.interval_filter = set.value == "interval";
    server().options() = own_.options;
  }
  void operator()(const request::Finalize& /*finalize*/) { submit(impl::FinalizeLayout{}); }
  void operator()(const request::BlockFault& fault) { own_.block_fault = fault; }
  void operator()(const request::DiskFault& fault) {
    if (!own_.inject(fault.event)) answer_.status = kRefused;
  }
  void operator()(const request::Disarm& /*disarm*/) { own_.disarm(); }
  void operator()(const request::Restart& /*restart*/) { own_.start_server(); }
  void operator()(const request::BackUp& backup) { own_.back_up(backup.at_crash); }
  void operator()(const request::Restore& /*restore*/) {
    if (!own_.restore()) answer_.status = kRefused;
  }

  void operator()(const request::Usage& usage) {
    const std::optional<impl::Bucket> bucket = impl::Bucket::find(own_.node().rows(), usage.bucket);
    if (!bucket) return set_status(impl::Status::no_such_bucket);
    answer_.used = {bucket->used().bytes, bucket->used().names};
    answer_.retained = {bucket->snapshot_used().bytes, bucket->snapshot_used().names};
  }
  void operator()(const request::Snapshots& /*snapshots*/) {
    answer_.snapshots = snapshot_rows(own_.node().chain);
  }
  void operator()(const request::Rows& /*rows*/) { answer_.rows = active_rows(own_.node()); }
  void operator()(const request::Narrate& narrate) {
    if (!own_.ledger_) own_.ledger_ = std::make_unique<Ledger>();
    own_.ledger_->begin_event(narrate.event);
  }
  void operator()(const request::Explain& explain) {
    answer_.story = {where_pending(own_.node(), impl::BlockId{ordinal(explain.block)})};
  }
  void operator()(const request::Tables& /*tables*/) {
    if (own_.server) answer_.tables = picture_tables(own_.node());
  }
  void operator()(const request::History& history) { own_.add_history(answer_.story, history); }

 private:
  impl::Server& server() { return *own_.server; }
  void set_status(impl::Status status) { answer_.status = impl::to_string(status); }

  impl::Reply submit(impl::Request request) {
    impl::Reply reply = server().submit(std::move(request));
    set_status(reply.status);
    return reply;
  }

  // Each commit to a V1 upload rewrites all its parts, so time and memory grow with their square.
  void check_v1_limit(const request::OpenPart& open) const {
    constexpr int kMostV1Parts = 1000;
    const auto upload =
        impl::UploadRows::find(own_.node().rows(), to_impl(open.upload), impl::Bug::none);
    if (!upload || upload->info().parts_size() < kMostV1Parts ||
        upload->part(narrow_part(open.part)))
      return;
    throw InputError(
        "a V1 upload can have at most 1000 parts here, as each commit rewrites them all; start it "
        "after `finalize`, or with `set mpu=v2`");
  }

  void open_session(impl::Request request) {
    impl::Session opened = submit(std::move(request)).session;
    if (!answer_.ok()) return;
    answer_.handle = std::to_string(ordinal(opened.client));
    own_.sessions.emplace(answer_.handle, std::move(opened));
  }

  // One that has ended is one that the server does not know.
  [[nodiscard]] impl::Session session(const std::string& writer) const {
    const auto found = own_.sessions.find(writer);
    return found == own_.sessions.end() ? impl::Session() : found->second;
  }

  template <typename Item>
  std::vector<Item> take(impl::Page<Item> page) {
    set_status(page.status);
    answer_.more = page.truncated;
    answer_.prefixes = std::move(page.prefixes);
    return std::move(page.items);
  }

  void take_objects(impl::Page<impl::Object> page) {
    answer_.objects.reserve(page.items.size());
    for (impl::Object& each : take(std::move(page))) {
      answer_.objects.push_back(
          {std::move(each.path), each.bytes, to_model(each.blocks), std::move(each.tag)});
    }
  }

  OwnTarget& own_;
  Answer& answer_;
};

Answer OwnTarget::call(const Request& request) {
  Answer answer;
  answer_ = &answer;
  try {
    std::visit(Serving(*this, answer), request);
  } catch (const store::StoreError& error) {
    answer.storage_error = error.what();
  }
  answer_ = nullptr;
  stepping_ = false;
  answer.down = struck();
  answer.index = ordinal(log.last);
  if (ledger_) answer.notes = ledger_->end_call();
  return answer;
}

}  // namespace reclaimsim::om

#include "bench/om/site.h"

#include <fmt/core.h>

#include <cerrno>
#include <cstdlib>
#include <stdexcept>
#include <system_error>
#include <utility>

#include "impl/om/keys/buckets.h"

namespace reclaimsim::om::impl::bench {
namespace {

constexpr std::size_t kTransactionsPerFlush = 1000;

// Times and block ids are as wide as real ones, since their encoding grows with their size.
constexpr std::uint64_t kStartMilliseconds = 1'750'000'000'000;
constexpr std::uint64_t kFirstBlock = std::uint64_t{1} << 56U;
constexpr std::uint64_t kMostBlocksPerRequest = 256;

}  // namespace

Scratch::Scratch() {
  std::string name = std::filesystem::absolute(std::filesystem::temp_directory_path());
  name += "/om-bench-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) {
    throw std::system_error(errno, std::generic_category(), "cannot create " + name);
  }
  path_ = name;
}

Scratch::~Scratch() {
  std::error_code error;
  std::filesystem::remove_all(path_, error);
}

std::shared_ptr<const LogEntry> BareEnvironment::append(LogEntry entry) {
  entry.index = last = TxIndex{raw(last) + 1};
  return std::make_shared<const LogEntry>(std::move(entry));
}

std::vector<bool> BareEnvironment::free_blocks(const std::vector<BlockGroup>& groups) {
  for (const BlockGroup& group : groups) freed_blocks += group.blocks.size();
  return std::vector<bool>(groups.size(), true);
}

Milliseconds BareEnvironment::now() const { return Milliseconds{kStartMilliseconds + raw(last)}; }

Site::Site(const std::filesystem::path& root, const Options& options)
    : server(options, store::make_rocks_storage(rocks_options(root)), environment) {
  environment.last = server.node().flushed;
  if (!Bucket::find(server.node().rows(), kBucket)) submit(CreateBucket{kBucket});
}

Reply Site::submit(Request request) {
  Reply reply = server.submit(std::move(request));
  if (reply.status != Status::ok) {
    throw std::runtime_error(fmt::format("a request was refused: {}", to_string(reply.status)));
  }
  if (server.node().staged.size() >= kTransactionsPerFlush) server.flush();
  return reply;
}

void Site::allocate(const Session& session, std::uint64_t blocks) {
  AllocateBlocks request{session, {}};
  const std::uint64_t first = kFirstBlock + raw(environment.last) * kMostBlocksPerRequest;
  while (request.blocks.size() < blocks) {
    request.blocks.push_back(BlockId{first + request.blocks.size()});
  }
  submit(std::move(request));
}

void Site::put(std::uint64_t key) {
  const Session session = submit(OpenKey{kBucket, key_name(key)}).session;
  allocate(session, 1);
  submit(CommitKey{.session = session, .blocks = 1, .bytes = 1U << 20U});
}

void Site::compact_active_store() {
  server.flush();
  server.compact({});
}

void Site::snapshot(const std::string& name) {
  submit(CreateSnapshot{kBucket, name});
  server.flush();
}

std::string key_name(std::uint64_t key) { return fmt::format("data/object-{:08}", key); }

void make_dead_versions(const std::filesystem::path& root, std::uint64_t keys) {
  Site site(root);
  for (std::uint64_t key = 0; key < keys; ++key) site.put(key);
  site.compact_active_store();
  site.snapshot("older");
  site.snapshot("newer");
  for (std::uint64_t key = 0; key < keys; ++key) {
    site.put(key);
    site.submit(DeleteKey{kBucket, key_name(key)});
  }
  site.compact_active_store();
  site.server.prune_dag(0);
}

}  // namespace reclaimsim::om::impl::bench

#include "properties/om/own/watched_storage.h"

#include <utility>

#include "impl/om/tables/tables.h"

namespace reclaimsim::om {
namespace {

class WatchedStorage final : public store::Storage {
 public:
  WatchedStorage(std::unique_ptr<Storage> inner, SnapshotsOpened& seen)
      : inner_(std::move(inner)), seen_(seen) {}

  store::Database& open(const std::string& path, store::Access access) override {
    store::Database& database = inner_->open(path, access);
    if (path != impl::kActivePath && !path.starts_with(impl::kWorkDirectory)) {
      seen_.now.insert(path);
      seen_.lately.insert(path);
    }
    return database;
  }
  void close(const std::string& path) override {
    seen_.now.erase(path);
    inner_->close(path);
  }
  void remove(const std::string& path) override {
    seen_.now.erase(path);
    inner_->remove(path);
  }
  void move(const std::string& from, const std::string& to) override {
    seen_.now.erase(from);
    inner_->move(from, to);
  }

  std::shared_ptr<const store::Database> peek(const std::string& path) const override {
    return inner_->peek(path);
  }
  void checkpoint(const std::string& from, const std::string& to) override {
    inner_->checkpoint(from, to);
  }
  void prepare_directory(const std::string& path) override { inner_->prepare_directory(path); }
  bool exists(const std::string& path) const override { return inner_->exists(path); }
  std::vector<std::string> list(const std::string& directory) const override {
    return inner_->list(directory);
  }
  std::optional<std::string> read_file(const std::string& path) const override {
    return inner_->read_file(path);
  }
  void replace_file(const std::string& path, const std::string& contents) override {
    inner_->replace_file(path, contents);
  }

 private:
  std::unique_ptr<Storage> inner_;
  SnapshotsOpened& seen_;
};

}  // namespace

std::unique_ptr<store::Storage> watch_storage(std::unique_ptr<store::Storage> storage,
                                              SnapshotsOpened& seen) {
  seen = {};
  return std::make_unique<WatchedStorage>(std::move(storage), seen);
}

}  // namespace reclaimsim::om

#include "sim/disk/mount/default_env.h"

#include <dlfcn.h>
#include <rocksdb/env.h>
#include <rocksdb/file_system.h>

#include <atomic>
#include <map>
#include <memory>
#include <string>

#include "sim/disk/file_system.h"
#include "sim/disk/mount/calls.h"

#define RECLAIMSIM_DEFAULT_FILE_SYSTEM "_ZN7rocksdb10FileSystem7DefaultEv"

namespace reclaimsim::disk {
namespace {

class MountAwareFileSystem final : public rocksdb::FileSystemWrapper {
 public:
  using FileSystemWrapper::FileSystemWrapper;

  [[nodiscard]] const char* Name() const override { return target()->Name(); }
  [[nodiscard]] bool IsInstanceOf(const std::string& name) const override {
    return target()->IsInstanceOf(name);
  }

  rocksdb::IOStatus NewLogger(const std::string& path, const rocksdb::IOOptions& io,
                              std::shared_ptr<rocksdb::Logger>* result,
                              rocksdb::IODebugContext* debug) override {
    const Route route(path.c_str());
    const auto simulated = file_system_of(route);
    return (simulated ? simulated.get() : target())->NewLogger(path, io, result, debug);
  }

  rocksdb::IOStatus LockFile(const std::string& path, const rocksdb::IOOptions& io,
                             rocksdb::FileLock** lock, rocksdb::IODebugContext* debug) override {
    const Route route(path.c_str());
    const auto simulated = file_system_of(route);
    if (!simulated) return target()->LockFile(path, io, lock, debug);
    rocksdb::IOStatus status = simulated->LockFile(std::string(route.normal()), io, lock, debug);
    const Session session;
    if (status.ok()) simulated_locks_[*lock] = simulated;
    return status;
  }

  rocksdb::IOStatus UnlockFile(rocksdb::FileLock* lock, const rocksdb::IOOptions& io,
                               rocksdb::IODebugContext* debug) override {
    const std::shared_ptr<rocksdb::FileSystem> simulated = take_maker_of(lock);
    return (simulated ? simulated.get() : target())->UnlockFile(lock, io, debug);
  }

 private:
  static std::shared_ptr<rocksdb::FileSystem> file_system_of(const Route& route) {
    return route.mount() ? make_file_system(route.posix().volume()) : nullptr;
  }

  std::shared_ptr<rocksdb::FileSystem> take_maker_of(const rocksdb::FileLock* lock) {
    const Session session;
    const auto taken = simulated_locks_.extract(lock);
    return taken ? taken.mapped() : nullptr;
  }

  std::map<const rocksdb::FileLock*, std::shared_ptr<rocksdb::FileSystem>> simulated_locks_;
};

// Only a derived class may name the member.
struct EnvInsides : rocksdb::Env {
  static constexpr auto kFileSystem = &EnvInsides::file_system_;
};

constinit std::atomic<bool> default_env_is_adapted = false;

bool are_in_one_library(const void* code, const void* other_code) {
  const threads::Unscheduled unscheduled;
  Dl_info one = {};
  Dl_info other = {};
  return dladdr(code, &one) != 0 && dladdr(other_code, &other) != 0 &&
         one.dli_fbase == other.dli_fbase;
}

}  // namespace

// For a program that builds an Env of its own on the default file system. Weak, so that a static
// RocksDB's own definition wins.
[[gnu::weak, gnu::visibility("default")]] std::shared_ptr<rocksdb::FileSystem>
default_file_system_hook() asm(RECLAIMSIM_DEFAULT_FILE_SYSTEM);
std::shared_ptr<rocksdb::FileSystem> default_file_system_hook() {
  auto* original = RECLAIMSIM_ORIGINAL_OF(RECLAIMSIM_DEFAULT_FILE_SYSTEM, default_file_system);
  // RocksDB's own file system asserts that it is the default.
  const bool adapts =
      default_env_is_adapted &&
      !are_in_one_library(__builtin_return_address(0), reinterpret_cast<void*>(original));
  return adapts ? rocksdb::Env::Default()->GetFileSystem() : original();
}

void adapt_default_env() {
  std::shared_ptr<rocksdb::FileSystem>& used = rocksdb::Env::Default()->*EnvInsides::kFileSystem;
  used = std::make_shared<MountAwareFileSystem>(used);
  default_env_is_adapted = true;
}

}  // namespace reclaimsim::disk

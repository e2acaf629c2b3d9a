// The default file system is one object of a private class, which programs and Envs may already
// hold. So it stays, and gets a table of virtual functions in which three are ours.
#include "sim/disk/mount/default_env.h"

#include <rocksdb/file_system.h>

#include <array>
#include <bit>
#include <map>
#include <memory>
#include <string>
#include <type_traits>

#include "sim/disk/file_system.h"
#include "sim/disk/mount/route.h"

namespace reclaimsim::disk {
namespace {

using rocksdb::FileLock;
using rocksdb::FileSystem;
using rocksdb::IODebugContext;
using rocksdb::IOOptions;

// By the Itanium C++ ABI: a table has two words before its functions, and a pointer to a virtual
// function holds its offset, plus one on some processors.
constexpr std::size_t kWordsBeforeFunctions = 2;
template <typename Method>
std::size_t slot_of(Method method) {
  return std::bit_cast<std::array<std::size_t, 2>>(method)[0] / sizeof(void*);
}

// Its length is not known. RocksDB's has under a hundred functions, and what follows is other data.
constinit std::array<void*, 192> adapted_table = {};
constinit void* const* original_table = nullptr;

template <typename... Parameters>
rocksdb::IOStatus call_unadapted(rocksdb::IOStatus (FileSystem::*method)(Parameters...),
                                 FileSystem* self, std::type_identity_t<Parameters>... arguments) {
  using Function = rocksdb::IOStatus(FileSystem*, Parameters...);
  return reinterpret_cast<Function*>(original_table[slot_of(method)])(self, arguments...);
}

template <typename... Parameters>
void adapt_function(rocksdb::IOStatus (FileSystem::*method)(Parameters...),
                    rocksdb::IOStatus (*ours)(FileSystem*, Parameters...)) {
  adapted_table.at(kWordsBeforeFunctions + slot_of(method)) = reinterpret_cast<void*>(ours);
}

__attribute__((no_sanitize("address"))) void copy_original_table() {
  void* const volatile* word = original_table - kWordsBeforeFunctions;
  for (void*& copy : adapted_table) copy = *word++;
}

// Null for a real path.
std::shared_ptr<FileSystem> file_system_of(const Route& route) {
  return route.mount() ? make_file_system(route.posix().volume()) : nullptr;
}

// Which file system made each simulated lock. Never destroyed, since a static database may close
// late. Needs a Session.
std::map<const FileLock*, std::shared_ptr<FileSystem>>& lock_makers() {
  static constinit std::map<const FileLock*, std::shared_ptr<FileSystem>>* makers = nullptr;
  if (makers == nullptr) makers = new std::map<const FileLock*, std::shared_ptr<FileSystem>>;
  return *makers;
}

std::shared_ptr<FileSystem> take_maker_of(const FileLock* lock) {
  const Session session;
  const auto taken = lock_makers().extract(lock);
  return taken ? taken.mapped() : nullptr;
}

rocksdb::IOStatus adapted_new_logger(FileSystem* self, const std::string& path, const IOOptions& io,
                                     std::shared_ptr<rocksdb::Logger>* result,
                                     IODebugContext* debug) {
  const auto simulated = file_system_of(Route(path.c_str()));
  if (simulated) return simulated->NewLogger(path, io, result, debug);
  return call_unadapted(&FileSystem::NewLogger, self, path, io, result, debug);
}

rocksdb::IOStatus adapted_lock_file(FileSystem* self, const std::string& path, const IOOptions& io,
                                    FileLock** lock, IODebugContext* debug) {
  const Route route(path.c_str());
  const auto simulated = file_system_of(route);
  if (!simulated) return call_unadapted(&FileSystem::LockFile, self, path, io, lock, debug);
  rocksdb::IOStatus status = simulated->LockFile(std::string(route.normal()), io, lock, debug);
  const Session session;
  if (status.ok()) lock_makers()[*lock] = simulated;
  return status;
}

rocksdb::IOStatus adapted_unlock_file(FileSystem* self, FileLock* lock, const IOOptions& io,
                                      IODebugContext* debug) {
  if (const auto simulated = take_maker_of(lock)) return simulated->UnlockFile(lock, io, debug);
  return call_unadapted(&FileSystem::UnlockFile, self, lock, io, debug);
}

}  // namespace

void adapt_default_env() {
  auto** table = reinterpret_cast<void***>(FileSystem::Default().get());
  original_table = *table;
  copy_original_table();
  adapt_function(&FileSystem::NewLogger, adapted_new_logger);
  adapt_function(&FileSystem::LockFile, adapted_lock_file);
  adapt_function(&FileSystem::UnlockFile, adapted_unlock_file);
  __atomic_store_n(table, &adapted_table[kWordsBeforeFunctions], __ATOMIC_RELEASE);
}

}  // namespace reclaimsim::disk

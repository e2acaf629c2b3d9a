// Reading a directory. Its names come in sorted order, after "." and "..".
#include <dirent.h>
#include <unistd.h>

#include <atomic>
#include <cstddef>
#include <cstring>
#include <map>
#include <memory>

#include "sim/disk/mount/calls.h"
#include "sim/disk/mount/hooks.h"
#include "sim/disk/mount/open_hooks.h"

namespace reclaimsim::disk {
namespace {

// What a simulated DIR* points to.
struct Listing {
  int descriptor = -1;
  dirent entry = {};
};

constinit std::atomic<bool> any_listing = false;

// Never destroyed: directories are still closed while the process exits. Needs a Session.
std::map<const void*, std::unique_ptr<Listing>>& listings() {
  static constinit std::map<const void*, std::unique_ptr<Listing>>* all = nullptr;
  if (all == nullptr) all = new std::map<const void*, std::unique_ptr<Listing>>;
  return *all;
}

// Null for a real directory.
Listing* listing_of(DIR* directory) {
  if (!any_listing || real_files_depth > 0) return nullptr;
  const Session session;
  const auto found = listings().find(directory);
  return found == listings().end() ? nullptr : found->second.get();
}

DIR* begin_listing(int descriptor) {
  const Session session;
  auto listing = std::make_unique<Listing>(Listing{descriptor});
  Listing* address = listing.get();
  listings()[address] = std::move(listing);
  any_listing = true;
  return reinterpret_cast<DIR*>(address);
}

int end_listing(const Listing* listing) {
  const Session session;
  const int descriptor = listing->descriptor;
  listings().erase(listing);
  any_listing = !listings().empty();
  return descriptor;
}

// 1, 0 at the end, or an error.
PosixResult read_dirent(PosixFile& file, dirent& record) {
  DirectoryEntry entry;
  const PosixResult result = file.read_entry(entry);
  if (result <= 0) return result;
  record = {};
  record.d_ino = entry.inode;
  record.d_off = file.seek(0, SEEK_CUR);
  record.d_type = entry.is_directory ? DT_DIR : DT_REG;
  const std::size_t size = offsetof(dirent, d_name) + entry.name.copy(record.d_name, NAME_MAX) + 1;
  record.d_reclen = static_cast<unsigned short>((size + 7) / 8 * 8);
  return 1;
}

// The names are taken at the first entry, so only that is a place to switch.
int advance_listing(Listing& listing) {
  const bool is_first = ::lseek(listing.descriptor, 0, SEEK_CUR) == 0;
  return on_file("readdir", is_first ? std::optional(threads::Action::stat) : std::nullopt,
                 listing.descriptor,
                 [&](PosixFile& file) { return read_dirent(file, listing.entry); });
}

}  // namespace

const char* const kDirectoryHook = "opendir";

RECLAIMSIM_HOOK(DIR*, opendir, const char* path) {
  Route route(path);
  if (route.is_real()) return RECLAIMSIM_ORIGINAL(opendir)(route.real_path());
  const int descriptor = *open_simulated("opendir", route, O_RDONLY | O_DIRECTORY | O_CLOEXEC, 0);
  return descriptor < 0 ? nullptr : begin_listing(descriptor);
}

RECLAIMSIM_HOOK(DIR*, fdopendir, int descriptor) {
  if (!is_simulated(descriptor)) return RECLAIMSIM_ORIGINAL(fdopendir)(descriptor);
  const int result = on_file("fdopendir", {}, descriptor,
                             [](PosixFile& file) { return file.is_directory() ? 0 : -ENOTDIR; });
  return result < 0 ? nullptr : begin_listing(descriptor);
}

RECLAIMSIM_HOOK(int, closedir, DIR* directory) {
  const Listing* listing = listing_of(directory);
  return listing ? ::close(end_listing(listing)) : RECLAIMSIM_ORIGINAL(closedir)(directory);
}

RECLAIMSIM_HOOK(dirent*, readdir, DIR* directory) {
  Listing* listing = listing_of(directory);
  if (listing == nullptr) return RECLAIMSIM_ORIGINAL(readdir)(directory);
  return advance_listing(*listing) > 0 ? &listing->entry : nullptr;
}
RECLAIMSIM_HOOK_ALIAS(readdir64, readdir);

RECLAIMSIM_HOOK(int, readdir_r, DIR* directory, dirent* entry, dirent** result) {
  Listing* listing = listing_of(directory);
  if (listing == nullptr) return RECLAIMSIM_ORIGINAL(readdir_r)(directory, entry, result);
  const int count = advance_listing(*listing);
  *result = count > 0 ? entry : nullptr;
  const dirent& next = listing->entry;
  if (count > 0) std::memcpy(entry, &next, offsetof(dirent, d_name) + std::strlen(next.d_name) + 1);
  return count < 0 ? errno : 0;
}
RECLAIMSIM_HOOK_ALIAS(readdir64_r, readdir_r);

RECLAIMSIM_HOOK(int, dirfd, DIR* directory) {
  const Listing* listing = listing_of(directory);
  return listing ? listing->descriptor : RECLAIMSIM_ORIGINAL(dirfd)(directory);
}

RECLAIMSIM_HOOK(long, telldir, DIR* directory) {
  const Listing* listing = listing_of(directory);
  if (listing == nullptr) return RECLAIMSIM_ORIGINAL(telldir)(directory);
  return ::lseek(listing->descriptor, 0, SEEK_CUR);
}

RECLAIMSIM_HOOK(void, seekdir, DIR* directory, long position) {
  const Listing* listing = listing_of(directory);
  if (listing == nullptr) return RECLAIMSIM_ORIGINAL(seekdir)(directory, position);
  ::lseek(listing->descriptor, position, SEEK_SET);
}

RECLAIMSIM_HOOK(void, rewinddir, DIR* directory) {
  const Listing* listing = listing_of(directory);
  if (listing == nullptr) return RECLAIMSIM_ORIGINAL(rewinddir)(directory);
  ::lseek(listing->descriptor, 0, SEEK_SET);
}

RECLAIMSIM_HOOK(ssize_t, getdents64, int descriptor, void* buffer, size_t size) {
  if (!is_simulated(descriptor)) return RECLAIMSIM_ORIGINAL(getdents64)(descriptor, buffer, size);
  return on_file<ssize_t>("getdents64", threads::Action::stat, descriptor, [&](PosixFile& file) {
    PosixResult used = 0;
    PosixResult result = 0;
    dirent record = {};
    while ((result = read_dirent(file, record)) > 0) {
      if (size - used < record.d_reclen) {
        file.seek(-1, SEEK_CUR);
        return used > 0 ? used : -EINVAL;
      }
      std::memcpy(static_cast<char*>(buffer) + used, &record, record.d_reclen);
      used += record.d_reclen;
    }
    return result < 0 ? result : used;
  });
}

}  // namespace reclaimsim::disk

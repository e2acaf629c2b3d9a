// The C library's walks over directories, which would read them without the hooks.
#include <dirent.h>
#include <ftw.h>
#include <glob.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <functional>
#include <string>
#include <vector>

#include "sim/disk/mount/calls.h"
#include "sim/disk/mount/hooks.h"

namespace reclaimsim::disk {
namespace {

using EntryFilter = int (*)(const dirent*);
using EntryOrder = int (*)(const dirent**, const dirent**);

bool read_whole_directory(int at, const char* path, std::vector<dirent>& entries) {
  const int descriptor = ::openat(at, path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  DIR* directory = descriptor < 0 ? nullptr : ::fdopendir(descriptor);
  if (directory == nullptr) return false;
  while (const dirent* entry = ::readdir(directory)) entries.push_back(*entry);
  return ::closedir(directory) == 0;
}

int scan_simulated(int at, const char* path, dirent*** result, EntryFilter keeps,
                   EntryOrder order) {
  std::vector<dirent> entries;
  if (!read_whole_directory(at, path, entries)) return -1;
  if (keeps != nullptr) std::erase_if(entries, [&](const dirent& each) { return !keeps(&each); });
  if (order != nullptr) {
    std::ranges::sort(entries, [&](const dirent& one, const dirent& other) {
      const dirent* first = &one;
      const dirent* second = &other;
      return order(&first, &second) < 0;
    });
  }
  // The caller frees each entry, and then the array.
  auto** array = static_cast<dirent**>(std::calloc(entries.size() + 1, sizeof(dirent*)));
  for (std::size_t index = 0; index < entries.size(); ++index) {
    array[index] = new (std::malloc(sizeof(dirent))) dirent(entries[index]);
  }
  *result = array;
  return static_cast<int>(entries.size());
}

// As nftw(). A mount has no symbolic links, so the flags about them change nothing.
class TreeWalk {
 public:
  using Visit = std::function<int(const char*, const struct stat*, int, FTW*)>;
  TreeWalk(Visit visit, int flags) : visit_(std::move(visit)), flags_(flags) {}

  int run(std::string path) {
    path.resize(std::max<std::size_t>(path.find_last_not_of('/') + 1, 1));
    const int result = enter(path, 0);
    return skips(result, FTW_SKIP_SUBTREE) || skips(result, FTW_SKIP_SIBLINGS) ? 0 : result;
  }

 private:
  [[nodiscard]] bool skips(int result, int what) const {
    return (flags_ & FTW_ACTIONRETVAL) != 0 && result == what;
  }

  int enter(const std::string& path, int level) {
    FTW where = {.base = static_cast<int>(path.rfind('/') + 1), .level = level};
    struct stat status = {};
    const auto visit = [&](int type) { return visit_(path.c_str(), &status, type, &where); };
    if (::stat(path.c_str(), &status) != 0) return level == 0 ? -1 : visit(FTW_NS);
    if (!S_ISDIR(status.st_mode)) return visit(FTW_F);
    const bool children_first = (flags_ & FTW_DEPTH) != 0;
    if (const int result = children_first ? 0 : visit(FTW_D)) return result;
    if (const int result = enter_children(path, level + 1)) return result;
    return children_first ? visit(FTW_DP) : 0;
  }

  int enter_children(const std::string& path, int level) {
    std::vector<dirent> entries;
    if (!read_whole_directory(AT_FDCWD, path.c_str(), entries)) return errno == ENOENT ? 0 : -1;
    for (const dirent& entry : entries) {
      const std::string_view name = entry.d_name;
      const int result = name == "." || name == ".." ? 0 : enter(path + '/' + entry.d_name, level);
      if (skips(result, FTW_SKIP_SIBLINGS)) break;
      if (result != 0 && !skips(result, FTW_SKIP_SUBTREE)) return result;
    }
    return 0;
  }

  Visit visit_;
  int flags_;
};

}  // namespace

const char* const kWalkHook = "scandir";

RECLAIMSIM_HOOK(int, scandir, const char* path, dirent*** result, EntryFilter keeps,
                EntryOrder order) {
  const Route route(path);
  if (!route.is_real()) return scan_simulated(AT_FDCWD, path, result, keeps, order);
  return RECLAIMSIM_ORIGINAL(scandir)(route.real_path(), result, keeps, order);
}
RECLAIMSIM_HOOK_ALIAS(scandir64, scandir);

RECLAIMSIM_HOOK(int, scandirat, int directory, const char* path, dirent*** result,
                EntryFilter keeps, EntryOrder order) {
  const Route route(directory, path);
  if (!route.is_real()) return scan_simulated(directory, path, result, keeps, order);
  return RECLAIMSIM_ORIGINAL(scandirat)(directory, route.real_path(), result, keeps, order);
}
RECLAIMSIM_HOOK_ALIAS(scandirat64, scandirat);

RECLAIMSIM_HOOK(int, nftw, const char* path,
                int (*visit)(const char*, const struct stat*, int, FTW*), int descriptors,
                int flags) {
  const Route route(path);
  if (route.is_real())
    return RECLAIMSIM_ORIGINAL(nftw)(route.real_path(), visit, descriptors, flags);
  if ((flags & FTW_CHDIR) != 0) return refuse_call("nftw with FTW_CHDIR", path);
  return TreeWalk(visit, flags).run(path);
}
RECLAIMSIM_HOOK_ALIAS(nftw64, nftw);

RECLAIMSIM_HOOK(int, ftw, const char* path, int (*visit)(const char*, const struct stat*, int),
                int descriptors) {
  const Route route(path);
  if (route.is_real()) return RECLAIMSIM_ORIGINAL(ftw)(route.real_path(), visit, descriptors);
  const auto plain = [&](const char* name, const struct stat* status, int type, FTW*) {
    return visit(name, status, type);
  };
  return TreeWalk(plain, 0).run(path);
}
RECLAIMSIM_HOOK_ALIAS(ftw64, ftw);

// Any pattern may lead to a mount, so all go through the hooks.
RECLAIMSIM_HOOK(int, glob, const char* pattern, int flags, int (*on_error)(const char*, int),
                glob_t* result) {
  if (any_mount() && result != nullptr && (flags & GLOB_ALTDIRFUNC) == 0) {
    flags |= GLOB_ALTDIRFUNC;
    result->gl_opendir = [](const char* path) -> void* { return ::opendir(path); };
    result->gl_readdir = [](void* directory) { return ::readdir(static_cast<DIR*>(directory)); };
    result->gl_closedir = [](void* directory) { ::closedir(static_cast<DIR*>(directory)); };
    result->gl_stat = ::stat;
    result->gl_lstat = ::lstat;
  }
  return RECLAIMSIM_ORIGINAL(glob)(pattern, flags, on_error, result);
}
RECLAIMSIM_HOOK_ALIAS(glob64, glob);

}  // namespace reclaimsim::disk

// Calls that take a path. The harness makes the real call itself, so that the volume and the real
// directory see all threads' changes in one order.
#include <linux/openat2.h>
#include <sys/syscall.h>

#include <cstdio>
#include <cstring>

#include "sim/disk/directory/calls.h"

namespace reclaimsim::disk {
namespace {

constexpr std::size_t kNoArgument = 6;

// Which arguments hold a path, and the directory that it starts from.
struct PathArguments {
  std::size_t path;
  std::size_t directory = kNoArgument;
};

enum class Follow { no, last_link };

struct Named {
  std::string path;              // below the root
  Shadow::File* file = nullptr;  // if it exists
  bool is_by_descriptor = false;

  [[nodiscard]] PosixPath posix() const {
    return {path, is_by_descriptor ? file->node : NodeId::none};
  }
};

std::optional<std::string> text_of(const Served& served, PathArguments at) {
  const int base = at.directory == kNoArgument ? AT_FDCWD : served.call.integer(at.directory);
  return served.call.path_at(base, served.call[at.path]);
}

std::size_t start_of_name(const std::string& path) {
  return path.rfind('/', path.find_last_not_of('/')) + 1;
}

// The kernel resolves the path, so links, ".." and descriptors mean what they do to the program.
// Nothing for a path that leads elsewhere.
std::optional<Named> resolve(const Served& served, PathArguments at, Follow follow = Follow::no) {
  const std::optional<std::string> path = text_of(served, at);
  if (!path) return std::nullopt;
  const auto find = [&](const std::string& text, int flags) {
    struct stat status = {};
    return fstatat(AT_FDCWD, text.c_str(), &status, flags) == 0 ? served.shadow.find(status)
                                                                : nullptr;
  };
  Shadow::File* const file = find(*path, follow == Follow::no ? AT_SYMLINK_NOFOLLOW : 0);
  const std::size_t name = start_of_name(*path);
  const Shadow::File* const parent = find(path->substr(0, name), 0);
  const std::string last = path->substr(name, path->find('/', name) - name);
  if (parent == nullptr || last == "." || last == "..") {
    return file == nullptr ? std::nullopt : std::optional(Named{file->path, file, true});
  }
  if (!served.volume().tree().path_of(parent->node)) return std::nullopt;
  return Named{(parent->path == "." ? "" : parent->path + '/') + path->substr(name), file};
}

// `change` makes the real call, and returns as the C library does.
template <typename Change>
Verdict repeat_for_real(const Served& served, PosixResult result, const Named& named,
                        const Change& change) {
  if (result < 0) return failed_call(served, result, named.path);
  if (!served.is_too_late()) {
    expect_real(change(served.shadow.real_path(named.path).c_str()) == 0, served.name, named.path);
  }
  return {0};
}

std::string path_of_descriptor(const Descriptor& file) {
  return "/proc/self/fd/" + std::to_string(file.number());
}

Verdict open_named(const Served& served, PathArguments at, int flags, mode_t mode) {
  const bool is_nameless = (flags & O_TMPFILE) == O_TMPFILE;
  if ((flags & O_PATH) != 0 || ((flags & (O_CREAT | O_TRUNC)) == 0 && !is_nameless)) return {};
  const std::optional<Named> named = resolve(served, at, Follow::last_link);
  if (!named) return {};
  Shadow::File* file = is_nameless ? nullptr : named->file;
  if (file != nullptr) served.shadow.copy_in(*file);
  std::shared_ptr<PosixFile> opened;
  const PosixResult error = served.posix.open(named->posix(), flags, mode, opened);
  if (error < 0 || served.is_too_late()) return failed_call(served, error, named->path);

  // Open to us until both descriptors exist, whatever the mode.
  const bool is_new = file == nullptr;
  if (is_new) {
    const int how = O_RDWR | O_CLOEXEC | (is_nameless ? O_TMPFILE : O_CREAT | O_EXCL);
    const std::string real = served.shadow.real_path(named->path);
    file = &served.shadow.adopt(opened->node(), named->path,
                                Descriptor(open(real.c_str(), how, S_IRUSR | S_IWUSR)));
  }
  served.shadow.copy_out(*file, 0, 0);
  const int plain = flags & ~(O_CREAT | O_EXCL | O_TRUNC | O_TMPFILE | O_NOFOLLOW);
  Descriptor real(open(path_of_descriptor(file->real).c_str(), plain | O_CLOEXEC));
  if (real.number() < 0) return {-errno};
  if (is_new) fchmod(real.number(), served.volume().tree()[file->node].permissions);
  return {.opened = std::move(real), .closes_on_exec = (flags & O_CLOEXEC) != 0};
}

Verdict open_as_told(const Served& served) {
  open_how how = {};
  const std::optional<std::string> bytes = served.call.bytes_at(served.call[2], sizeof how);
  if (!bytes) return {};
  std::memcpy(&how, bytes->data(), sizeof how);
  return open_named(served, {1, 0}, static_cast<int>(how.flags), static_cast<mode_t>(how.mode));
}

Verdict truncate_named(const Served& served) {
  const std::optional<Named> named = resolve(served, {0}, Follow::last_link);
  if (!named || named->file == nullptr) return {};
  served.shadow.copy_in(*named->file);
  const auto size = static_cast<off_t>(served.call[1]);
  return repeat_for_real(served, served.posix.truncate(named->posix(), size), *named,
                         [&](const char*) { return ftruncate(named->file->real.number(), size); });
}

// A program may remove its directory and make it again. The volume's root stays meanwhile.
Verdict remake_root(const Served& served, PathArguments at) {
  const std::filesystem::path& root = served.shadow.root();
  const std::optional<std::string> path = text_of(served, at);
  std::error_code error;
  if (!path || weakly_canonical(std::filesystem::path(*path), error) / "" != root / "") return {};
  if (mkdir(root.c_str(), S_IRWXU) != 0) return {-errno};
  served.shadow.adopt(NodeId::root, ".", Descriptor(open(root.c_str(), O_RDONLY | O_CLOEXEC)));
  return {0};
}

Verdict make_named_directory(const Served& served, PathArguments at, mode_t mode) {
  const std::optional<Named> named = resolve(served, at);
  if (!named) return remake_root(served, at);
  const PosixResult result = served.posix.make_directory(named->posix(), mode);
  return repeat_for_real(served, result, *named, [&](const char* real) {
    if (mkdir(real, mode | S_IRWXU) != 0) return -1;
    served.shadow.adopt(served.volume().tree().find(named->path).node,
                        named->path.substr(0, named->path.find_last_not_of('/') + 1),
                        Descriptor(open(real, O_RDONLY | O_CLOEXEC)));
    return 0;
  });
}

Verdict remove_named(const Served& served, PathArguments at, int flags) {
  const std::optional<Named> named = resolve(served, at);
  if (!named || named->is_by_descriptor) return {};
  const PosixResult result = (flags & AT_REMOVEDIR) != 0
                                 ? served.posix.remove_directory(named->posix())
                                 : served.posix.unlink(named->posix());
  return repeat_for_real(served, result, *named,
                         [&](const char* real) { return unlinkat(AT_FDCWD, real, flags); });
}

// The directory is a file system of its own, so no name goes into it or out of it.
Verdict crossing(const Served& served, PathArguments outside) {
  const std::string path = text_of(served, outside).value_or("");
  struct stat status = {};
  return {stat(path.substr(0, start_of_name(path)).c_str(), &status) == 0 ? -EXDEV : -errno};
}

Verdict rename_named(const Served& served, PathArguments from_at, PathArguments to_at,
                     unsigned flags) {
  const std::optional<Named> from = resolve(served, from_at);
  const std::optional<Named> to = resolve(served, to_at);
  if (!from && !to) return {};
  if (!from || !to) return crossing(served, from ? to_at : from_at);
  if (from->is_by_descriptor || to->is_by_descriptor) return {-EBUSY};
  const PosixResult result = served.posix.rename(from->posix(), to->posix(), flags);
  return repeat_for_real(served, result, *to, [&](const char* real) {
    served.shadow.update_paths();
    return renameat2(AT_FDCWD, served.shadow.real_path(from->path).c_str(), AT_FDCWD, real, flags);
  });
}

Verdict link_named(const Served& served, PathArguments from_at, PathArguments to_at, int flags) {
  const bool follows = (flags & (AT_SYMLINK_FOLLOW | AT_EMPTY_PATH)) != 0;
  const auto from = resolve(served, from_at, follows ? Follow::last_link : Follow::no);
  const std::optional<Named> to = resolve(served, to_at);
  if (!from && !to) return {};
  if (!from || !to) return crossing(served, from ? to_at : from_at);
  const PosixResult result = served.posix.link(from->posix(), to->posix());
  return repeat_for_real(served, result, *to, [&](const char* real) {
    served.shadow.update_paths();
    return linkat(AT_FDCWD, path_of_descriptor(from->file->real).c_str(), AT_FDCWD, real,
                  AT_SYMLINK_FOLLOW);
  });
}

template <std::size_t kPath, std::size_t kDirectory = kNoArgument>
Verdict refuse_named(const Served& served) {
  const std::optional<Named> named = resolve(served, {kPath, kDirectory});
  return named ? refuse_call(served, named->path) : Verdict();
}

}  // namespace

std::vector<FileCall> name_calls() {
  using enum Trap::When;
  using S = const Served&;
  constexpr std::uint32_t kChanging = O_CREAT | O_TRUNC | (O_TMPFILE & ~O_DIRECTORY);
  return {
      {{SYS_openat, any_bit_set, 2, kChanging},
       "openat",
       [](S s) { return open_named(s, {1, 0}, s.call.integer(2), s.call.integer(3)); }},
      {{SYS_openat2}, "openat2", open_as_told},
      {{SYS_truncate}, "truncate", truncate_named},
      {{SYS_mkdirat},
       "mkdir",
       [](S s) { return make_named_directory(s, {1, 0}, s.call.integer(2)); }},
      {{SYS_unlinkat}, "unlink", [](S s) { return remove_named(s, {1, 0}, s.call.integer(2)); }},
      {{SYS_renameat}, "rename", [](S s) { return rename_named(s, {1, 0}, {3, 2}, 0); }},
      {{SYS_renameat2},
       "rename",
       [](S s) { return rename_named(s, {1, 0}, {3, 2}, s.call.integer(4)); }},
      {{SYS_linkat}, "link", [](S s) { return link_named(s, {1, 0}, {3, 2}, s.call.integer(4)); }},
      {{SYS_symlinkat}, "symlink", refuse_named<2, 1>},
      {{SYS_mknodat}, "mknod", refuse_named<1, 0>},
      {{SYS_setxattr}, "setxattr", refuse_named<0>},
      {{SYS_lsetxattr}, "setxattr", refuse_named<0>},
#ifdef SYS_open
      {{SYS_open, any_bit_set, 1, kChanging},
       "open",
       [](S s) { return open_named(s, {0}, s.call.integer(1), s.call.integer(2)); }},
      {{SYS_creat},
       "creat",
       [](S s) { return open_named(s, {0}, O_WRONLY | O_CREAT | O_TRUNC, s.call.integer(1)); }},
      {{SYS_mkdir}, "mkdir", [](S s) { return make_named_directory(s, {0}, s.call.integer(1)); }},
      {{SYS_unlink}, "unlink", [](S s) { return remove_named(s, {0}, 0); }},
      {{SYS_rmdir}, "rmdir", [](S s) { return remove_named(s, {0}, AT_REMOVEDIR); }},
      {{SYS_rename}, "rename", [](S s) { return rename_named(s, {0}, {1}, 0); }},
      {{SYS_link}, "link", [](S s) { return link_named(s, {0}, {1}, 0); }},
      {{SYS_symlink}, "symlink", refuse_named<1>},
      {{SYS_mknod}, "mknod", refuse_named<0>},
#endif
  };
}

}  // namespace reclaimsim::disk

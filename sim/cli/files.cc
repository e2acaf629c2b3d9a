#include "sim/cli/files.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>

#include "sim/trace/limits.h"
#include "sim/trace/text.h"

namespace reclaimsim {
namespace {

namespace fs = std::filesystem;

struct FileCloser {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using OpenFile = std::unique_ptr<std::FILE, FileCloser>;

InputError file_error(std::string_view verb, const fs::path& path, int error) {
  return InputError{
      fmt::format("cannot {} {}: {}", verb, printable(path.string()), std::strerror(error))};
}

// Returns the system's error number, or 0.
int write_file(const fs::path& path, std::string_view content) {
  std::error_code shown_by_fopen;
  if (path.has_parent_path()) fs::create_directories(path.parent_path(), shown_by_fopen);
  const OpenFile file(std::fopen(path.c_str(), "wb"));
  const bool written =
      file && std::fwrite(content.data(), 1, content.size(), file.get()) == content.size() &&
      std::fflush(file.get()) == 0;
  return written ? 0 : errno;
}

fs::path draft_of(const fs::path& path) {
  return path.parent_path() /
         fmt::format(".reclaimsim-{:x}-{}.tmp", std::hash<std::string>()(path.string()), getpid());
}

// NFS has only the second way, and FAT only the first.
int rename_unless_there(const fs::path& from, const fs::path& to) {
  if (renameat2(AT_FDCWD, from.c_str(), AT_FDCWD, to.c_str(), RENAME_NOREPLACE) == 0) return 0;
  return errno != EEXIST && link(from.c_str(), to.c_str()) == 0 ? 0 : errno;
}

fs::path resolved(fs::path path) {
  constexpr int kMostLinks = 40;
  std::error_code ignored;
  // A link to a file that is not there yet is left alone by weakly_canonical().
  for (int links = 0; links < kMostLinks && fs::is_symlink(path, ignored); ++links) {
    path = path.parent_path() / fs::read_symlink(path, ignored);
  }
  const fs::path canonical = fs::weakly_canonical(fs::absolute(path), ignored);
  return canonical.empty() ? path : canonical;
}

}  // namespace

std::string read_file(const fs::path& path) {
  const OpenFile file(std::fopen(path == "-" ? "/dev/stdin" : path.c_str(), "rb"));
  if (!file) throw file_error("read", path, errno);
  std::string content;
  std::string block(std::size_t{1} << 16U, '\0');
  while (std::feof(file.get()) == 0) {
    content.append(block, 0, std::fread(block.data(), 1, block.size(), file.get()));
    if (std::ferror(file.get()) != 0) throw file_error("read", path, errno);
    if (content.size() > kMostFileBytes) {
      throw InputError(fmt::format("{}: over the limit of {} MiB", printable(path.string()),
                                   kMostFileBytes >> 20U));
    }
  }
  return content;
}

std::vector<std::string> expand_directories(const std::vector<std::string>& paths,
                                            std::string_view extension) {
  std::vector<std::string> files;
  for (const std::string& path : paths) {
    std::error_code error;
    if (!fs::is_directory(path, error)) {
      files.push_back(path);
      continue;
    }
    std::vector<std::string> found;
    for (fs::recursive_directory_iterator entry(path, error);
         !error && entry != fs::recursive_directory_iterator(); entry.increment(error)) {
      // Hidden files are editors' locks and macOS's resource forks.
      const std::string name = lower_case(entry->path().filename().string());
      if (name.ends_with(extension) && name[0] != '.' && !entry->is_directory()) {
        // Reading a pipe or a device may never end.
        if (entry->is_other()) {
          throw InputError(printable(entry->path().string()) + " is not a regular file");
        }
        found.push_back(entry->path().string());
      }
    }
    if (error) throw file_error("read", path, error.value());
    if (found.empty()) {
      throw InputError(fmt::format("{} holds no {} file", printable(path), extension));
    }
    std::sort(found.begin(), found.end());
    files.insert(files.end(), found.begin(), found.end());
  }
  return files;
}

bool same_file(const fs::path& one, const fs::path& other) {
  if (one == "-" || other == "-") return one == other;
  std::error_code ignored;
  return fs::equivalent(one, other, ignored) || resolved(one) == resolved(other);
}

InputError overwrite_error(std::string_view option, const std::string& path) {
  return InputError{
      fmt::format("{} would overwrite {}, which this command also uses", option, printable(path))};
}

void check_can_write_in(const fs::path& directory) {
  std::error_code error;
  fs::path existing = fs::absolute(directory.empty() ? "." : directory);
  while (!fs::exists(existing, error) && existing.has_relative_path()) {
    existing = existing.parent_path();
  }
  if (!fs::is_directory(existing, error)) throw file_error("write in", directory, ENOTDIR);
  if (access(existing.c_str(), W_OK | X_OK) != 0) throw file_error("write in", directory, errno);
}

void check_can_write(const fs::path& path) {
  std::error_code error;
  if (fs::is_directory(path, error) || !path.has_filename()) {
    throw file_error("write", path, EISDIR);
  }
  if (!fs::exists(path, error)) {
    check_can_write_in(path.parent_path());
  } else if (access(path.c_str(), W_OK) != 0) {
    throw file_error("write", path, errno);
  }
}

void replace_file(const fs::path& path, std::string_view content) {
  std::error_code ignored;
  const fs::file_status status = fs::symlink_status(path, ignored);
  // A rename would replace a link, a pipe or a device, and not write to it.
  if (fs::exists(status) && !fs::is_regular_file(status)) {
    if (const int error = write_file(path, content)) throw file_error("write", path, error);
    return;
  }
  const fs::path draft = draft_of(path);
  int error = write_file(draft, content);
  if (error == 0 && std::rename(draft.c_str(), path.c_str()) != 0) error = errno;
  if (error == 0) return;
  fs::remove(draft, ignored);
  // The file may be ours to write in a directory that is not, or be mounted there.
  if ((error == EACCES || error == EBUSY) && write_file(path, content) == 0) return;
  fs::remove(path, ignored);
  throw file_error("write", path, error);
}

bool write_unless_different(const fs::path& path, std::string_view content) {
  std::error_code ignored;
  if (!fs::exists(fs::symlink_status(path, ignored))) {
    const fs::path draft = draft_of(path);
    int error = write_file(draft, content);
    if (error == 0) error = rename_unless_there(draft, path);
    fs::remove(draft, ignored);
    if (error == 0) return true;
    if (error != EEXIST) throw file_error("write", path, error);
  }
  return fs::file_size(path, ignored) == content.size() && read_file(path) == content;
}

fs::path save_new_file(const fs::path& directory, std::string_view stem, std::string_view extension,
                       std::string_view content) {
  for (std::uint64_t copy = 1;; ++copy) {
    const std::string suffix = copy == 1 ? "" : fmt::format("-{}", copy);
    fs::path path = directory / fmt::format("{}{}{}", stem, suffix, extension);
    if (write_unless_different(path, content)) return path;
  }
}

}  // namespace reclaimsim

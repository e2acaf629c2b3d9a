// A real directory that holds what a volume's readers would see. It serves as the page cache: the
// program reads, maps and locks real files, and only the volume knows what of them is durable.
#pragma once

#include <sys/stat.h>

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <utility>

#include "sim/core/descriptor.h"
#include "sim/disk/volume.h"

namespace reclaimsim::disk {

class Shadow {
 public:
  struct File {
    NodeId node = NodeId::none;
    std::string path;  // below the root, which is "."; its last name if it has none
    Descriptor real;
    bool is_directory = false;
    bool is_mapped = false;       // now or earlier, and so that the program can store to it
    bool changes_unseen = false;  // that, or the kernel has copied into it
  };

  // Replaces whatever is at `root` with the volume's files.
  Shadow(Volume& volume, std::filesystem::path root);

  [[nodiscard]] const std::filesystem::path& root() const { return root_; }
  [[nodiscard]] std::string real_path(std::string_view path) const { return root_ / path; }

  // Null for a file that lies elsewhere.
  File* find(const struct stat& status);
  File* find_mapped(ino_t inode, std::string_view real_path);
  [[nodiscard]] const File& of(NodeId node) const;
  File& adopt(NodeId node, std::string path, Descriptor real);
  // After a link or a rename.
  void update_paths();
  [[nodiscard]] bool has_mappings() const;

  // A write() must be the kernel's, which alone can move the position. The volume has it already.
  void expect_write(pid_t thread, const File& file, std::size_t offset, std::string bytes);
  void note_return_of(pid_t thread) { writes_under_way_.erase(thread); }
  // Of one file, or of all.
  void await_writes(const File* file = nullptr);

  // From the volume to the real file: its size, and these of its bytes.
  void copy_out(const File& file, std::size_t offset, std::size_t length);
  // From the real files to the volume, as unsynced writes that are no operations.
  void copy_in(const File& file);
  void copy_all_in();

  // Throws HarnessError if a real name is not the volume's, or the real file system is full.
  void audit() const;

 private:
  struct Write {
    const File* file;
    std::size_t offset;
    std::string bytes;
  };

  void forget_dead_files();

  Volume& volume_;
  std::filesystem::path root_;
  std::map<std::pair<dev_t, ino_t>, File> files_;
  std::size_t forget_at_count_ = 0;
  std::map<pid_t, Write> writes_under_way_;
};

// Throws HarnessError, with errno's words, if a call that the harness makes for itself has failed.
void expect_real(bool succeeded, std::string_view verb, std::string_view path);

}  // namespace reclaimsim::disk

// A mapped file. Its bytes are mirrored in a real file in memory, which is what the program maps,
// so all mappings and all calls agree, as through Linux's page cache. What the program stores there
// is an unsynced write, but no operation: no fault strikes between two stores.
#pragma once

#include <memory>
#include <string>

#include "sim/disk/posix_result.h"

namespace reclaimsim::disk {

class FileMirror;

class PosixMapping {
 public:
  // With `stores`, the program may change the file through the mapping. Null, with errno set, if
  // the system has no memory or descriptor left.
  static std::shared_ptr<PosixMapping> make(const std::shared_ptr<Volume>& volume, NodeId node,
                                            std::string path, bool stores);
  PosixMapping(const PosixMapping&) = delete;
  PosixMapping& operator=(const PosixMapping&) = delete;
  ~PosixMapping();

  // The real descriptor to map.
  [[nodiscard]] int memory() const;
  // As msync(), but of the whole file.
  PosixResult sync();

 private:
  PosixMapping(const std::shared_ptr<Volume>& volume, std::shared_ptr<FileMirror> mirror,
               NodeId node, std::string path, bool stores);

  std::weak_ptr<Volume> volume_;  // a leaked mapping does not keep the disk
  std::shared_ptr<FileMirror> mirror_;
  NodeId node_;
  std::string path_;
  std::uint64_t life_;
  bool stores_;
};

}  // namespace reclaimsim::disk

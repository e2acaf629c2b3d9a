// Mapping a simulated file.
#include <sys/mman.h>
#include <unistd.h>

#include <atomic>
#include <cstdarg>
#include <cstdint>
#include <iterator>
#include <map>
#include <vector>

#include "sim/disk/mount/calls.h"
#include "sim/disk/mount/hooks.h"
#include "sim/disk/posix_mapping.h"

namespace reclaimsim::disk {
namespace {

struct MappedRange {
  std::uintptr_t end = 0;
  std::shared_ptr<PosixMapping> mapping;
};
using MappedRanges = std::map<std::uintptr_t, MappedRange>;  // by their start

constinit std::atomic<bool> has_mapped_ranges = false;
bool any_mapped_range() { return has_mapped_ranges && real_files_depth == 0; }

// Never destroyed: memory is still unmapped while the process exits. All below needs a Session.
MappedRanges& mapped_ranges() {
  static constinit MappedRanges* ranges = nullptr;
  if (ranges == nullptr) ranges = new MappedRanges;
  return *ranges;
}

struct Pages {
  Pages(const void* address, std::size_t length)
      : start(reinterpret_cast<std::uintptr_t>(address)) {
    const auto page_bytes = static_cast<std::size_t>(getpagesize());
    end = start + (length + page_bytes - 1) / page_bytes * page_bytes;
  }
  std::uintptr_t start;
  std::uintptr_t end;
};

// Allocates nothing if there are none, since allocators unmap memory too.
std::vector<MappedRanges::value_type> ranges_in(Pages pages) {
  std::vector<MappedRanges::value_type> found;
  auto each = std::make_reverse_iterator(mapped_ranges().lower_bound(pages.end));
  for (; each != mapped_ranges().rend() && each->second.end > pages.start; ++each) {
    found.push_back(*each);
  }
  return found;
}

// A null mapping forgets the pages.
void note_pages(Pages pages, const std::shared_ptr<PosixMapping>& mapping) {
  MappedRanges& all = mapped_ranges();
  for (const auto& [start, range] : ranges_in(pages)) {
    all.erase(start);
    if (start < pages.start) all[start] = {pages.start, range.mapping};
    if (range.end > pages.end) all[pages.end] = range;
  }
  if (mapping) all[pages.start] = {pages.end, mapping};
  has_mapped_ranges = !all.empty();
}

}  // namespace

const char* const kMemoryHook = "mmap";

RECLAIMSIM_HOOK(void*, mmap, void* address, size_t length, int protection, int flags,
                int descriptor, off_t offset) {
  const auto map = [&](int source) {
    return RECLAIMSIM_ORIGINAL(mmap)(address, length, protection, flags, source, offset);
  };
  void* mapped = MAP_FAILED;
  if ((flags & MAP_ANONYMOUS) == 0 && is_simulated(descriptor)) {
    on_file("mmap", threads::Action::read, descriptor, [&](PosixFile& file) -> PosixResult {
      std::shared_ptr<PosixMapping> mapping;
      if (const PosixResult error = file.map(protection, flags, mapping)) return error;
      mapped = map(mapping->memory());
      if (mapped == MAP_FAILED) return -errno;
      note_pages({mapped, length}, mapping);
      return 0;
    });
    return mapped;
  }
  mapped = map(descriptor);
  if ((flags & MAP_FIXED) != 0 && mapped != MAP_FAILED && any_mapped_range()) {
    const Session session;
    note_pages({mapped, length}, nullptr);
  }
  return mapped;
}
RECLAIMSIM_HOOK_ALIAS(mmap64, mmap);

RECLAIMSIM_HOOK(int, munmap, void* address, size_t length) {
  if (!any_mapped_range()) return RECLAIMSIM_ORIGINAL(munmap)(address, length);
  const Session session;
  const int result = RECLAIMSIM_ORIGINAL(munmap)(address, length);
  if (result == 0) note_pages({address, length}, nullptr);
  return result;
}

RECLAIMSIM_HOOK(void*, mremap, void* address, size_t length, size_t new_length, int flags, ...) {
  va_list more;
  va_start(more, flags);
  void* wanted = (flags & MREMAP_FIXED) != 0 ? va_arg(more, void*) : nullptr;
  va_end(more);
  const auto remap = [&] {
    return RECLAIMSIM_ORIGINAL(mremap)(address, length, new_length, flags, wanted);
  };
  if (!any_mapped_range()) return remap();
  const Session session;
  const auto ranges = ranges_in({address, 1});
  void* moved = remap();
  if (moved == MAP_FAILED) return moved;
  if ((flags & MREMAP_DONTUNMAP) == 0) note_pages({address, length}, nullptr);
  note_pages({moved, new_length}, ranges.empty() ? nullptr : ranges.front().second.mapping);
  return moved;
}

// Without MS_SYNC, Linux does nothing either.
RECLAIMSIM_HOOK(int, msync, void* address, size_t length, int flags) {
  const int result = RECLAIMSIM_ORIGINAL(msync)(address, length, flags);
  if (result != 0 || (flags & MS_SYNC) == 0 || !any_mapped_range()) return result;
  reach_file_call(threads::Action::sync);
  const Session session;
  for (const auto& each : ranges_in({address, length})) {
    if (to_libc("msync", {}, each.second.mapping->sync()) != 0) return -1;
  }
  return 0;
}

}  // namespace reclaimsim::disk

#include "sim/disk/mount/descriptors.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <deque>
#include <map>
#include <utility>
#include <vector>

namespace reclaimsim::disk {
namespace {

struct DescriptorTable {
  std::map<int, OpenDescriptor> open;
  std::deque<int> orphans;  // oldest first
};

// Never destroyed: files are still closed while the process exits.
DescriptorTable& descriptor_table() {
  static constinit DescriptorTable* table = nullptr;
  if (table == nullptr) table = new DescriptorTable;
  return *table;
}

void free_descriptor(int number) {
  forget_descriptors(number, number);
  ::close(number);
}

}  // namespace

constinit std::array<std::atomic<DescriptorKind>, kDescriptorLimit> descriptor_kinds = {};

OpenDescriptor find_descriptor(int number) {
  const auto found = descriptor_table().open.find(number);
  return found == descriptor_table().open.end() ? OpenDescriptor() : found->second;
}

PosixResult reserve_descriptor(int flags) {
  const int number = ::open("/dev/null", O_PATH | (flags & O_CLOEXEC));
  return number < 0 ? -errno : number;
}

PosixResult add_descriptor(int number, OpenDescriptor descriptor) {
  if (number >= kDescriptorLimit) {
    ::close(number);
    return -EMFILE;
  }
  forget_descriptors(number, number);
  descriptor_kinds[number] =
      descriptor.file ? DescriptorKind::simulated : DescriptorKind::random_device;
  descriptor_table().open[number] = std::move(descriptor);
  return number;
}

void forget_descriptors(int first, int last) {
  DescriptorTable& table = descriptor_table();
  auto each = table.open.lower_bound(first);
  while (each != table.open.end() && each->first <= last) {
    const auto& [number, descriptor] = *each;
    if (descriptor.file) descriptor.file->release_process_locks();
    if (!descriptor.mount) std::erase(table.orphans, number);
    descriptor_kinds[number] = DescriptorKind::real;
    each = table.open.erase(each);
  }
}

void orphan_descriptors(const Mount& mount, bool owners_are_gone) {
  // Code that a crash abandons leaks its descriptors, and a process may have only 1,024.
  constexpr std::size_t kMostOrphans = 256;
  DescriptorTable& table = descriptor_table();
  while (table.orphans.size() > kMostOrphans) free_descriptor(table.orphans.front());
  std::vector<int> numbers;
  for (auto& [number, descriptor] : table.open) {
    if (descriptor.mount.get() != &mount) continue;
    descriptor.file->release_process_locks();
    descriptor.file->close();
    descriptor.mount.reset();
    numbers.push_back(number);
  }
  for (const int number : numbers) {
    owners_are_gone ? free_descriptor(number) : table.orphans.push_back(number);
  }
}

}  // namespace reclaimsim::disk

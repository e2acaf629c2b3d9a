#include "sim/report/host_program.h"

#include <fmt/core.h>
#include <link.h>

#include <cstring>
#include <fstream>
#include <span>

#include "reclaimsim/hasher.h"

// Only our own main() defines it.
extern "C" [[gnu::weak]] void reclaimsim_own_program();

namespace reclaimsim {
namespace {

std::string_view build_id_among(std::string_view notes) {
  const auto padded = [](std::size_t bytes) { return (bytes + 3) / 4 * 4; };
  for (ElfW(Nhdr) note; notes.size() >= sizeof note;) {
    std::memcpy(&note, notes.data(), sizeof note);
    const std::size_t start = sizeof note + padded(note.n_namesz);
    if (start + padded(note.n_descsz) > notes.size()) break;
    if (note.n_type == NT_GNU_BUILD_ID) return notes.substr(start, note.n_descsz);
    notes.remove_prefix(start + padded(note.n_descsz));
  }
  return {};
}

// The hash that the linker has left in the program, or nothing.
std::string_view linkers_build_id() {
  std::string_view id;
  const auto look = [](dl_phdr_info* object, std::size_t, void* result) {
    auto& found = *static_cast<std::string_view*>(result);
    for (const auto& segment : std::span(object->dlpi_phdr, object->dlpi_phnum)) {
      if (segment.p_type != PT_NOTE || !found.empty()) continue;
      // NOLINTNEXTLINE(performance-no-int-to-ptr): the loader gives addresses as numbers
      const auto* notes = reinterpret_cast<const char*>(object->dlpi_addr + segment.p_vaddr);
      found = build_id_among({notes, segment.p_memsz});
    }
    return 1;  // the first object is the program
  };
  dl_iterate_phdr(look, &id);
  return id;
}

std::string hash_of_program() {
  Hasher hasher;
  if (const std::string_view id = linkers_build_id(); !id.empty()) {
    hasher.add(id);
  } else {
    std::ifstream file("/proc/self/exe", std::ios::binary);
    for (std::string block(std::size_t{1} << 16U, '\0'); file;) {
      file.read(block.data(), std::ssize(block));
      hasher.add(std::string_view(block).substr(0, file.gcount()));
    }
  }
  return fmt::format("{:016x}", hasher.finish().low);
}

}  // namespace

const std::string& host_program_id() {
  static const std::string kId = reclaimsim_own_program == nullptr ? hash_of_program() : "";
  return kId;
}

}  // namespace reclaimsim

// Temporary files. Their names are the same on every run: on a mount, and on a scheduled thread
// anywhere.
#include <sys/stat.h>
#include <unistd.h>

#include <cstdio>
#include <span>
#include <string_view>

#include "reclaimsim/choices.h"
#include "sim/disk/mount/calls.h"
#include "sim/disk/mount/hooks.h"

namespace reclaimsim::disk {
namespace {

// Nothing if the C library may choose.
std::optional<std::uint64_t> seed_for_name(const char* pattern) {
  if (real_files_depth > 0) return {};
  if (const std::optional<std::uint64_t> number = threads::next_random()) return number;
  const Route route(pattern);
  if (route.is_real()) return {};
  if (!route.mount()) return 0;  // the call will fail
  Volume& volume = *route.posix().volume();
  const Session session;
  const auto guard = volume.enter();
  return volume.next_unique_number();
}

// Tries names until `make` gives anything but -1 and EEXIST.
template <typename Make>
int make_unique_name(char* pattern, int suffix_length, std::uint64_t seed, const Make& make) {
  constexpr std::string_view kBlank = "XXXXXX";
  constexpr std::string_view kLetters =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
  std::string_view stem = pattern;
  const bool has_suffix = suffix_length >= 0 && suffix_length <= std::ssize(stem);
  if (has_suffix) stem.remove_suffix(suffix_length);
  if (!has_suffix || !stem.ends_with(kBlank)) return static_cast<int>(to_libc("", {}, -EINVAL));
  const std::span blank(pattern + stem.size() - kBlank.size(), kBlank.size());
  Prng prng(seed);
  for (int attempt = 0; attempt < TMP_MAX; ++attempt) {
    for (char& letter : blank) letter = kLetters[prng.below(kLetters.size())];
    if (const int result = make(); result >= 0 || errno != EEXIST) return result;
  }
  return -1;
}

}  // namespace

const char* const kTemporaryHook = "mkstemp";

RECLAIMSIM_HOOK(int, mkostemps, char* pattern, int suffix_length, int flags) {
  const std::optional<std::uint64_t> seed = seed_for_name(pattern);
  if (!seed) return RECLAIMSIM_ORIGINAL(mkostemps)(pattern, suffix_length, flags);
  return make_unique_name(pattern, suffix_length, *seed, [&] {
    return ::open(pattern, (flags & ~O_ACCMODE) | O_RDWR | O_CREAT | O_EXCL, 0600);
  });
}
RECLAIMSIM_HOOK(int, mkstemps, char* pattern, int suffix_length) {
  return mkostemps_hook(pattern, suffix_length, 0);
}
RECLAIMSIM_HOOK(int, mkostemp, char* pattern, int flags) {
  return mkostemps_hook(pattern, 0, flags);
}
RECLAIMSIM_HOOK(int, mkstemp, char* pattern) { return mkostemps_hook(pattern, 0, 0); }
RECLAIMSIM_HOOK_ALIAS(mkostemps64, mkostemps);
RECLAIMSIM_HOOK_ALIAS(mkstemps64, mkstemps);
RECLAIMSIM_HOOK_ALIAS(mkostemp64, mkostemp);
RECLAIMSIM_HOOK_ALIAS(mkstemp64, mkstemp);

RECLAIMSIM_HOOK(char*, mkdtemp, char* pattern) {
  const std::optional<std::uint64_t> seed = seed_for_name(pattern);
  if (!seed) return RECLAIMSIM_ORIGINAL(mkdtemp)(pattern);
  const int result = make_unique_name(pattern, 0, *seed, [&] { return ::mkdir(pattern, 0700); });
  return result == 0 ? pattern : nullptr;
}

RECLAIMSIM_HOOK(char*, mktemp, char* pattern) {
  const std::optional<std::uint64_t> seed = seed_for_name(pattern);
  if (!seed) return RECLAIMSIM_ORIGINAL(mktemp)(pattern);
  const auto is_vacant = [&] {
    if (::access(pattern, F_OK) == 0) errno = EEXIST;
    return errno == ENOENT ? 0 : -1;
  };
  if (make_unique_name(pattern, 0, *seed, is_vacant) != 0) *pattern = '\0';
  return pattern;
}

RECLAIMSIM_HOOK(FILE*, tmpfile, void) {
  if (Route(P_tmpdir "/file").is_real()) return RECLAIMSIM_ORIGINAL(tmpfile)();
  const int descriptor = ::open(P_tmpdir, O_TMPFILE | O_RDWR, 0600);
  return descriptor < 0 ? nullptr : ::fdopen(descriptor, "w+");
}
RECLAIMSIM_HOOK_ALIAS(tmpfile64, tmpfile);

}  // namespace reclaimsim::disk

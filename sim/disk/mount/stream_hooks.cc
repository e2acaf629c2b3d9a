// The C library's streams read and write without the hooks, so a simulated file gets a stream with
// callbacks. std::fstream takes only the descriptor from it.
#include <stdio_ext.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <string>

#include "sim/disk/mount/calls.h"
#include "sim/disk/mount/hooks.h"
#include "sim/disk/mount/open_hooks.h"

namespace reclaimsim::disk {
namespace {

struct StreamCookie {
  int descriptor = -1;
  bool is_random_device = false;
  // Not found by the number, which may be another file's by the time that a leaked stream is
  // flushed.
  std::weak_ptr<PosixFile> file = {};
  FILE* stream = nullptr;
  std::array<char, 4096> buffer = {};  // as large as for a real file, so that it is written as soon
};

// No place to switch, since the C library holds the stream's lock. The hooks at the end of this
// file make up for it.
template <typename Simulate>
long on_stream(const char* call, void* cookie, const Simulate& simulate) {
  const Session session;
  const std::shared_ptr<PosixFile> file = static_cast<StreamCookie*>(cookie)->file.lock();
  return file ? to_libc(call, file->path(), simulate(*file)) : to_libc(call, {}, -EBADF);
}

ssize_t read_stream(void* cookie, char* buffer, size_t size) {
  const auto* stream = static_cast<StreamCookie*>(cookie);
  if (stream->is_random_device) return ::read(stream->descriptor, buffer, size);
  return on_stream("read", cookie, [&](PosixFile& file) { return file.read({buffer, size}); });
}

ssize_t write_stream(void* cookie, const char* bytes, size_t size) {
  // The C library does not add what a callback writes to the position that it has noted.
  static_cast<StreamCookie*>(cookie)->stream->_offset = -1;
  return std::max(
      0L, on_stream("write", cookie, [&](PosixFile& file) { return file.write({bytes, size}); }));
}

int seek_stream(void* cookie, off64_t* offset, int whence) {
  *offset = on_stream("lseek", cookie, [&](PosixFile& file) { return file.seek(*offset, whence); });
  return *offset < 0 ? -1 : 0;
}

int close_stream(void* cookie) {
  const std::unique_ptr<StreamCookie> owned(static_cast<StreamCookie*>(cookie));
  if (owned->file.expired() && !owned->is_random_device) {
    return static_cast<int>(to_libc("fclose", {}, -EBADF));
  }
  return ::close(owned->descriptor);
}

// Nothing for a mode that is none.
std::optional<int> flags_of_mode(std::string_view mode) {
  mode = mode.substr(0, mode.find(','));
  if (mode.find_first_of("rwa") != 0) return {};
  const auto has = [&](char letter) { return mode.find(letter) != std::string_view::npos; };
  int flags = has('+') ? O_RDWR : mode[0] == 'r' ? O_RDONLY : O_WRONLY;
  if (mode[0] != 'r') flags |= O_CREAT | (mode[0] == 'w' ? O_TRUNC : O_APPEND);
  return flags | (has('x') ? O_EXCL : 0) | (has('e') ? O_CLOEXEC : 0);
}

std::weak_ptr<PosixFile> file_behind(int descriptor) {
  const Session session;
  return find_descriptor(descriptor).file;
}

FILE* make_stream(int descriptor, int flags) {
  const bool appends = (flags & O_APPEND) != 0;
  const int access = flags & O_ACCMODE;
  const char* mode = access == O_RDONLY   ? "r"
                     : access == O_WRONLY ? (appends ? "a" : "w")
                                          : (appends ? "a+" : "r+");
  auto cookie = std::make_unique<StreamCookie>(descriptor, !is_simulated(descriptor));
  cookie->file = file_behind(descriptor);
  FILE* stream =
      fopencookie(cookie.get(), mode, {read_stream, write_stream, seek_stream, close_stream});
  if (stream == nullptr) return nullptr;
  stream->_fileno = descriptor;  // what fileno() gives
  stream->_wide_data = nullptr;  // so that fgetwc() fails, and does not follow a bad pointer
  setvbuf(stream, cookie->buffer.data(), _IOFBF, cookie->buffer.size());
  cookie.release()->stream = stream;
  if (appends && access == O_WRONLY) ::lseek(descriptor, 0, SEEK_END);
  return stream;
}

bool is_simulated_stream(const FILE* stream) {
  return stream != nullptr && is_simulated(stream->_fileno);
}

void reach_stream_call(threads::Action action, const FILE* stream) {
  if (is_simulated_stream(stream)) reach_file_call(action);
}

[[gnu::format(printf, 2, 0)]] int print_simulated(int descriptor, const char* format,
                                                  va_list values) {
  char* text = nullptr;
  const int size = vasprintf(&text, format, values);
  if (size < 0) return -1;
  const std::unique_ptr<char, void (*)(void*)> owned(text, std::free);
  return static_cast<int>(::write(descriptor, text, size));
}

}  // namespace

const char* const kStreamHook = "fopen";

RECLAIMSIM_HOOK(FILE*, fdopen, int descriptor, const char* mode) {
  const std::optional<int> wanted = flags_of_mode(mode);
  if (!wanted || kind_of_descriptor(descriptor) == DescriptorKind::real) {
    return RECLAIMSIM_ORIGINAL(fdopen)(descriptor, mode);
  }
  const int flags = ::fcntl(descriptor, F_GETFL);
  if (flags < 0) return nullptr;
  if ((flags & O_ACCMODE) != O_RDWR && (flags & O_ACCMODE) != (*wanted & O_ACCMODE)) {
    errno = EINVAL;
    return nullptr;
  }
  if ((*wanted & O_APPEND) != 0) ::fcntl(descriptor, F_SETFL, flags | O_APPEND);
  return make_stream(descriptor, *wanted);
}

RECLAIMSIM_HOOK(FILE*, fopen, const char* path, const char* mode) {
  Route route(path);
  const std::optional<int> flags = flags_of_mode(mode);
  const auto descriptor = flags ? open_simulated("fopen", route, *flags, 0666) : std::nullopt;
  // The original refuses a bad mode before it opens anything.
  if (!descriptor) return RECLAIMSIM_ORIGINAL(fopen)(route.real_path(), mode);
  return *descriptor < 0 ? nullptr : fdopen_hook(*descriptor, mode);
}
RECLAIMSIM_HOOK_ALIAS(fopen64, fopen);

// A stream cannot gain or lose its callbacks.
RECLAIMSIM_HOOK(FILE*, freopen, const char* path, const char* mode, FILE* stream) {
  const Route route(path);
  if (!route.is_real()) {
    refuse_call("freopen", path);
  } else if (kind_of_descriptor(stream->_fileno) != DescriptorKind::real) {
    refuse_call_on("freopen", stream->_fileno);
  } else {
    return RECLAIMSIM_ORIGINAL(freopen)(route.real_path(), mode, stream);
  }
  return nullptr;
}
RECLAIMSIM_HOOK_ALIAS(freopen64, freopen);

// dprintf() writes through a stream of its own. The forms with a level are for _FORTIFY_SOURCE.
RECLAIMSIM_HOOK(int, vdprintf, int descriptor, const char* format, va_list values) {
  if (is_simulated(descriptor)) return print_simulated(descriptor, format, values);
  return RECLAIMSIM_ORIGINAL(vdprintf)(descriptor, format, values);
}

RECLAIMSIM_HOOK_AS("__vdprintf_chk", int, checked_vdprintf, int descriptor, int level,
                   const char* format, va_list values) {
  if (is_simulated(descriptor)) return print_simulated(descriptor, format, values);
  return RECLAIMSIM_ORIGINAL_OF("__vdprintf_chk", checked_vdprintf)(descriptor, level, format,
                                                                    values);
}

RECLAIMSIM_HOOK(int, dprintf, int descriptor, const char* format, ...) {
  va_list values;
  va_start(values, format);
  const int result = vdprintf_hook(descriptor, format, values);
  va_end(values);
  return result;
}

RECLAIMSIM_HOOK_AS("__dprintf_chk", int, checked_dprintf, int descriptor, int level,
                   const char* format, ...) {
  va_list values;
  va_start(values, format);
  const int result = checked_vdprintf_hook(descriptor, level, format, values);
  va_end(values);
  return result;
}

// The rest only add places to switch, before the stream is locked.

RECLAIMSIM_HOOK(size_t, fread, void* buffer, size_t size, size_t count, FILE* stream) {
  reach_stream_call(threads::Action::read, stream);
  return RECLAIMSIM_ORIGINAL(fread)(buffer, size, count, stream);
}

RECLAIMSIM_HOOK(char*, fgets, char* buffer, int size, FILE* stream) {
  reach_stream_call(threads::Action::read, stream);
  return RECLAIMSIM_ORIGINAL(fgets)(buffer, size, stream);
}

RECLAIMSIM_HOOK(size_t, fwrite, const void* bytes, size_t size, size_t count, FILE* stream) {
  reach_stream_call(threads::Action::write, stream);
  return RECLAIMSIM_ORIGINAL(fwrite)(bytes, size, count, stream);
}

RECLAIMSIM_HOOK(int, fflush, FILE* stream) {
  reach_stream_call(threads::Action::write, stream);
  return RECLAIMSIM_ORIGINAL(fflush)(stream);
}

RECLAIMSIM_HOOK(int, fclose, FILE* stream) {
  if (is_simulated_stream(stream) && __fpending(stream) > 0)
    reach_file_call(threads::Action::write);
  return RECLAIMSIM_ORIGINAL(fclose)(stream);
}

RECLAIMSIM_HOOK(void, flockfile, FILE* stream) {
  RECLAIMSIM_ORIGINAL(flockfile)(stream);
  ++streams_locked;
}

RECLAIMSIM_HOOK(int, ftrylockfile, FILE* stream) {
  const int result = RECLAIMSIM_ORIGINAL(ftrylockfile)(stream);
  if (result == 0) ++streams_locked;
  return result;
}

RECLAIMSIM_HOOK(void, funlockfile, FILE* stream) {
  --streams_locked;
  RECLAIMSIM_ORIGINAL(funlockfile)(stream);
}

}  // namespace reclaimsim::disk

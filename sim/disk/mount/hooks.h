// For each file of hooks, one of its symbols. Using them pulls the files out of the archive.
#pragma once

namespace reclaimsim::disk {

extern const char* const kControlHook;
extern const char* const kDirectoryHook;
extern const char* const kMemoryHook;
extern const char* const kNameHook;
extern const char* const kOpenHook;
extern const char* const kProgramHook;
extern const char* const kRefusingHook;
extern const char* const kStatusHook;
extern const char* const kStreamHook;
extern const char* const kTemporaryHook;
extern const char* const kTransferHook;
extern const char* const kWalkHook;

}  // namespace reclaimsim::disk

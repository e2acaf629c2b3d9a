// The events that the harness adds for a subject with threads. docs/threads.md has their meaning.
#pragma once

#include <span>
#include <string_view>

#include "reclaimsim/subject.h"

namespace reclaimsim {

constexpr std::string_view kPauseThread = "pause-thread";
constexpr std::string_view kResumeThread = "resume-thread";
constexpr std::string_view kPassTime = "pass-time";

// Whether any of its worlds has threads, and whether this one has.
bool may_have_threads(const Subject& subject);
bool has_threads(const Subject& subject, const Setup& setup);

// None for a subject that never has threads.
std::span<const EventSpec> thread_event_specs(const Subject& subject);

bool is_thread_event(const Subject& subject, const Event& event);
bool is_pause(const Subject& subject, const Event& event);

}  // namespace reclaimsim

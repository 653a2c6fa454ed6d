#include "board/linux/kms_events.hpp"

#include <unistd.h>
#include <xf86drm.h>

#include <algorithm>
#include <cstring>

namespace panelctl {
namespace {

template <class Event>
Event event_at(const char* bytes) {
    Event event;
    std::memcpy(&event, bytes, sizeof event);
    return event;
}

} // namespace

Vblank FrameCounter::count(const Vblank& event) {
    if (const std::uint32_t rise = event.count - std::exchange(before_, event.count)) {
        const std::uint32_t per_frame = std::min(rise, last_rise_ ? last_rise_ : rise);
        const std::uint32_t since_last = event.count - std::exchange(last_count_, event.count);
        last_rise_ = rise;
        frames_ += (since_last + per_frame / 2) / per_frame;
    }
    return {event.time, frames_};
}

// Not drmHandleEvent(), whose handlers get either a tag or an object to tell, but not both.
std::vector<KmsEvent> read_kms_events(int fd) {
    using namespace std::chrono;
    std::array<char, 4096> buffer; // As much as the kernel queues.
    const ssize_t size = fd < 0 ? 0 : ::read(fd, buffer.data(), buffer.size());
    std::vector<KmsEvent> events;
    for (ssize_t at = 0; at < size; at += event_at<drm_event>(&buffer[at]).length) {
        const std::uint32_t type = event_at<drm_event>(&buffer[at]).type;
        if (type == DRM_EVENT_CRTC_SEQUENCE) {
            const auto event = event_at<drm_event_crtc_sequence>(&buffer[at]);
            events.push_back({KmsEvent::Kind::sequence,
                              event.user_data,
                              {TimePoint(nanoseconds(event.time_ns)),
                               static_cast<std::uint32_t>(event.sequence)}});
        } else if (type == DRM_EVENT_VBLANK || type == DRM_EVENT_FLIP_COMPLETE) {
            const auto event = event_at<drm_event_vblank>(&buffer[at]);
            events.push_back(
                {type == DRM_EVENT_VBLANK ? KmsEvent::Kind::vblank : KmsEvent::Kind::flip,
                 event.user_data,
                 {TimePoint(seconds(event.tv_sec) + microseconds(event.tv_usec)), event.sequence}});
        }
    }
    return events;
}

} // namespace panelctl

#include "board/linux/kms_display.hpp"

#include "base/log.hpp"
#include "board/linux/dumb_buffer.hpp"
#include "board/linux/kms_calls.hpp"
#include "board/linux/kms_commit.hpp"
#include "board/linux/kms_events.hpp"

#include <xf86drm.h>

#include <cerrno>
#include <cstdlib>
#include <functional>

namespace panelctl {
namespace {

/// An atomic driver offers the legacy API too, so the variable gets past a faulty one.
bool enable_atomic(int fd) {
    return !std::getenv("PANELCTL_NO_ATOMIC") && drmSetClientCap(fd, DRM_CLIENT_CAP_ATOMIC, 1) == 0;
}

drmVBlank vblank_request(int crtc_index, int frames_ahead, unsigned flags = 0) {
    drmVBlank request{};
    request.request.type = static_cast<drmVBlankSeqType>(DRM_VBLANK_RELATIVE | flags |
                                                         crtc_index << DRM_VBLANK_HIGH_CRTC_SHIFT);
    request.request.sequence = frames_ahead;
    return request;
}

/// Returns an errno value. A CRTC that is off gives EINVAL. A driver without vblank gives
/// EOPNOTSUPP, but EINVAL too on Linux 4.19, as does mxsfb before 5.10.
int query_vblank(int fd, const Pipeline& pipeline) {
    drmVBlank request = vblank_request(pipeline.crtc_index, 0);
    return drmWaitVBlank(fd, &request) == 0 ? 0 : errno;
}

Display::VblankSource vblank_source_of(const Card& card, bool has_vblank) {
    if (!has_vblank)
        return Display::VblankSource::none;
    // Virtual hardware has no clock of its own. Where its driver has a vblank, that is a timer.
    const Strings virtual_drivers{"vkms",       "faux_driver", "bochs-drm", "cirrus-qemu",
                                  "virtio-pci", "virtio_gpu",  "qxl",       "vmwgfx"};
    return contains(virtual_drivers, card.driver) ? Display::VblankSource::timer
                                                  : Display::VblankSource::hardware;
}

Fd open_as_master(const Card& card) {
    Fd fd = open_card(card);
    if (!drmIsMaster(fd.get()))
        throw held_by(card, card_holders(card));
    return fd;
}

/// The last master may have moved the connector, so this finds its pipeline anew.
void stop_connector(int fd, std::uint32_t connector_id, bool atomic, const std::string& name) {
    const Pipeline pipeline = find_pipeline(fd, connector_id, atomic);
    int code = atomic ? Commit(fd, pipeline).disable().apply(DRM_MODE_ATOMIC_ALLOW_MODESET)
                      : -drmModeSetCrtc(fd, pipeline.crtc.id, 0, 0, 0, nullptr, 0, nullptr);
    if (code && atomic) // STM32's LVDS driver will not have its connector detached.
        code = Commit(fd, pipeline).deactivate().apply(DRM_MODE_ATOMIC_ALLOW_MODESET);
    if (code)
        throw os_failure(code, "cannot stop the video signal on {}", name);
}

/// The card is open twice. Whoever opens a card that has no master becomes it, until they close it:
/// so one descriptor is only for that, and the other owns the buffers and outlives it. The ioctls
/// that set and drop master would need CAP_SYS_ADMIN, before Linux 5.8 or in a forked process.
///
/// Once the display is claimed, each ioctl that takes a modeset lock goes through `calls_`.
class KmsDisplay : public Display {
public:
    KmsDisplay(Output output, const Mode& mode, bool kernels_mode,
               const std::vector<PixelFormat>& formats)
        : output_(std::move(output)), master_(open_as_master(output_.card)),
          card_(open_card(output_.card)),
          atomic_(enable_atomic(master_.get()) && enable_atomic(card_.get())),
          connector_id_(probe_connector(master_.get(), output_.connector.name)),
          pipeline_(find_pipeline(master_.get(), connector_id_, atomic_)),
          kernels_flags_(kernels_mode ? preferred_mode_flags(card_.get(), connector_id_)
                                      : std::nullopt),
          vblank_source_(
              vblank_source_of(output_.card, query_vblank(card_.get(), pipeline_) != EOPNOTSUPP)),
          calls_(output_.describe()) {
        // test() skips a mode with another clock than the running one, which can test the buffers.
        const Mode running = KmsDisplay::current_mode().value_or(mode);
        const bool stands_in = running.clock_khz != mode.clock_khz &&
                               running.h.active == mode.h.active &&
                               running.v.active == mode.v.active;

        // A controller short of memory or bandwidth may still manage the smaller format.
        for (const PixelFormat& format : formats) {
            try {
                front_.reset();
                back_.reset();
                for (auto* buffer : {&front_, &back_})
                    *buffer = std::make_unique<DumbBuffer>(card_.get(), mode.h.active,
                                                           mode.v.active, format);
                KmsDisplay::test(stands_in ? running : mode);
                return;
            } catch (const Error& error) {
                if (&format == &formats.back())
                    throw;
                note("{}. Trying {}.", error.cause(), name_of(*(&format + 1)));
            }
        }
    }

    std::string name() const override { return output_.describe(); }
    VblankSource vblank_source() const override { return vblank_source_; }
    Surface front_buffer() override { return front_->surface(); }
    Surface back_buffer() override { return back_->surface(); }
    std::array<int, 2> event_fds() const override { return {master_.get(), card_.get()}; }

    std::optional<Mode> current_mode() override {
        return calls_.run(std::bind_front(running_mode, card_.get(), connector_id_));
    }

    void test(const Mode& mode) override {
        // The legacy API has no way to ask. And stm sets the pixel clock when it checks a mode.
        if (atomic_ && KmsDisplay::current_mode().value_or(mode).clock_khz == mode.clock_khz)
            require_accepted(mode, modeset(mode, DRM_MODE_ATOMIC_TEST_ONLY));
    }

    void start(const Mode& mode) override {
        read_events(); // Any left from the last run of the signal.
        if (atomic_) {
            require_accepted(mode, modeset(mode, with_event));
            shown_.reset();
            starting_ = true;
        } else {
            require_accepted(mode, set_crtc(*front_, mode));
            flip_legacy(*front_, mode);
        }
        mode_ = mode;
    }

    void flip() override {
        if (mode_ && atomic_)
            flip_atomic(*back_);
        else if (mode_)
            flip_legacy(*back_, *mode_);
        std::swap(front_, back_);
    }

    std::optional<Vblank> shown() override {
        read_events();
        // A modeset's own event proves no frame: PL111 sends it before it starts the clock, and
        // others before their encoder. A flip waits for the whole modeset, and then for a vblank.
        if (shown_ && std::exchange(starting_, false))
            flip_atomic(*front_);
        if (shown_ && mode_ && !std::exchange(vblank_source_known_, true))
            vblank_source_ =
                vblank_source_of(output_.card, query_vblank(card_.get(), pipeline_) == 0);
        return shown_;
    }

    void stop(Duration timeout) override {
        starting_ = false;
        mode_.reset();
        become_master();
        calls_.run_eventually(
            std::bind_front(stop_connector, master_.get(), connector_id_, atomic_, name()),
            timeout);
    }

    void finish_stop() override { calls_.finish(); }
    void release() override { master_ = Fd(); }

    void acquire() override {
        become_master();
        pipeline_ = look_up_pipeline(master_, atomic_); // The last master may have moved it.
    }

    void request_vblanks(int count) override {
        // Another master may have moved the connector to another CRTC.
        const int crtc_index =
            master_ ? pipeline_.crtc_index : look_up_pipeline(card_, false).crtc_index;
        ++request_tag_;
        vblanks_.clear();
        for (int ahead = 1; ahead <= count; ++ahead) {
            drmVBlank request = vblank_request(crtc_index, ahead, DRM_VBLANK_EVENT);
            request.request.signal = request_tag_;
            if (drmWaitVBlank(card_.get(), &request) != 0)
                throw os_failure(errno, "cannot wait for a vblank of {}", name());
            if (ahead == 1)
                frame_counter_.expect_after(request.reply.sequence - 1);
        }
    }

    std::vector<Vblank> take_vblanks() override {
        read_events();
        return std::exchange(vblanks_, {});
    }

    bool watch_signal() override {
        try {
            return vblank_source_ == VblankSource::none ? current_mode().has_value()
                                                        : watch_far_off_frame();
        } catch (const DisplayStuck&) {
            return false; // Another master's modeset is slow, or waits for frames that never come.
        }
    }

    bool signal_lost() override {
        read_events();
        if (std::exchange(watch_ran_out_, false) && !watch_signal())
            return true;
        return std::exchange(lost_, false);
    }

private:
    static constexpr std::uint32_t with_event = DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT;

    void become_master() {
        if (master_)
            return;
        master_ = open_as_master(output_.card);
        if (atomic_)
            enable_atomic(master_.get());
    }

    Pipeline look_up_pipeline(const Fd& fd, bool atomic) {
        return calls_.run(std::bind_front(find_pipeline, fd.get(), connector_id_, atomic));
    }

    /// Asks for a frame that is hours away. When the CRTC is switched off the kernel sends the
    /// event early, and until then nothing wakes us. It refuses while the CRTC is off, and also
    /// while a modeset has changed the state but not yet the hardware.
    bool watch_far_off_frame() {
        read_events();
        lost_ = false;
        if (watched_until_)
            return true;
        const std::uint32_t crtc =
            calls_.run(std::bind_front(crtc_driving, card_.get(), connector_id_));
        std::uint64_t frame = 0;
        if (crtc && drmCrtcQueueSequence(card_.get(), crtc, DRM_CRTC_SEQUENCE_RELATIVE, 1 << 22,
                                         &frame, 0) == 0)
            watched_until_ = static_cast<std::uint32_t>(frame);
        return watched_until_.has_value();
    }

    std::unique_ptr<Commit> commit_showing(const DumbBuffer& buffer) {
        auto commit = std::make_unique<Commit>(master_.get(), pipeline_);
        commit->show(buffer.framebuffer_id(), buffer.surface());
        return commit;
    }

    int apply(std::unique_ptr<Commit> commit, std::uint32_t flags) {
        return calls_.run([commit = std::move(commit), flags] { return commit->apply(flags); });
    }

    int modeset(const Mode& mode, std::uint32_t flags) {
        auto commit = commit_showing(*front_);
        commit->enable(to_kms(mode, kernels_flags_));
        return apply(std::move(commit), flags | DRM_MODE_ATOMIC_ALLOW_MODESET);
    }

    int set_crtc(const DumbBuffer& buffer, const Mode& mode) {
        return calls_.run([fd = master_.get(), crtc = pipeline_.crtc.id,
                           framebuffer = buffer.framebuffer_id(), connector = connector_id_,
                           info = to_kms(mode, kernels_flags_)]() mutable {
            return -drmModeSetCrtc(fd, crtc, framebuffer, 0, 0, &connector, 1, &info);
        });
    }

    void flip_atomic(const DumbBuffer& buffer) {
        if (const int code = apply(commit_showing(buffer), with_event))
            throw os_failure(code, "cannot flip {}", name());
        shown_.reset();
    }

    void flip_legacy(const DumbBuffer& buffer, const Mode& mode) {
        shown_.reset();
        if (calls_.run(std::bind_front(drmModePageFlip, master_.get(), pipeline_.crtc.id,
                                       buffer.framebuffer_id(), DRM_MODE_PAGE_FLIP_EVENT,
                                       nullptr)) == 0)
            return;
        // The oldest drivers cannot flip at all.
        if (const int code = set_crtc(buffer, mode))
            throw os_failure(code, "cannot flip {}", name());
        shown_ = Vblank{std::chrono::steady_clock::now()};
    }

    void require_accepted(const Mode& mode, int code) const {
        if (code)
            throw os_failure(code, "{} refuses {} in {}", name(), mode.describe(),
                             name_of(front_->surface().format))
                .advise("For the driver's reason, write 0x14 to /sys/module/drm/parameters/debug, "
                        "try again and read dmesg.");
    }

    void read_events() {
        for (const int fd : event_fds()) {
            for (const auto& [kind, tag, vblank] : read_kms_events(fd)) {
                if (kind == KmsEvent::Kind::flip) {
                    shown_ = vblank;
                } else if (kind == KmsEvent::Kind::vblank && tag == request_tag_) {
                    vblanks_.push_back(frame_counter_.count(vblank));
                } else if (kind == KmsEvent::Kind::sequence && watched_until_) {
                    const bool early =
                        static_cast<std::int32_t>(vblank.count - *watched_until_) < 0;
                    (early ? lost_ : watch_ran_out_) = true;
                    watched_until_.reset();
                }
            }
        }
    }

    Output output_;
    Fd master_; ///< Closed while released.
    Fd card_;
    bool atomic_;
    std::uint32_t connector_id_;
    Pipeline pipeline_;
    std::optional<std::uint32_t> kernels_flags_;
    VblankSource vblank_source_;
    bool vblank_source_known_ = false;
    std::unique_ptr<DumbBuffer> front_;
    std::unique_ptr<DumbBuffer> back_;
    std::optional<Mode> mode_; ///< From start() to stop().
    bool starting_ = false;    ///< Until the modeset's event.
    std::optional<Vblank> shown_ = Vblank{};
    std::uint32_t request_tag_ = 0;
    FrameCounter frame_counter_;
    std::vector<Vblank> vblanks_;
    std::optional<std::uint32_t> watched_until_; ///< The frame that was asked for.
    bool watch_ran_out_ = false;
    bool lost_ = false;
    KmsCalls calls_; ///< Last, so that the descriptors outlive a call that is stuck.
};

} // namespace

std::unique_ptr<Display> claim_display(const Output& output, const Mode& mode, bool kernels_mode,
                                       const std::vector<PixelFormat>& formats) {
    return std::make_unique<KmsDisplay>(output, mode, kernels_mode, formats);
}

DisplayHeld held_by(const Card& card, const Strings& holders) {
    return DisplayHeld(failure("{} is held by {}, as DRM master", card.node().string(),
                               holders.empty() ? "another process" : join(holders, " or "))
                           .advise("Stop it first."));
}

} // namespace panelctl

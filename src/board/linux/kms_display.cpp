#include "board/linux/kms_display.hpp"

#include "board/linux/kms_calls.hpp"
#include "board/linux/kms_pipeline.hpp"

#include <xf86drm.h>

#include <cstdlib>

namespace panelctl {
namespace {

/// An atomic driver offers the legacy API too, so the variable gets past a faulty one.
bool enable_atomic(int fd) {
    return !std::getenv("PANELCTL_NO_ATOMIC") && drmSetClientCap(fd, DRM_CLIENT_CAP_ATOMIC, 1) == 0;
}

/// Returns the kernel's count for the frame that is so far ahead. With a `tag`, it also asks for an
/// event at that frame. Fails, and sets errno, if the CRTC is off or the driver has no vblank.
std::optional<std::uint32_t> ask_for_vblank(int fd, int crtc_index, int ahead, unsigned tag) {
    drmVBlank request{};
    request.request = {static_cast<drmVBlankSeqType>(DRM_VBLANK_RELATIVE |
                                                     (tag ? DRM_VBLANK_EVENT : 0) |
                                                     crtc_index << DRM_VBLANK_HIGH_CRTC_SHIFT),
                       static_cast<unsigned>(ahead), tag};
    return drmWaitVBlank(fd, &request) == 0 ? std::optional(request.reply.sequence) : std::nullopt;
}

Fd open_as_master(const Card& card) {
    Fd fd = open_card(card);
    if (!drmIsMaster(fd.get()))
        throw held_by(card, card_holders(card));
    return fd;
}

/// The last master may have moved the connector, so this looks its pipeline up again.
void stop_connector(int fd, std::uint32_t connector_id, bool atomic, const std::string& name) {
    const Pipeline pipeline = find_pipeline(fd, connector_id, atomic);
    int code = atomic ? Commit(fd, pipeline).disable().apply(DRM_MODE_ATOMIC_ALLOW_MODESET)
                      : -drmModeSetCrtc(fd, pipeline.crtc.id, 0, 0, 0, nullptr, 0, nullptr);
    if (code && atomic) // STM32's LVDS driver will not have its connector detached.
        code = Commit(fd, pipeline).deactivate().apply(DRM_MODE_ATOMIC_ALLOW_MODESET);
    if (code)
        throw os_failure(code, "cannot stop the video signal on {}", name);
}

/// The card is open twice. Opening a card that has no DRM master makes that descriptor the master
/// until it is closed. So one descriptor is only for that, and the other owns the buffers. The
/// ioctls that set and drop master would need CAP_SYS_ADMIN before Linux 5.8, or after a fork.
///
/// Blocking commits go through `calls_`, and so do queries, which can wait behind one.
class KmsDisplay : public Display {
public:
    KmsDisplay(Output output, const Mode& mode, bool kernels_mode,
               const std::vector<PixelFormat>& formats)
        : output_(std::move(output)), master_(open_as_master(output_.card)),
          card_(open_card(output_.card)),
          atomic_(enable_atomic(master_.get()) && enable_atomic(card_.get())),
          connector_id_(probe_connector(master_.get(), output_.connector.name)),
          pipeline_(find_pipeline(master_.get(), connector_id_, atomic_)),
          // With neither of a sync's flags, vc4 would send no sync.
          mode_flags_(kernels_mode ? preferred_mode_flags(card_.get(), connector_id_)
                                   : DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC) {
        // test() skips a mode that changes a running clock. Test the buffers with the running mode.
        const Mode running = KmsDisplay::current_mode().value_or(mode);
        const bool test_running = running.clock_khz != mode.clock_khz &&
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
                KmsDisplay::test(test_running ? running : mode);
                return;
            } catch (const Error& error) {
                if (&format == &formats.back())
                    throw;
                note("{}. Trying {}.", error.cause(), name_of(*(&format + 1)));
            }
        }
    }

    std::string name() const override { return output_.describe(); }
    Surface front_buffer() override { return front_->surface(); }
    Surface back_buffer() override { return back_->surface(); }
    std::array<int, 2> event_fds() const override { return {master_.get(), card_.get()}; }

    VblankSource vblank_source() const override {
        // Virtual hardware has no clock of its own. Where its driver has a vblank, that is a timer.
        static const Strings timers{"vkms",       "faux_driver", "bochs-drm", "cirrus-qemu",
                                    "virtio-pci", "virtio_gpu",  "qxl",       "vmwgfx"};
        if (has_vblank_ == false)
            return VblankSource::none;
        return contains(timers, output_.card.driver) ? VblankSource::timer : VblankSource::hardware;
    }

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
        mode_flags_ = to_kms(mode, mode_flags_).flags;
        require_accepted(mode, atomic_ ? modeset(mode, with_event) : set_crtc(*front_, mode));
        mode_ = mode;
        starting_ = atomic_;
        if (atomic_)
            shown_.reset();
        else
            flip_to(*front_);
    }

    void flip() override {
        if (mode_)
            flip_to(*back_);
        std::swap(front_, back_);
    }

    std::optional<Vblank> shown() override {
        read_events();
        // A modeset's own event proves no frame: PL111 sends it before it starts the clock, and
        // others before their encoder. A flip waits for the whole modeset, and then for a vblank.
        if (shown_ && std::exchange(starting_, false))
            flip_to(*front_);
        // Ask only while the CRTC is on. Linux 4.19 gives the same error for "off" and "no vblank".
        if (shown_ && mode_ && !has_vblank_)
            has_vblank_ = ask_for_vblank(card_.get(), pipeline_.crtc_index, 0, 0).has_value();
        return shown_;
    }

    void stop(Duration timeout) override {
        starting_ = false;
        mode_.reset();
        become_master();
        calls_.run_in_turn(
            std::bind_front(stop_connector, master_.get(), connector_id_, atomic_, name()),
            timeout);
    }

    void finish_stop() override { calls_.finish(); }
    void release() override { master_ = Fd(); }

    void acquire() override {
        become_master();
        // The last master may have moved the connector.
        pipeline_ =
            calls_.run(std::bind_front(find_pipeline, master_.get(), connector_id_, atomic_));
    }

    void request_vblanks(int count) override {
        const int crtc_index = master_ ? pipeline_.crtc_index : current_crtc_index();
        ++request_tag_;
        vblanks_.clear();
        for (int ahead = 1; ahead <= count; ++ahead)
            if (crtc_index < 0 || !ask_for_vblank(card_.get(), crtc_index, ahead, request_tag_))
                throw os_failure(crtc_index < 0 ? EINVAL : errno, "cannot wait for a vblank of {}",
                                 name());
    }

    std::vector<Vblank> take_vblanks() override {
        read_events();
        return std::exchange(vblanks_, {});
    }

    bool watch_signal() override {
        try {
            return has_vblank_ == false ? current_mode().has_value() : watch_far_off_frame();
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
    static constexpr unsigned watch_tag = 1;

    void become_master() {
        if (master_)
            return;
        master_ = open_as_master(output_.card);
        if (atomic_)
            enable_atomic(master_.get());
    }

    /// Another master may have moved the connector to another CRTC.
    int current_crtc_index() {
        return calls_.run(std::bind_front(crtc_index_driving, card_.get(), connector_id_));
    }

    /// Asks for a frame that is hours away. When the CRTC is switched off the kernel sends the
    /// event early, and until then nothing wakes us. It refuses while the CRTC is off, and also
    /// while a modeset has changed the state but not yet the hardware.
    bool watch_far_off_frame() {
        read_events();
        lost_ = false;
        if (const int crtc_index = watched_until_ ? -1 : current_crtc_index(); crtc_index >= 0)
            watched_until_ = ask_for_vblank(card_.get(), crtc_index, 1 << 22, watch_tag);
        return watched_until_.has_value();
    }

    int modeset(const Mode& mode, std::uint32_t flags) {
        return Commit(master_.get(), pipeline_)
            .enable(to_kms(mode, mode_flags_))
            .show(*front_)
            .apply(flags | DRM_MODE_ATOMIC_ALLOW_MODESET);
    }

    int set_crtc(const DumbBuffer& buffer, const Mode& mode) {
        return calls_.run([fd = master_.get(), crtc = pipeline_.crtc.id,
                           framebuffer = buffer.framebuffer_id(), connector = connector_id_,
                           info = to_kms(mode, mode_flags_)]() mutable {
            return -drmModeSetCrtc(fd, crtc, framebuffer, 0, 0, &connector, 1, &info);
        });
    }

    void flip_to(const DumbBuffer& buffer) {
        int code = atomic_
                       ? Commit(master_.get(), pipeline_).show(buffer).apply(with_event)
                       : -drmModePageFlip(master_.get(), pipeline_.crtc.id, buffer.framebuffer_id(),
                                          DRM_MODE_PAGE_FLIP_EVENT, nullptr);
        const bool cannot_flip = code && !atomic_; // The oldest drivers need a modeset instead.
        if (cannot_flip)
            code = set_crtc(buffer, *mode_);
        if (code)
            throw os_failure(code, "cannot flip {}", name());
        shown_ =
            cannot_flip ? std::optional(Vblank{std::chrono::steady_clock::now()}) : std::nullopt;
    }

    void require_accepted(const Mode& mode, int code) const {
        if (code)
            throw os_failure(code, "{} refuses {} in {}", name(), mode.describe(),
                             name_of(front_->surface().format))
                .advise("For the driver's reason, write 0x14 to /sys/module/drm/parameters/debug, "
                        "try again and read dmesg.");
    }

    /// Flips and vblanks are the only events that are asked for, and they have the same layout.
    void read_events() {
        using namespace std::chrono;
        drm_event_vblank event{};
        for (const int fd : event_fds()) {
            while (fd >= 0 && ::read(fd, &event, sizeof event) == sizeof event) {
                const Vblank vblank{TimePoint(seconds(event.tv_sec) + microseconds(event.tv_usec)),
                                    event.sequence};
                if (event.base.type == DRM_EVENT_FLIP_COMPLETE) {
                    shown_ = vblank;
                } else if (event.user_data == watch_tag && watched_until_) {
                    const bool early =
                        static_cast<std::int32_t>(vblank.count - *watched_until_) < 0;
                    (early ? lost_ : watch_ran_out_) = true;
                    watched_until_.reset();
                } else if (event.user_data == request_tag_) {
                    vblanks_.push_back(vblank);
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
    std::uint32_t mode_flags_;       ///< Of the mode that was last started. See to_kms().
    std::optional<bool> has_vblank_; ///< Unset until the first frame.
    std::unique_ptr<DumbBuffer> front_;
    std::unique_ptr<DumbBuffer> back_;
    std::optional<Mode> mode_; ///< From start() to stop().
    bool starting_ = false;    ///< Until the modeset's event.
    std::optional<Vblank> shown_ = Vblank{};
    unsigned request_tag_ = watch_tag + 1; ///< Marks the events of the last request_vblanks().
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

void probe_card(Card& card) {
    if (card.fbdev || card.connectors.empty())
        return;
    try {
        const Fd fd = open_card(card);
        card.has_master = !drmIsMaster(fd.get());
        for (Connector& connector : card.connectors)
            connector.timings = probe_modes(fd.get(), connector.name);
    } catch (const Error&) { // The listing then has only what sysfs shows.
    }
}

std::optional<Mode> preferred_mode(const Output& output) {
    const auto modes = probe_modes(open_card(output.card).get(), output.connector.name);
    return modes.empty() ? std::nullopt : std::optional(modes.front());
}

DisplayHeld held_by(const Card& card, const Strings& holders) {
    return DisplayHeld(failure("{} is held by {}, as DRM master", card.node().string(),
                               holders.empty() ? "another process" : join(holders, " or "))
                           .advise("Stop it first."));
}

} // namespace panelctl

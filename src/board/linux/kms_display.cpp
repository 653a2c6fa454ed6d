#include "board/linux/kms_display.hpp"

#include "board/linux/dumb_buffer.hpp"
#include "board/linux/kms_commit.hpp"

#include <xf86drm.h>

#include <cerrno>
#include <cstdlib>

namespace panelctl {
namespace {

/// An atomic driver offers the legacy API too, so the variable gets past a faulty one.
bool enable_atomic(int fd) {
    return !std::getenv("PANELCTL_NO_ATOMIC") && drmSetClientCap(fd, DRM_CLIENT_CAP_ATOMIC, 1) == 0;
}

Display::VblankSource find_vblank_source(int fd, const Card& card, const Pipeline& pipeline) {
    std::uint64_t sequence = 0;
    std::uint64_t time = 0;
    // A CRTC that is off gives EINVAL; a driver without vblank gives this.
    if (drmCrtcGetSequence(fd, pipeline.crtc.id, &sequence, &time) != 0 && errno == EOPNOTSUPP)
        return Display::VblankSource::none;
    // Virtual hardware has no clock of its own. Where its driver has a vblank, that is a timer.
    const Strings virtual_drivers{"vkms",       "faux_driver", "bochs-drm", "cirrus-qemu",
                                  "virtio-pci", "virtio_gpu",  "qxl",       "vmwgfx"};
    return contains(virtual_drivers, card.driver) ? Display::VblankSource::timer
                                                  : Display::VblankSource::hardware;
}

void store_event(int /*fd*/, unsigned count, unsigned seconds, unsigned microseconds, void* slot) {
    const TimePoint time(std::chrono::seconds(seconds) + std::chrono::microseconds(microseconds));
    *static_cast<std::optional<Vblank>*>(slot) = Vblank{time, count};
}

class KmsDisplay : public Display {
public:
    KmsDisplay(Output output, const Mode& mode, const std::vector<PixelFormat>& formats)
        : output_(std::move(output)), card_(open_card(output_.card)), fd_(card_.get()),
          atomic_(enable_atomic(fd_)) {
        become_master();
        connector_id_ = probe_connector(fd_, output_.connector.name);
        pipeline_ = find_pipeline(fd_, connector_id_, atomic_);
        vblank_source_ = find_vblank_source(fd_, output_.card, pipeline_);

        // A controller short of memory or bandwidth may still manage the smaller format.
        for (const PixelFormat& format : formats) {
            try {
                front_.reset();
                back_.reset();
                front_ = std::make_unique<DumbBuffer>(fd_, mode.h.active, mode.v.active, format);
                back_ = std::make_unique<DumbBuffer>(fd_, mode.h.active, mode.v.active, format);
                KmsDisplay::test(mode);
                return;
            } catch (const Error&) {
                if (&format == &formats.back())
                    throw;
            }
        }
    }

    std::string name() const override { return output_.describe(); }
    VblankSource vblank_source() const override { return vblank_source_; }
    std::optional<Mode> current_mode() override { return running_mode(fd_, connector_id_); }
    Surface front_buffer() override { return front_->surface(); }
    Surface back_buffer() override { return back_->surface(); }
    int event_fd() const override { return fd_; }

    void test(const Mode& mode) override {
        if (atomic_) // The legacy API has no way to ask.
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
        return shown_;
    }

    void stop() override {
        starting_ = false;
        acquire();
        const int code =
            atomic_ ? Commit(fd_, pipeline_).disable().apply(DRM_MODE_ATOMIC_ALLOW_MODESET)
                    : -drmModeSetCrtc(fd_, pipeline_.crtc.id, 0, 0, 0, nullptr, 0, nullptr);
        if (code)
            throw os_failure(code, "cannot stop the signal on {}", name());
        mode_.reset();
    }

    void release() override {
        if (drmDropMaster(fd_) != 0)
            throw os_failure(errno, "cannot give up DRM master of {}", output_.card.name);
    }

    void acquire() override {
        become_master();
        pipeline_ =
            find_pipeline(fd_, connector_id_, atomic_); // The last master may have moved it.
    }

    void request_vblank() override {
        // The other master may have moved the connector to another CRTC.
        const int crtc_index = find_pipeline(fd_, connector_id_, false).crtc_index;
        drmVBlank request{};
        request.request.type = static_cast<drmVBlankSeqType>(
            DRM_VBLANK_RELATIVE | DRM_VBLANK_EVENT | crtc_index << DRM_VBLANK_HIGH_CRTC_SHIFT);
        request.request.sequence = 1;
        request.request.signal = reinterpret_cast<unsigned long>(&vblank_);
        vblank_.reset();
        if (drmWaitVBlank(fd_, &request) != 0)
            throw os_failure(errno, "cannot wait for a vblank of {}", name());
    }

    std::optional<Vblank> take_vblank() override {
        read_events();
        return std::exchange(vblank_, std::nullopt);
    }

private:
    static constexpr std::uint32_t with_event = DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT;

    void become_master() {
        if (drmIsMaster(fd_) || drmSetMaster(fd_) == 0)
            return;
        if (errno == EACCES) {
            // Without CAP_SYS_ADMIN only the process that opened the card may ask, and the guard
            // did not. But whoever opens a card that has no master becomes it.
            Fd fresh = open_card(output_.card);
            if (drmIsMaster(fresh.get())) {
                reopened_ = std::move(fresh);
                fd_ = reopened_.get();
                enable_atomic(fd_);
                return;
            }
        } else if (errno != EBUSY) {
            throw os_failure(errno, "cannot become DRM master of {}", output_.card.name);
        }
        throw held_by(output_.card, card_holders(output_.card));
    }

    int modeset(const Mode& mode, std::uint32_t flags) {
        return Commit(fd_, pipeline_)
            .enable(mode)
            .show(front_->framebuffer_id(), front_->surface())
            .apply(flags | DRM_MODE_ATOMIC_ALLOW_MODESET, &shown_);
    }

    int set_crtc(const DumbBuffer& buffer, const Mode& mode) {
        drmModeModeInfo info = to_kms(mode);
        return -drmModeSetCrtc(fd_, pipeline_.crtc.id, buffer.framebuffer_id(), 0, 0,
                               &connector_id_, 1, &info);
    }

    void flip_atomic(const DumbBuffer& buffer) {
        Commit commit(fd_, pipeline_);
        commit.show(buffer.framebuffer_id(), buffer.surface());
        if (const int code = commit.apply(with_event, &shown_))
            throw os_failure(code, "cannot flip {}", name());
        shown_.reset();
    }

    void flip_legacy(const DumbBuffer& buffer, const Mode& mode) {
        shown_.reset();
        if (drmModePageFlip(fd_, pipeline_.crtc.id, buffer.framebuffer_id(),
                            DRM_MODE_PAGE_FLIP_EVENT, &shown_) == 0)
            return;
        // The oldest drivers cannot flip at all.
        if (const int code = set_crtc(buffer, mode))
            throw os_failure(code, "cannot flip {}", name());
        shown_ = Vblank{std::chrono::steady_clock::now()};
    }

    void require_accepted(const Mode& mode, int code) const {
        if (code)
            throw failure("{} refuses {} in {}: {}. For the driver's reason, write 0x14 to "
                          "/sys/module/drm/parameters/debug, try again and read dmesg.",
                          name(), mode.describe(), name_of(front_->surface().format),
                          std::strerror(code));
    }

    void read_events() const {
        drmEventContext context{};
        context.version = 2;
        context.vblank_handler = store_event;
        context.page_flip_handler = store_event;
        drmHandleEvent(fd_, &context); // The card is non-blocking.
    }

    Output output_;
    Fd card_; ///< The buffers belong to this one.
    Fd reopened_;
    int fd_; ///< Whichever of the two is, or was last, DRM master.
    bool atomic_;
    std::uint32_t connector_id_ = 0;
    Pipeline pipeline_;
    VblankSource vblank_source_ = VblankSource::none;
    std::unique_ptr<DumbBuffer> front_;
    std::unique_ptr<DumbBuffer> back_;
    std::optional<Mode> mode_; ///< Set while our signal runs.
    bool starting_ = false;    ///< Until the modeset's event.
    std::optional<Vblank> shown_ = Vblank{};
    std::optional<Vblank> vblank_;
};

} // namespace

std::unique_ptr<Display> claim_display(const Output& output, const Mode& mode,
                                       const std::vector<PixelFormat>& formats) {
    return std::make_unique<KmsDisplay>(output, mode, formats);
}

DisplayHeld held_by(const Card& card, const Strings& holders) {
    return DisplayHeld(failure("{} is held by {}, as DRM master", card.node().string(),
                               holders.empty() ? "another process" : join(holders, " or "))
                           .advise("Stop it first."));
}

} // namespace panelctl

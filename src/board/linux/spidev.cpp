#include "board/linux/board.hpp"

#include "board/linux/sysfs.hpp"

#include <fcntl.h>
#include <linux/spi/spidev.h>
#include <sys/file.h>
#include <sys/ioctl.h>

namespace panelctl {
namespace {

/// Words of 16 and 32 bits are the same on the wire as their bytes, which any controller can send.
std::uint8_t transfer_bits(const Spi& spi) {
    return spi.bits == 9 ? 9 : 8;
}

class SpidevBus : public Bus {
public:
    SpidevBus(Fd fd, Path node, const Spi& spi, Line* dc)
        : fd_(std::move(fd)), node_(std::move(node)), spi_(spi), dc_(dc) {}

    std::string name() const override { return node_; }

    void set_powered(bool /*powered*/) override {
        if (dc_)
            dc_->set(false);
    }

    void send(std::span<const std::uint8_t> bytes) override {
        // spidev wants each 9-bit word in two bytes of the processor's order.
        const std::vector<std::uint32_t> words = spi_.words(bytes);
        const std::vector<std::uint16_t> nine(words.begin(), words.end());
        const auto all = spi_.bits == 9 ? std::as_bytes(std::span(nine)) : std::as_bytes(bytes);
        const std::size_t word_size = all.size() / words.size();

        // spi-gpio brings the clock to its idle level only once the chip is selected, which a
        // panel would take for a bit. An empty transfer first prevents that.
        if (!std::exchange(clock_idles_, true))
            transfer({});

        // A message is one selection, and D/C can change only between two.
        for (std::size_t at = 0, size = 0; at < all.size(); at += size) {
            size = spi_.select_each_word || (dc_ && at == 0) ? word_size : all.size() - at;
            if (dc_)
                dc_->set(at > 0);
            transfer(all.subspan(at, size));
        }
    }

private:
    void transfer(std::span<const std::byte> data) const {
        spi_ioc_transfer message{};
        message.tx_buf = reinterpret_cast<std::uintptr_t>(data.data());
        message.len = data.size();
        message.speed_hz = static_cast<std::uint32_t>(spi_.max_khz * 1e3);
        message.bits_per_word = transfer_bits(spi_);
        if (::ioctl(fd_.get(), SPI_IOC_MESSAGE(1), &message) < 0)
            throw os_failure(errno, "cannot send on {}", name());
    }

    Fd fd_;
    Path node_;
    Spi spi_;
    Line* dc_;
    bool clock_idles_ = false;
};

} // namespace

Path find_spidev(std::string_view name) {
    const std::string file = lower(Path(name).filename().string());
    const std::string address =
        file.substr(std::min(file.find_first_of("0123456789"), file.size()));
    const Path device = "/sys/bus/spi/devices/spi" + address;
    if (list_folder(device).empty()) {
        const Strings names = mapped(list_folder(device.parent_path()),
                                     [](const Path& one) { return one.filename().string(); });
        throw DeviceMissing(failure("no SPI device \"{}\"", name)
                                .advise("{}", names.empty() ? "There is none. One needs CONFIG_SPI "
                                                              "and a node in the device tree."
                                                            : "There are: " + join(names) + "."));
    }
    if (const std::string driver = link_name(device / "driver"); driver != "spidev")
        throw DeviceMissing(
            failure("spi{} is bound to {}", address, driver.empty() ? "no driver" : driver)
                .advise("Give it to spidev (CONFIG_SPI_SPIDEV): write spidev to "
                        "{}/driver_override, and spi{} to /sys/bus/spi/drivers/spidev/bind.",
                        device.string(), address));
    Path node = "/dev/spidev" + address;
    require_access(node);
    return node;
}

Fd open_spidev(const Path& node, const Spi& spi) {
    Fd fd(::open(node.c_str(), O_RDWR | O_CLOEXEC));
    if (!fd)
        throw cannot_open(node, errno);
    if (::flock(fd.get(), LOCK_EX | LOCK_NB) != 0)
        throw failure("cannot claim {}: another program has locked it", node.string());

    // The chip select's polarity belongs to the board, so it is kept.
    std::uint8_t mode = 0;
    const std::uint8_t bits = transfer_bits(spi);
    if (::ioctl(fd.get(), SPI_IOC_RD_MODE, &mode) != 0 ||
        ::ioctl(fd.get(), SPI_IOC_WR_MODE, &(mode = (mode & SPI_CS_HIGH) | spi.mode)) != 0 ||
        ::ioctl(fd.get(), SPI_IOC_WR_BITS_PER_WORD, &bits) != 0)
        throw os_failure(errno, "{} cannot send {}-bit words in mode {}", node.string(), bits,
                         spi.mode)
            .advise("Make its pins GPIOs, and give them as spi.sck, spi.mosi and spi.cs.");
    return fd;
}

std::unique_ptr<Bus> spidev_bus(Fd fd, const Path& node, const Spi& spi, Line* dc) {
    return std::make_unique<SpidevBus>(std::move(fd), node, spi, dc);
}

} // namespace panelctl

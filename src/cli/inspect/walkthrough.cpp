#include "cli/inspect/inspect.hpp"

#include "cli/output.hpp"
#include "cli/run/lit_panel.hpp"

#include <fcntl.h>

namespace panelctl {
namespace {

using Code = Key::Code;

struct Stage {
    std::string_view name;
    std::string_view pattern;
    std::string_view task;
};

constexpr std::array<Stage, 6> stages{{
    {"black", "black", "Look for lit dots and blemishes. r, g or b marks a bright dot."},
    {"white", "white",
     "Look for dark dots and blemishes. r, g or b marks a black dot: a cyan pixel lacks its red, "
     "a magenta one its green, a yellow one its blue."},
    {"red", "red", "r marks a black dot."},
    {"green", "green", "g marks a black dot."},
    {"blue", "blue", "b marks a black dot."},
    {"brightness", "white",
     "If you have a luminance meter, press i to type five readings. Enter gives the verdict."},
}};

constexpr std::string_view keys_help =
    "  arrows  move (Shift: x10)    r g b  mark a dot         Enter  next screen\n"
    "  s       step 1, 10 or 100    m      mark other defect  p      previous screen\n"
    "  t       go to x,y            d      delete marks here  l      list the marks\n"
    "  c       crosshair off, on    u      undo last mark     q      stop for now\n";

/// While it lives, standard output goes to standard error, and so stays free for the verdict.
class DivertedOutput {
public:
    DivertedOutput() : saved_(::fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0)) {
        ::dup2(STDERR_FILENO, STDOUT_FILENO);
    }
    DivertedOutput(const DivertedOutput&) = delete;
    ~DivertedOutput() {
        std::fflush(stdout);
        ::dup2(saved_.get(), STDOUT_FILENO);
    }

private:
    Fd saved_;
};

/// Prints whole lines and one status line, with no escape codes: it must work on any serial
/// console.
class Walkthrough {
public:
    Walkthrough(const Panel& panel, Terminal& terminal, LitPanel& lit, const MarksFile& file,
                DefectList& list)
        : panel_(panel), terminal_(terminal), lit_(lit), file_(file),
          list_(list), at_{panel.width() / 2, panel.height() / 2} {
        for (std::size_t i = 0; i < stages.size(); ++i)
            stage_ = stages[i].name == list.screen ? i : stage_;
        if (!list.defects.empty())
            at_ = list.defects.back().at.value_or(at_);
    }

    bool run() {
        enter_stage(stage_);
        while (true) {
            show();
            const Key key = terminal_.read_key();
            fmt::print("\r{:{}}\r", "", status_width);
            std::fflush(stdout); // Before any message on standard error.
            if (key.code == Code::interrupt || key.is('q'))
                return false;
            if (key.code == Code::enter && measuring())
                return true;
            if (key.code == Code::character)
                handle_key(lower({&key.character, 1})[0]);
            else if (key.code == Code::enter)
                enter_stage(stage_ + 1);
            else
                move(key);
        }
    }

private:
    static constexpr int status_width = 70;

    const Stage& stage() const { return stages[stage_]; }
    bool measuring() const { return stage_ + 1 == stages.size(); }

    void show() {
        Json request{{"command", "pattern"}, {"name", stage().pattern}};
        if (crosshair_ && !measuring()) // It would shade the meter's spot.
            request["crosshair"] = {{"x", at_.x}, {"y", at_.y}};
        if (std::string text = request.dump(); text != shown_) {
            lit_.ask(request);
            shown_ = std::move(text);
        }
        fmt::print("{}  at {},{}  step {}  marks {}  (? for keys) ", stage().name, at_.x, at_.y,
                   step_, list_.defects.size());
        flush_output();
    }

    void enter_stage(std::size_t index) {
        stage_ = index;
        list_.screen = stage().name;
        file_.save(list_);
        fmt::print("\n");
        print_paragraph(fmt::format("{}/{} {}. {}", index + 1, stages.size(), upper(stage().name),
                                    stage().task));
        if (measuring())
            explain_measuring();
    }

    void explain_measuring() const {
        if (const auto minutes = panel_.inspection.luminance.warm_up_minutes)
            fmt::print("Measure once the backlight has been on for {} minutes.\n",
                       format_number(*minutes));
        const Glass& glass = panel_.glass;
        int number = 0;
        for (const Pixel point : luminance_points(panel_)) {
            fmt::print("  {}: pixel {},{}", ++number, point.x, point.y);
            if (glass.width_mm && glass.height_mm)
                fmt::print(", {:.0f} mm from the left and {:.0f} mm from the top",
                           *glass.width_mm * point.x / panel_.width(),
                           *glass.height_mm * point.y / panel_.height());
            fmt::print("\n");
        }
        if (list_.luminance)
            fmt::print("Readings so far: {}\n", format_readings(*list_.luminance));
    }

    void move(const Key& key) {
        const int far = key.shift ? 10 * step_ : step_;
        const auto along = [&](Code back, Code on) {
            return key.code == back ? -far : key.code == on ? far : 0;
        };
        at_.x = std::clamp(at_.x + along(Code::left, Code::right), 0, panel_.width() - 1);
        at_.y = std::clamp(at_.y + along(Code::up, Code::down), 0, panel_.height() - 1);
    }

    void handle_key(char key) {
        switch (key) {
        case 'r':
        case 'g':
        case 'b':
            return mark_dot(parse_color({&key, 1}));
        case 'm':
            return mark(ask_defect(terminal_, panel_, at_));
        case 'd':
            return remove([&](const Defect& defect) { return defect.at == at_; });
        case 'u':
            return remove([&](const Defect& defect) { return &defect == &list_.defects.back(); });
        case 'l':
            for (const Defect& defect : list_.defects)
                fmt::print("  {}\n", defect.describe());
            return;
        case 'i':
            return take_readings();
        case 'p':
            return enter_stage(stage_ == 0 ? 0 : stage_ - 1);
        case 's':
            step_ = step_ == 100 ? 1 : step_ * 10;
            return;
        case 't':
            at_ = ask_position(terminal_, panel_).value_or(at_);
            return;
        case 'c':
            crosshair_ = !crosshair_;
            return;
        default:
            fmt::print("{}", keys_help);
        }
    }

    void mark_dot(std::string_view color) {
        const std::string_view screen = stage().name;
        if (screen == "black" || screen == "white" || screen == color)
            mark(Defect{&defect_kind(screen == "black" ? "bright" : "black"), at_, color});
        else
            fmt::print("Not marked: a {0} dot is judged on black, white or {0}.\n", color);
    }

    void mark(const std::optional<Defect>& defect) {
        if (!defect)
            return fmt::print("Not marked.\n");
        for (const Defect& old : list_.defects)
            if (old.is_dot() && old.at == at_ && old.color == defect->color)
                return fmt::print("Marked already: {}\n", old.describe());
        list_.defects.push_back(*defect);
        file_.save(list_);
        fmt::print("Marked: {}\n", defect->describe());
    }

    template <class Chosen>
    void remove(Chosen chosen) {
        std::vector<Defect> kept;
        std::string told;
        for (const Defect& defect : list_.defects) {
            if (chosen(defect))
                told += fmt::format("Removed: {}\n", defect.describe());
            else
                kept.push_back(defect);
        }
        list_.defects = std::move(kept);
        file_.save(list_);
        fmt::print("{}", told.empty() ? "No mark to remove.\n" : told);
    }

    void take_readings() {
        if (!measuring()) {
            fmt::print("Readings are taken on the last screen.\n");
        } else if (const auto readings = ask_readings(terminal_)) {
            list_.luminance = readings;
            file_.save(list_);
        }
    }

    const Panel& panel_;
    Terminal& terminal_;
    LitPanel& lit_;
    const MarksFile& file_;
    DefectList& list_;
    Pixel at_;
    std::size_t stage_ = 0;
    int step_ = 1;
    bool crosshair_ = true;
    std::string shown_;
};

void introduce(const Panel& panel, const DefectList& list) {
    fmt::print("Inspection of {}\n", printable(panel.model));
    for (const InspectionTable& table : panel.inspection.tables) {
        fmt::print("\n{}\n", printable(table.name));
        for (const std::string& condition : table.conditions)
            print_paragraph(condition, "  ");
    }
    fmt::print("\n{}\n", keys_help);
    if (!list.screen.empty())
        print_paragraph(fmt::format("RESUMING an unfinished inspection{}{} (marks: {}). If this is "
                                    "another panel, press q and run again with --restart.",
                                    list.lot.empty() ? "" : " of lot ", list.lot,
                                    list.defects.size()));
}

} // namespace

bool inspect_in_terminal(const Panel& panel, const Arguments& arguments, const MarksFile& file,
                         DefectList& list) {
    std::optional<DivertedOutput> diverted;
    if (!::isatty(STDOUT_FILENO))
        diverted.emplace();
    Terminal terminal;
    introduce(panel, list);
    if (list.screen.empty() && list.lot.empty())
        list.lot = ask_lot(terminal).value_or("");
    flush_output();
    file.save(list); // So that a read-only folder is an error before the panel has power.
    if (terminal.interrupted())
        return false;

    LitPanel lit(panel, arguments);
    try {
        lit.ask({{"command", "backlight"}, {"value", "100"}});
    } catch (const Error& error) {
        warn("cannot set the backlight to 100%, so set it by hand: {}", error.what());
    }
    return Walkthrough(panel, terminal, lit, file, list).run();
}

} // namespace panelctl

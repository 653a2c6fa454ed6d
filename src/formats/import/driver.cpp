// A driver's tables: compatible strings lead to descriptors, and descriptors to timings.

#include "formats/import/readers.hpp"

#include "base/c/initialisers.hpp"
#include "formats/import/header_macros.hpp"
#include "formats/import/structs.hpp"

namespace panelctl {
namespace {

using Fields = decltype(Initialiser::fields);

Stated stated_by(std::string_view name, std::span<const Tokens> elements, const Token& start) {
    Stated stated =
        Stated::from_code(elements, (elements.empty() ? start : elements[0][0]).place());
    if (!stated.fault.empty()) {
        stated.is_flags = contains({"flags", "bus_flags", "sync", "vmode"}, name);
        for (const Token& token : elements.size() == 1 ? elements[0] : Tokens{})
            if (token.kind != Token::Kind::symbol && !token.is("0"))
                stated.words.push_back(token.kind == Token::Kind::string ? token.unquoted()
                                                                         : excerpt(token.text));
    }
    return stated;
}

/// The variable in `&variable`. Empty if the value has none.
std::string target_of(const std::vector<Tokens>& value) {
    for (const Token& token : value.size() == 1 ? value[0] : Tokens{})
        if (token.kind == Token::Kind::word)
            return lower(excerpt(token.text));
    return {};
}

/// Each driver has its own name for the member that points at the timing, and an array has no &.
bool may_point_at_timing(std::string_view name, const std::vector<Tokens>& value) {
    return name != "data" && value.size() == 1 &&
           (value[0][0].is("&") || name.ends_with("modes") || name.ends_with("mode") ||
            name.ends_with("timings"));
}

/// Gives an fb_videomode that has no designators its members' names.
void name_positions(Initialiser& initialiser) {
    Fields named;
    std::erase_if(initialiser.fields, [&](const auto& field) {
        const auto& [name, elements] = field;
        if (elements.size() < 11 || elements.size() > fb_videomode_members.size())
            return false;
        const bool has_flag = std::ranges::any_of(
            elements, [](const Tokens& one) { return lower(one[0].text).starts_with("fb_"); });
        if (!has_flag && initialiser.type != "fb_videomode")
            return false;
        for (std::size_t i = 0; i < elements.size(); ++i)
            named[(name.empty() ? "" : name + '.') + fb_videomode_members[i]] = {elements[i]};
        return true;
    });
    initialiser.fields.merge(named);
}

/// A timing among an initialiser's fields.
struct TimingFields {
    const TimingStruct* kind;
    std::string prefix; ///< Empty, or the member that it is and a dot.
};

std::vector<TimingFields> timings_in(const Initialiser& initialiser) {
    std::vector<TimingFields> found;
    for (const auto& [name, value] : initialiser.fields) {
        std::string_view path = name;
        path.remove_suffix(path.ends_with(".typ") ? 4 : 0);
        const std::size_t last = path.rfind('.') + 1; // npos + 1 is 0
        for (const TimingStruct& kind : timing_structs)
            if (path.substr(last) == kind.sign &&
                (found.empty() || found.back().prefix != path.substr(0, last)))
                found.push_back({&kind, name.substr(0, last)});
    }
    return found;
}

/// The fields for which `rename` gives a name. Braces that only hold other fields are left out.
template <class Rename>
Statements statements_in(const Initialiser& initialiser, Rename rename) {
    Statements stated;
    const Fields& fields = initialiser.fields;
    for (auto field = fields.begin(); field != fields.end(); ++field) {
        const auto next = std::next(field);
        if (field->second.empty() && next != fields.end() &&
            next->first.starts_with(field->first + '.'))
            continue;
        if (const std::string_view name = rename(field->first); !name.empty())
            state(stated, name, stated_by(name, field->second, initialiser.start));
    }
    return stated;
}

class Tables {
public:
    void add(Initialiser&& initialiser) {
        name_positions(initialiser);
        bool wanted = !timings_in(initialiser).empty();
        for (const auto& [name, value] : initialiser.fields)
            if (may_point_at_timing(name, value) && !target_of(value).empty()) {
                descriptors_.emplace(target_of(value), kept_.size());
                wanted = true;
            }
        add_compatible(initialiser.fields);
        if (!wanted)
            return;
        if ((tokens_ += initialiser.tokens) > limits::table_tokens)
            throw limits::exceeded(initialiser.start.place(), limits::table_tokens, "tokens");
        kept_.push_back(std::move(initialiser));
    }

    /// A timing that several descriptors share is listed for each of them.
    void read(const DriverCode& code, const std::string& wanted,
              const std::function<void(SourceTiming&)>& amend, SourceTimings& found) const {
        for (const Initialiser& values : kept_) {
            const std::vector<TimingFields> members = timings_in(values);
            if (members.empty())
                continue;
            std::vector<const Initialiser*> descriptors;
            for (auto [entry, last] = descriptors_.equal_range(lower(values.variable));
                 entry != last; ++entry)
                descriptors.push_back(&kept_[entry->second]);
            if (descriptors.empty())
                descriptors.push_back(&values); // Its other members, if the timing is one.
            for (const Initialiser* descriptor : descriptors) {
                const SourceTiming start = named(values, *descriptor, wanted);
                if (!wanted.empty() && !contains(start.aliases, wanted))
                    continue;
                for (const TimingFields& fields : members)
                    add_timing(found, start, [&](SourceTiming& timing) {
                        read_one(values, fields, *descriptor, timing);
                        add_code(code, *fields.kind, timing);
                        if (amend)
                            amend(timing);
                    });
            }
        }
    }

private:
    void add_compatible(const Fields& fields) {
        const auto* compatible = find_value(fields, "compatible");
        if (!compatible || compatible->empty() ||
            compatible->front()[0].kind != Token::Kind::string)
            return;
        const auto* data = find_value(fields, "data");
        Strings& names = compatibles_[data ? target_of(*data) : ""];
        if (names.size() < 8)
            names.push_back(compatible->front()[0].unquoted());
    }

    SourceTiming named(const Initialiser& values, const Initialiser& descriptor,
                       const std::string& wanted) const {
        SourceTiming timing{.place = values.start.place(), .name = descriptor.variable};
        if (&descriptor != &values)
            timing.aliases.push_back(values.variable);
        const Strings* names = find_value(compatibles_, lower(descriptor.variable));
        // A driver for one panel has no data in its table.
        if (!names && compatibles_.size() == 1)
            names = find_value(compatibles_, "");
        if (names && find_by(*names, lower, wanted))
            timing.set_compatible(wanted);
        else if (names)
            for (const std::string& name : *names)
                timing.set_compatible(name);
        return timing;
    }

    static void read_one(const Initialiser& values, const TimingFields& fields,
                         const Initialiser& descriptor, SourceTiming& timing) {
        timing.format = fields.kind->name;
        if (std::max(values.fields.size(), descriptor.fields.size()) > limits::panel_values)
            throw bad_input("more than the limit of {} values for one panel", limits::panel_values);
        const auto within = [&](std::string_view name) {
            return name.starts_with(fields.prefix) ? name.substr(fields.prefix.size()) : "";
        };
        Values own(statements_in(values, within), timing, Values::Syntax::c);
        fields.kind->read(own, timing);
        own.pass_over_zeros();

        const std::vector<TimingFields> members = timings_in(descriptor);
        const auto rename = [&](const std::string& key) -> std::string_view {
            const bool is_timing = std::ranges::any_of(
                members, [&](const TimingFields& one) { return key.starts_with(one.prefix); });
            if (is_timing || (!values.variable.empty() &&
                              target_of(descriptor.fields.at(key)) == lower(values.variable)))
                return {};
            return std::string_view(key).substr(key.starts_with("desc.") ? 5 : 0); // For DSI.
        };
        Values around(statements_in(descriptor, rename), timing, Values::Syntax::c);
        read_descriptor(around, timing);
        around.pass_over_zeros();
    }

    static void add_code(const DriverCode& code, const TimingStruct& kind, SourceTiming& timing) {
        // An fb_videomode is in the file of a board or a controller, whose code is not the panel's.
        if (&kind == &timing_structs.back())
            return;
        if (code.link && timing.mapping.empty())
            timing.link = code.link;
        timing.has_code = code.sends && timing.link != Link::Type::dsi;
        if (!code.extras.empty())
            timing.unread_code = fmt::format(
                "the driver does more than was imported: it {}. {}", join(code.extras),
                timing.link == Link::Type::dsi
                    ? "Only a kernel driver can do that for a DSI panel"
                    : "Write those steps as a [sequence], or give the commands to --init");
    }

    std::vector<Initialiser> kept_;
    std::multimap<std::string, std::size_t> descriptors_; ///< By the timing's variable.
    std::map<std::string, Strings> compatibles_;          ///< By the descriptor's variable.
    std::size_t tokens_ = 0;
};

} // namespace

void read_driver_for(const Source& driver, const std::string& compatible,
                     const std::function<void(SourceTiming&)>& amend, SourceTimings& found) {
    Preprocessor tokens(driver, own_headers(driver.includes));
    tokens.insert({driver.name, driver_macros});
    Tables tables;
    for_each_initialiser(tokens,
                         [&](Initialiser&& initialiser) { tables.add(std::move(initialiser)); });
    const std::size_t before = found.size();
    tables.read(read_driver_code(driver), compatible, amend, found);
    for (SourceTiming& timing : std::span(found).subspan(before))
        timing.add_remark(tokens.missing_includes());
}

void read_driver_source(const Source& source, SourceTimings& found) {
    if (!source.mentions({".hdisplay", ".hactive", "drm_mode(", ".left_margin", "fb_videomode",
                          "fb_vmode_", "fb_sync_"}))
        return;
    read_driver_for(source, "", nullptr, found);
    explain_comments(source, found);
}

} // namespace panelctl
